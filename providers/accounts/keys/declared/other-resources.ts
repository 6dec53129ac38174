// What the catalog's resources have to say about a key file and its lines.
import {
  type Claim,
  getOrCompute,
  isWithin,
  parentOf,
  type ReadContext,
  type Resource,
  selfAndAncestors,
  unlessFailing,
} from '../../../../src/sdk/index.ts';
import { setsLabelType } from '../../../files/tree/labels.ts';
import { treesHold } from '../../../shared/source-paths.ts';
import { type KeyLine, parseKeyLine } from '../format/authorized-keys.ts';
import { type KeyFile, openKeyFile } from '../sshd/key-file.ts';
import { trustedPath } from '../sshd/trusted-path.ts';
import { destinationOf } from './destination.ts';
import { belongingIn, type DeclaredKey, declaredKeys, isFor } from './keys.ts';

function managersOf(path: string, { catalog: { paths } }: ReadContext): Claim[] {
  return selfAndAncestors(path).flatMap((each) =>
    paths.at(each).filter(({ kind, recursive }) => kind === 'owns' && (each === path || recursive)),
  );
}

/** Whether another resource sees to the path's owner and mode. */
export function isManaged(path: string, context: ReadContext): boolean {
  return managersOf(path, context).length > 0;
}

/** Whether another resource declares the path's owner, or copies it from a source. */
export function isOwnerManaged(path: string, context: ReadContext): boolean {
  return managersOf(path, context).some(({ resource }) => {
    const params = resource.params as { owner?: unknown; source_permissions?: unknown };
    return params.owner !== undefined || params.source_permissions === 'use';
  });
}

export function isLabelManaged(path: string, context: ReadContext): boolean {
  return managersOf(path, context).some(({ resource }) => setsLabelType(resource.params, context.catalog));
}

function claimsOn({ path, real }: KeyFile, { catalog: { paths } }: ReadContext): Claim[] {
  return [...paths.at(paths.resolve(path)), ...paths.at(real)];
}

/**
 * The resource that sets the file's whole content, or removes it. Editing it would be undone on the next run.
 * `inDoubt` says whether a tree counts that the server has not listed.
 */
export function contentOwner(file: KeyFile, context: ReadContext, inDoubt = false): Resource | undefined {
  const { real } = file;
  const exact = claimsOn(file, context).filter(({ kind }) => kind === 'owns');
  if (exact.length > 0) return exact.find(({ setsContent, absent }) => setsContent || absent)?.resource;
  // A recursive copy stops at whatever is declared beneath it, so only the nearest claim can reach the file.
  const nearest = selfAndAncestors(parentOf(real))
    .flatMap((directory) => context.catalog.paths.at(directory))
    .find(({ kind }) => kind === 'owns');
  if (!nearest?.recursive || !nearest.setsContent) return undefined;
  const { sources = [], path } = nearest;
  // With no source to look into, it is taken to have the file if that exists.
  const copies =
    sources.length > 0
      ? unlessFailing(() => treesHold(sources, real.slice(path.length), context) ?? inDoubt)
      : file.entry;
  return copies ? nearest.resource : undefined;
}

/** A resource that edits the file without saying which lines come of it, as augeas does. */
export function editorWithUnknownResult({ real }: KeyFile, { catalog }: ReadContext): Resource | undefined {
  const edits = catalog.once('edits without text', () =>
    catalog.paths.all.filter(({ kind, text }) => kind === 'edits' && text === undefined),
  );
  return edits.find(({ path }) => isWithin(path, real))?.resource;
}

/** The resource of another type, such as file_line, that puts this line in the file. */
export function lineEditor({ spelling, text }: KeyLine, file: KeyFile, context: ReadContext): Resource | undefined {
  const isThis = (declared: string): boolean =>
    spelling === '' ? declared.trim() === text.trim() : parseKeyLine(declared).spelling === spelling;
  return claimsOn(file, context).find((claim) => claim.kind === 'edits' && claim.text && isThis(claim.text))?.resource;
}

/** Whether a key resource declares exactly this line. */
export function isDeclaredKey(line: KeyLine, file: KeyFile, context: ReadContext): boolean {
  return belongingIn(file, declaredKeys(context.catalog).bySpelling.get(line.spelling), context).length > 0;
}

/** Whether some resource declares exactly this line, so that no key may take its place. */
export function isDeclaredLine(line: KeyLine, file: KeyFile, context: ReadContext): boolean {
  return isDeclaredKey(line, file, context) || lineEditor(line, file, context) !== undefined;
}

/** The lines of a file that no resource declares for it, second copies of declared ones included. */
export function undeclaredLines(file: KeyFile, context: ReadContext): KeyLine[] {
  const { host, catalog } = context;
  const reals = new Map<string, string | undefined>();
  const realDestination = (declared: DeclaredKey): string | undefined => {
    const own = isFor(declared, file.account);
    const owner = own ? file.account : host.accounts.user(declared.user);
    const path = owner && destinationOf(declared.target, owner, context);
    // Another account's key belongs here only by root's say, never by that user's links.
    return path && (own ? openKeyFile(path, file.account, host).real : trustedPath(path, host.files));
  };
  // A key that has nowhere to go fails on its own turn.
  const goesHere = (declared: DeclaredKey): boolean =>
    getOrCompute(reals, `${declared.user}:${declared.target}`, () => unlessFailing(() => realDestination(declared))) ===
    file.real;
  const seen = new Set<string>();
  return file.lines.filter((line) => {
    const { inert, spelling } = line;
    if (inert) return false;
    const declared = !seen.has(spelling) && declaredKeys(catalog).bySpelling.get(spelling)?.some(goesHere);
    seen.add(spelling);
    return !declared && !lineEditor(line, file, context);
  });
}
