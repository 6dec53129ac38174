import {
  type Action,
  afterUsing,
  type Catalog,
  type Change,
  closeToOthers,
  editLines,
  type Host,
  independently,
  linesOf,
  type Mapping,
  Missing,
  nameOf,
  type PlanContext,
  type Provider,
  parentOf,
  REDACTED,
  type Resource,
  redactUrls,
  rewrite,
  type SyncPlan,
  textToBytes,
} from '../../src/sdk/index.ts';
import { repositoryDirectories, repositoryFiles, VENDOR_DIRECTORY } from '../shared/yum-repositories.ts';
import { normalizeValue, RepoFile } from './repo-file.ts';
import { keyOf, meansTheSame, type Params, parameters, SETTING_NAMES, type SettingName } from './schema.ts';
import { holdsPassword, isQuotable, namesIn, partFor, requireReadable } from './sections.ts';

/** By repository, the files that have it. dnf takes it from the first. */
function filesByRepository(host: Host): Map<string, string[]> {
  return host.cached(filesByRepository, () => {
    const found = new Map<string, string[]>();
    for (const path of repositoryFiles(host))
      for (const name of namesIn(linesOf(path, host))) found.set(name, [...(found.get(name) ?? []), path]);
    return found;
  });
}

const realDirectories = (host: Host): string[] =>
  host.cached(realDirectories, () => repositoryDirectories(host).map((each) => host.files.resolve(each)));

/** Where a repository is, or else where it goes. */
function fileFor({ name, params: { target = 'absent' } }: Resource<Params>, host: Host): string {
  const found = filesByRepository(host).get(name)?.[0];
  if (found !== undefined) return found;
  const existing = realDirectories(host).filter((each) => host.cachedEntry(each)?.kind === 'directory');
  const own = existing.find((each) => each !== VENDOR_DIRECTORY);
  const directory = existing.find((each) => each === parentOf(target)) ?? own ?? realDirectories(host)[0];
  const base = target === 'absent' ? name : nameOf(target).replace(/\.repo$/, '');
  return host.files.resolve(`${directory}/${base}.repo`);
}

/** A `file` that sets the mode of this one, but would not create it, and so must come afterwards. */
function modeSetterOf(path: string, catalog: Catalog): Resource | undefined {
  return catalog.paths
    .at(path)
    .find(
      ({ kind, setsContent, resource: { params } }) =>
        kind === 'owns' && !setsContent && 'mode' in params && !('ensure' in params),
    )?.resource;
}

const setsSecret = ({ sensitive, params }: Resource<Params>): boolean =>
  SETTING_NAMES.some((name) => sensitive.includes(name) && params[name] !== 'absent');

/** A file that is left empty goes too, unless it lies elsewhere, and a link leads to it. */
function removal(path: string, names: string[], context: PlanContext): Pick<Change, 'path' | 'actions' | 'showDiff'> {
  const lines = linesOf(path, context.host);
  requireReadable(lines);
  const file = new RepoFile(lines.lines.join(''));
  for (const name of names) file.remove(name);
  const text = file.toString();
  const goes = text.trim() === '' && realDirectories(context.host).includes(parentOf(path));
  const action: Action = goes
    ? { kind: 'remove', path, basis: context.host.files.basisOf(path) }
    : rewrite(path, text, context.host);
  return { path, actions: [action], showDiff: isQuotable(lines, context) };
}

function wantedValue(name: SettingName, given: string): string | undefined {
  if (given === 'absent') return undefined;
  return name === 'proxy' && given === '_none_' ? '' : normalizeValue(given);
}

function changesFor(resource: Resource<Params>, context: PlanContext): Change[] {
  const { name, params } = resource;
  const { host, catalog } = context;
  const path = fileFor(resource, host);
  const lines = linesOf(path, host);
  requireReadable(lines);
  const { part: file, edit } = partFor(name, lines);
  const isNew = !file.names.includes(name);
  if (isNew) file.add(name);
  const current = file.settingsOf(name);
  const differing = SETTING_NAMES.flatMap((what) => {
    const [from, given] = [current.get(keyOf(what)), params[what]];
    const to = given === undefined ? from : wantedValue(what, given);
    return meansTheSame(what, from, to) ? [] : { what, from, to };
  });
  if (!isNew && differing.length === 0) return [];
  for (const { what, to } of differing) file.set(name, keyOf(what), to);

  const [text, directory, mayQuote] = [file.toString(), parentOf(path), isQuotable(lines, context)];
  const shown = (value = 'absent'): string => redactUrls(value).replaceAll('\n', ' ');
  // Until that resource has set the mode, nobody else may read it.
  const mode = !lines.exists && modeSetterOf(path, catalog) ? 0o600 : undefined;
  const secret = setsSecret(resource);
  const actions: Action[] = host.cachedEntry(directory)
    ? [editLines(lines, edit(), host, { mode, secret })]
    : [
        { kind: 'mkdir', path: directory },
        { kind: 'write', path, content: textToBytes(text), mode, secret, basis: null },
      ];
  const settings = differing.map(({ what, to }) => [
    what,
    holdsPassword(`${keyOf(what)}=${to}`) ? REDACTED : shown(to),
  ]);
  const changes = isNew
    ? [{ what: 'ensure', from: 'absent', to: 'present', properties: Object.fromEntries(settings) }]
    : differing.map(({ what, from, to }) => ({
        what,
        from: mayQuote || /^(\d{0,3}|true|false|yes|no)$/i.test(from ?? '') ? shown(from) : REDACTED,
        to: shown(to),
      }));
  const showDiff = mayQuote && !holdsPassword(text);
  return changes.map((change, index) => ({
    ...change,
    path,
    showDiff,
    actions: index === changes.length - 1 ? actions : [],
  }));
}

