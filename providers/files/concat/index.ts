import {
  afterParentOf,
  afterSource,
  append,
  type Catalog,
  Failure,
  normalizePath,
  type PlanContext,
  type Provider,
  type Relation,
  type Resource,
  unique,
  unlessFailing,
} from '../../../src/sdk/index.ts';
import * as p from '../../../src/sdk/parameters.ts';
import { copying, isServed, isWebSource, localSources, sourcesNeedingServer } from '../../shared/source-paths.ts';
import { missingSources } from '../tree/foresee.ts';
import type { FoundSource } from '../tree/found-source.ts';
import { planFile } from '../tree/plan.ts';
import { afterInputs } from '../tree/relations.ts';
import { puppetBackup, sharedParameters, sources, twoPaths } from '../tree/schema.ts';
import { readServedSource } from '../tree/served-source.ts';
import { existingSources, noSourceAmong, outlineSources } from '../tree/source.ts';
import { stampOfSources } from '../tree/stamp.ts';
import { readWebSource } from '../tree/web-source.ts';
import { assemble, FORMATS, type Piece } from './formats.ts';
import { likelyTargets } from './likely-targets.ts';

const fileParameters = {
  ensure: p.choice(['present', 'absent'])('Default: `present`.'),
  ...sharedParameters,
  order: p.choice(['alpha', 'numeric'])("How the fragments' `order` is compared. Default: `numeric`."),
  ensure_newline: p.boolean('End each fragment with a newline.'),
  create_empty_file: p.boolean('With `false`, a file that would be empty is absent instead. Default: true.'),
  format: p.choice(FORMATS)('Anything but `plain` parses the fragments and merges them.'),
  force: p.boolean('When merging, keep the first of two values instead of failing.'),
};

const fragmentParameters = {
  name: p.text('Breaks ties in the order; by default the title.'),
  target: p.fileName('The path or title of its `concat_file`. A `tag` in common does too.'),
  content: p.content('Its text.'),
  source: sources('Read its text from the first of these that exists.'),
  order: p.matching('text', /^[^/:\n]*$/, "must not hold '/', ':' or a newline")('Its place. Default: 10.'),
};

type Whole = Resource<p.ParamsOf<typeof fileParameters>>;
type Fragment = Resource<p.ParamsOf<typeof fragmentParameters>>;

const tagKey = ({ meta }: Resource): string[] => (meta.tag ? [`tag ${meta.tag.join()}`] : []);

function fragmentsOf(whole: Whole, catalog: Catalog): Fragment[] {
  const index = catalog.once('fragments', () => {
    const built = new Map<string, Fragment[]>();
    for (const fragment of catalog.all<Fragment['params']>('Concat_fragment')) {
      const { target } = fragment.params;
      // A tag counts only where the target does not settle it, since a define hands one tag to all it holds.
      const found = target === undefined ? undefined : catalog.find('Concat_file', target);
      for (const key of found ? [found.ref] : tagKey(fragment)) append(built, key, fragment);
    }
    return built;
  });
  return unique([whole.ref, ...tagKey(whole)].flatMap((key) => index.get(key) ?? []));
}

function wholesOf(fragment: Fragment, catalog: Catalog): Whole[] {
  const index = catalog.once('files by fragment', () => {
    const built = new Map<Fragment, Whole[]>();
    for (const whole of catalog.all<Whole['params']>('Concat_file'))
      for (const each of fragmentsOf(whole, catalog)) append(built, each, whole);
    return built;
  });
  return index.get(fragment) ?? [];
}

/** Undefined if the fragment is part of a file. */
function whyUnused(fragment: Fragment, catalog: Catalog): string | undefined {
  if (wholesOf(fragment, catalog).length > 0) return undefined;
  return `no concat_file has the path, title or tag '${fragment.params.target ?? fragment.meta.tag}'`;
}

function requireNoRival(whole: Whole, { paths }: Catalog): void {
  const rival = paths
    .at(paths.resolve(whole.name))
    .find(({ resource, setsContent }) => resource !== whole && setsContent);
  if (rival) throw new Failure(`${rival.resource.ref} sets the content of the same file`);
}

