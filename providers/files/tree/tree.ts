import {
  childOf,
  type Entry,
  errorCode,
  Failure,
  type Files,
  ignoring,
  isWithin,
  Missing,
  type PlanContext,
  type SyncPlan,
  Unreachable,
  Unresponsive,
  unique,
} from '../../../src/sdk/index.ts';
import { changedNames } from './changed-names.ts';
import { convergeEntry, type Policy, type Wanted } from './entry.ts';
import type { FoundSource } from './found-source.ts';
import { bareMountPoints, Purge, SourceIncomplete } from './purge.ts';
import type { Params } from './schema.ts';
import { downloadIfNeeded, servedSource } from './served-source.ts';

interface Level {
  directory: string;
  entry: Entry | undefined;
  sources: FoundSource[];
  /** Still to visit, last first. */
  names: string[];
}

/** What a copy of `source` looks like. The content of a served file is for the caller to fetch. */
export function copyOf({ path, entry, served }: FoundSource, files: Files): Wanted {
  if (served) return { kind: served.kind, target: served.target, source: entry };
  if (entry.kind === 'link') return { kind: 'link', target: files.linkTarget(path), source: entry };
  return { kind: entry.kind, content: entry.kind === 'file' ? { file: path } : undefined, source: entry };
}

/** Holds only the names of the levels that it is in. */
export function* convergeTree(roots: FoundSource[], params: Params, policy: Policy, context: PlanContext): SyncPlan {
  const { files, mounts } = context.host;
  mounts.forget();
  const isIgnored = ignoring(params.ignore);
  const isClaimed = (path: string): boolean =>
    context.catalog.paths.at(path).some(({ kind }) => kind === 'owns' || kind === 'mounts');
  const everything = params.recurse === 'true';
  const bare = roots.length > 0 ? bareMountPoints(context) : [];
  const purges = everything && params.purge && policy.replace;
  let purge = purges ? new Purge(params, policy, isIgnored, bare, context) : undefined;
  // A copy is checked whole, or it could come to mix two versions of its source.
  const changedIn = everything && roots.length === 0 ? changedNames(policy.root, context) : undefined;
  const levels: Level[] = [];
  const enter = (directory: string, found: FoundSource[]): void => {
    if (levels.length >= (params.recurselimit ?? Infinity)) return;
    const sources = found.filter(({ entry }) => entry.kind === 'directory');
    const offered = sources.flatMap(({ path, served }) => (served ? [...served.children.keys()] : files.list(path)));
    const names = unique([...(everything ? (changedIn?.(directory) ?? files.list(directory)) : []), ...offered]);
    if (policy.labels) context.host.labels.expect(names.toSorted().map((name) => childOf(directory, name)));
    levels.push({
      directory,
      entry: sources.length > 0 ? files.entry(directory) : undefined,
      sources,
      names: names.sort().reverse(),
    });
  };

  /** `links: follow` copies what links point to. One that leads nowhere, or back into the walk, stays a link. */
  const sourceAt = (path: string, destination: string, copy: Entry | undefined): FoundSource | undefined => {
    const entry = files.entry(path);
    if (entry?.kind !== 'link' || params.links !== 'follow') return entry && { path, entry };
    const real = files.resolve(path);
    const away = bare.find((point) => isWithin(real, point));
    if (away) throw new Missing(`the source ${path} leads to ${away}, which is not mounted`);
    const target = files.entry(real);
    const walked = [destination, ...levels.flatMap(({ sources }) => sources.map((source) => source.path))];
    if (target && target.kind !== 'special' && !walked.some((each) => isWithin(each, real)))
      return { path: real, entry: target };
    if (!copy || copy.kind === 'link') return { path, entry };
    throw new Failure(`the source ${path} is a link that cannot be followed, so its copy stays as it is`);
  };

  function* converge(path: string, entry: Entry | undefined, source: FoundSource | undefined): SyncPlan {
    const wanted: Wanted = source && source.entry.kind !== 'special' ? copyOf(source, files) : { kind: undefined };
    const file = source?.served && (yield* downloadIfNeeded(source.served, { ...policy, path, entry }, context.host));
    try {
      yield* convergeEntry(path, entry, file ? { ...wanted, content: { file } } : wanted, policy, context);
    } finally {
      if (file) context.host.web.release(file);
    }
  }

  function* visit(path: string, name: string, { sources }: Level): SyncPlan {
    const candidates = sources.flatMap((source) => (source.served ? [] : childOf(source.path, name)));
    // A source that holds the destination would otherwise be copied into itself without end.
    if (mounts.at(path) || candidates.some((each) => mounts.at(each) || bare.includes(each) || each === policy.root))
      return;
    const entry = files.entry(path);
    const found = sources.flatMap(({ path: directory, served }) => {
      const child = served?.children.get(name);
      return (served ? child && servedSource(child) : sourceAt(childOf(directory, name), path, entry)) ?? [];
    });
    // A source can also hold the destination under the second name that a bind gives it.
    if (
      found.some((each) => each.entry.kind === 'directory' && levels.some((level) => isSame(level.entry, each.entry)))
    )
      return;
    const [source] = found;
    if (!source && purge && !(entry?.kind === 'directory' && purge.leadsToManaged(path)))
      return yield* purge.remove(path, levels.length, sources);
    yield* converge(path, entry, source);
    if ((source?.entry.kind ?? 'directory') !== 'directory') return;
    if ((source ? files.entry(path) : entry)?.kind === 'directory') enter(path, found);
  }

  enter(policy.root, roots);
  for (let level = levels.at(-1); level; level = levels.at(-1)) {
    const name = level.names.pop();
    if (name === undefined) {
      levels.pop();
      continue;
    }
    const path = childOf(level.directory, name);
    if (isIgnored(name) || isClaimed(path)) continue;
    try {
      yield* visit(path, name, level);
    } catch (error) {
      if (error instanceof SourceIncomplete) purge = undefined;
      // One dead server would otherwise be reported for each name that is left.
      if (error instanceof Unresponsive || error instanceof Unreachable) throw error;
      // Entries come and go in a busy directory.
      if (errorCode(error) !== 'ENOENT') context.fail(error);
    }
  }
}

function isSame(a: Entry | undefined, b: Entry): boolean {
  return a?.device === b.device && a.inode === b.inode;
}