function* purgeFile(path: string, context: PlanContext): SyncPlan {
  const { catalog, host } = context;
  const declared = new Set(catalog.all('Yumrepo').map(({ name }) => name));
  const going = namesIn(linesOf(path, host)).filter((name) => !declared.has(name));
  if (going.length === 0) return;
  const owner = catalog.paths.at(path).find(({ setsContent }) => setsContent);
  if (owner)
    context.notDone(
      `${path} is not purged, because ${owner.resource.ref} sets its content`,
      `declare a yumrepo for ${going.join(', ')} too, or drop the purge`,
    );
  else yield { what: 'purge', detail: `remove ${going.join(', ')}`, ...removal(path, going, context) };
}

export const yumrepo: Provider<Params> = {
  type: 'Yumrepo',
  summary:
    "One of dnf's repositories. It is edited in whichever file has it, and a new one gets `/etc/yum.repos.d/NAME.repo`. The value `absent` removes a setting. The other lines stay byte for byte.",
  parameters,

  validation: {
    // To Puppet, a list is a choice of values, of which it sets the first.
    fromPuppet(given) {
      const lists = SETTING_NAMES.filter((name) => Array.isArray(given[name]));
      const firsts = lists.map((name) => [name, [given[name]].flat()[0]]);
      return lists.length > 0 ? { ...given, ...Object.fromEntries(firsts) } : given;
    },
  },

  footprint: (resource) => [
    { kind: resource.params.ensure === 'absent' ? 'purges' : 'edits', find: ({ host }) => [fileFor(resource, host)] },
    { kind: 'reads', find: ({ host }) => repositoryDirectories(host) },
  ],

  relations(resource, { catalog, host }) {
    const path = fileFor(resource, host);
    const other = modeSetterOf(path, catalog);
    if (!other) return afterUsing(path, catalog);
    return [...afterUsing(parentOf(path), catalog), { direction: 'before', other, why: `makes ${path}` }];
  },

  // Only the plan finds the file. One that sets a secret looks at that file's mode too.
  sharedFile: ({ sensitive }) => (sensitive.length > 0 ? undefined : 'repositories'),

  *plan(resource, context) {
    const { name, params } = resource;
    if (params.ensure === 'absent') {
      for (const path of filesByRepository(context.host).get(name) ?? [])
        yield { what: 'ensure', from: 'present', to: 'absent', ...removal(path, [name], context) };
    } else if (params.ensure === 'present' || SETTING_NAMES.some((each) => params[each] !== undefined)) {
      if (setsSecret(resource) && !context.catalog.fromPuppet)
        yield* closeToOthers(fileFor(resource, context.host), context);
      const changes = changesFor(resource, context);
      if (changes.length > 0) yield changes;
    } else if (!context.catalog.fromPuppet && !filesByRepository(context.host).has(name)) {
      throw new Missing(
        `it needs a 'baseurl', a 'mirrorlist' or a 'metalink', since no file has the repository ${name}`,
      );
    }
  },

  describe(name, { host, isSecret }) {
    return (name === undefined ? [...filesByRepository(host).keys()] : [name]).map((title) => {
      const [path] = filesByRepository(host).get(title) ?? [];
      if (path === undefined) return { title, parameters: { ensure: 'absent' } };
      const current = partFor(title, linesOf(path, host)).part.settingsOf(title);
      const described: Mapping = { ensure: 'present' };
      for (const each of isSecret(path) ? [] : SETTING_NAMES) {
        const value = current.get(keyOf(each));
        // A catalog means something else by some values, such as `_none_`.
        const isKept = value !== undefined && wantedValue(each, value) === normalizeValue(value);
        if (isKept && !holdsPassword(`${each}=${value}`)) described[each] = value;
      }
      return { title, parameters: described };
    });
  },

  purge: {
    find: (_rule, { host }) => [...repositoryDirectories(host), ...repositoryFiles(host)],

    *plan(_rule, context) {
      for (const path of repositoryFiles(context.host)) yield* independently(purgeFile(path, context), context);
    },
  },
};