function inFragmentOrder(fragments: Fragment[], numeric: boolean): Fragment[] {
  const compare = (a: string, b: string): number =>
    numeric && /^\d+$/.test(a) && /^\d+$/.test(b) ? Number(a) - Number(b) : Number(a > b) - Number(a < b);
  return fragments.toSorted(
    (a, b) => compare(a.params.order ?? '10', b.params.order ?? '10') || compare(a.name, b.name),
  );
}

async function readFirst(
  sources: string[],
  path: string,
  context: PlanContext,
): Promise<{ content: Buffer; source?: FoundSource }> {
  for (const each of sources) {
    const [source] = existingSources([each], context, { follow: true });
    if (source) return { source, content: context.host.files.read({ file: source.path }) };
    const served = isServed(each, context) ? await readServedSource(each, path, context.host) : undefined;
    if (served) return served;
    const content = isWebSource(each) ? await readWebSource(each, path, context) : undefined;
    if (content) return { content };
  }
  throw noSourceAmong(sources, context);
}

async function pieceOf(
  { ref, params, unsupported }: Fragment,
  path: string,
  ensureNewline: boolean,
  context: PlanContext,
): Promise<Piece & { source?: FoundSource }> {
  if (unsupported) throw new Failure(`${ref} is not supported, and the file would be incomplete without it`);
  const { source, content } = params.source
    ? await readFirst(params.source, path, context)
    : { source: undefined, content: Buffer.from(params.content ?? '') };
  return { ref, source, content: ended(content, ensureNewline) };
}

function ended(content: Buffer, ensureNewline = false): Buffer {
  return ensureNewline && content.at(-1) !== 0x0a ? Buffer.concat([content, Buffer.from('\n')]) : content;
}

export const concatFile: Provider<Whole['params']> = {
  type: 'Concat_file',
  summary: 'A file built from `concat_fragment` resources, and written like any `file`.',
  parameters: fileParameters,
  outline: ['ensure', 'owner', 'group', 'mode'],

  outlineContent(whole, context) {
    const { order, ensure_newline: ensureNewline, format = 'plain', force = false } = whole.params;
    const fragments = inFragmentOrder(fragmentsOf(whole, context.catalog), order !== 'alpha');
    const pieces = fragments.map(({ ref, params }) => {
      const { sources, content: found } = outlineSources(params.source ?? [], context, { follow: true });
      const known = found ? unlessFailing(() => context.host.files.read(found)) : params.content;
      const content = ended(Buffer.from(known ?? `(${ref} cannot be read yet)\n`), ensureNewline);
      return { ref, content, sources, file: found?.file };
    });
    return {
      sources: pieces.flatMap(({ sources }) => sources),
      // An error of merging could quote a fragment, and is the real run's to report.
      content: unlessFailing(() => assemble(pieces, format, force)) ?? assemble(pieces, 'plain', force),
      parts: pieces.flatMap(({ file }) => file ?? []),
    };
  },

  naming: { parameter: 'path', normalize: normalizePath, mistakenFor: ['Concat'] },

  validation: {
    fromPuppet: puppetBackup,
    check: ({ params }) => twoPaths(params),

    foresee(whole, { catalog }) {
      const { ensure, order, format = 'plain', force = false } = whole.params;
      requireNoRival(whole, catalog);
      if (ensure === 'absent' || format === 'plain') return [];
      const fragments = inFragmentOrder(fragmentsOf(whole, catalog), order !== 'alpha');
      if (fragments.some(({ params, unsupported }) => params.source || unsupported)) return [];
      const pieces = fragments.map(({ ref, params }) => ({ ref, content: Buffer.from(params.content ?? '') }));
      assemble(pieces, format, force);
      return [];
    },
  },

  footprint: ({ name, params }) => [
    {
      path: name,
      kind: 'owns',
      absent: params.ensure === 'absent',
      setsContent: params.replace !== false,
      secret: params.show_diff === false,
    },
  ],

  builtFrom: fragmentsOf,

  relations(whole, { catalog }) {
    const { owner, group, replace } = whole.params;
    const parts = fragmentsOf(whole, catalog).map(
      (other): Relation => ({ direction: 'after', other, why: 'is built from it' }),
    );
    return [
      ...afterParentOf(whole.name, catalog),
      ...afterInputs(whole.name, { owner, group }, catalog),
      ...parts,
      ...fragmentsOf(whole, catalog).flatMap(({ params: { source } }) =>
        afterInputs(whole.name, { source, replace }, catalog),
      ),
    ];
  },

  async *plan(whole, context) {
    const {
      ensure,
      order = 'numeric',
      ensure_newline: ensureNewline = false,
      create_empty_file: evenEmpty,
      format = 'plain',
      force = false,
      ...shared
    } = whole.params;
    requireNoRival(whole, context.catalog);
    if (ensure === 'absent') return yield* planFile(whole, { ...shared, ensure }, context);
    const fragments = inFragmentOrder(fragmentsOf(whole, context.catalog), order === 'numeric');
    const path = context.host.files.locate(whole.name);
    const pieces = [];
    for (const fragment of fragments) pieces.push(await pieceOf(fragment, path, ensureNewline, context));
    const own = pieces.find(({ source }) => source?.path === path);
    if (own && pieces.length > 1 && shared.replace !== false)
      throw new Failure(`the source of ${own.ref} is the file itself, which would grow on every run`);
    const content = assemble(pieces, format, force);
    if (content.length === 0 && evenEmpty === false) {
      if (shared.replace !== false) yield* planFile(whole, { ...shared, ensure: 'absent' }, context);
      return;
    }
    const secret = fragments.some(({ sensitive }) => sensitive.length > 0);
    const resource = secret ? { ...whole, sensitive: ['content'] } : whole;
    yield* planFile(
      resource,
      { ...shared, ensure: 'file', content, show_diff: !secret && shared.show_diff !== false },
      context,
      pieces.flatMap(({ source }) => source ?? []),
    );
  },
};

export const concatFragment: Provider<Fragment['params']> = {
  type: 'Concat_fragment',
  summary: 'One part of a `concat_file`.',
  parameters: fragmentParameters,

  naming: { mistakenFor: ['Concat::Fragment'] },

  validation: {
    check({ params: { target, content, source }, meta }, settings) {
      if (target === undefined && !meta.tag)
        return [{ message: "the parameter 'target' is required, or else a 'tag'" }];
      return (content === undefined) === (source === undefined)
        ? [{ message: "exactly one of 'content' and 'source' must be given" }]
        : sourcesNeedingServer(source, settings);
    },

    dooms(fragment, catalog) {
      const message = catalog.fromPuppet ? undefined : whyUnused(fragment, catalog);
      if (!message) return [];
      const { ref, params } = fragment;
      // A file that lacks a part, such as its last rule, may let in whom it should not.
      const { meant, hint } = likelyTargets(params.target ?? '', catalog.all('Concat_file'));
      return [
        { other: fragment, message, hint: hint ?? "correct its 'target', or declare that concat_file" },
        ...meant.map((other) => ({ other, message: `it is not written, because ${ref} seems to be meant for it` })),
      ];
    },

    foresee: (fragment, context) =>
      wholesOf(fragment, context.catalog).some(({ params }) => params.ensure !== 'absent')
        ? missingSources(fragment, fragment.params.source, context)
        : [],
  },

  relations: ({ params }, { catalog }) =>
    localSources(params.source).flatMap((source) => afterSource(source, { edits: false }, catalog)),
  phase: 'first',

  footprint: ({ params: { source } }) => (source ? [copying(source)] : []),

  sourceStamp: (fragment, context) =>
    stampOfSources(fragment, { source: fragment.params.source, links: 'follow' }, context),

  *plan(fragment, { catalog, warn }) {
    const message = whyUnused(fragment, catalog);
    if (message) warn('nothing in Puppet', message);
  },
};
