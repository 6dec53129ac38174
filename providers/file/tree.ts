import { unique } from '../../src/common/collections.ts';
import { childOf, lineageOf, nameOf } from '../../src/common/paths.ts';
import { errorCode } from '../../src/common/problem.ts';
import { wildcardToRegExp } from '../../src/common/wildcard.ts';
import type { Files } from '../../src/host/files.ts';
import type { PathClaim, PlanContext, Steps } from '../../src/provider/contract.ts';
import { convergeEntry, type Policy, type Wanted } from './entry.ts';
import { isSideCopy, removeTree } from './remove.ts';
import type { Params } from './schema.ts';
import type { Source } from './source.ts';

interface Level {
  directory: string;
  sources: string[];
  /** Still to visit, last first. */
  names: string[];
}

/** What a copy of `source` looks like. */
export function copyOf({ path, entry }: Source, files: Files): Wanted {
  if (entry.kind === 'link') return { kind: 'link', target: files.linkTarget(path), source: entry };
  return { kind: entry.kind, content: entry.kind === 'file' ? { file: path } : undefined, source: entry };
}

/** Walks beneath a directory, holding only the names of the levels that it is in. */
export function* convergeTree(sources: string[], params: Params, policy: Policy, context: PlanContext): Steps {
  const { files, mounts } = context.host;
  const ignored = (params.ignore ?? []).flatMap(expandBraces).map(wildcardToRegExp);
  const isIgnored = (name: string): boolean => ignored.some((pattern) => pattern.test(name));
  const isClaimed = (path: string, ...kinds: PathClaim['kind'][]): boolean =>
    context.catalog.paths.at(path).some(({ kind }) => kinds.includes(kind));
  const everything = params.recurse === 'true';
  const purge = {
    ...policy,
    keepsDirectories: !policy.force,
    spares: (path: string): boolean =>
      isIgnored(nameOf(path)) || isSideCopy(path, policy.backup) || isInUse(path, context),
  };
  const levels: Level[] = [];
  const enter = (directory: string, from: string[]): void => {
    if (levels.length >= (params.recurselimit ?? Infinity)) return;
    const names = unique([...(everything ? [directory] : []), ...from].flatMap((each) => files.list(each)));
    levels.push({ directory, sources: from, names: names.sort().reverse() });
  };

  function* visit(path: string, candidates: string[]): Steps {
    // A source that holds the destination would otherwise be copied into itself without end.
    if (mounts.at(path) || candidates.some((each) => mounts.at(each) || each === policy.root)) return;
    const found = candidates.flatMap((each) => sourceAt(each, params, files) ?? []);
    const [source] = found;
    const entry = files.entry(path);
    if (!source && everything && params.purge) {
      const leadsToManaged = entry?.kind === 'directory' && isInUse(path, context) && !isClaimed(path, 'home');
      if (!leadsToManaged) return void (yield* removeTree(path, purge, context));
    }
    const wanted = source && source.entry.kind !== 'special' ? copyOf(source, files) : { kind: undefined };
    yield* convergeEntry(path, entry, wanted, policy, context);
    const isDirectory = (wanted.kind === undefined ? entry : files.entry(path))?.kind === 'directory';
    if (isDirectory)
      enter(
        path,
        found.flatMap((each) => (each.entry.kind === 'directory' ? each.path : [])),
      );
  }

  mounts.forget();
  enter(policy.root, sources);
  for (let level = levels.at(-1); level; level = levels.at(-1)) {
    const name = level.names.pop();
    if (name === undefined) {
      levels.pop();
      continue;
    }
    const path = childOf(level.directory, name);
    if (isIgnored(name) || isClaimed(path, 'entry', 'filesystem')) continue;
    try {
      yield* visit(
        path,
        level.sources.map((source) => childOf(source, name)),
      );
    } catch (error) {
      // Entries come and go in a busy directory.
      if (errorCode(error) !== 'ENOENT') context.fail(error);
    }
  }
}

/** `links: follow` copies the files that links point to. A link to a directory stays a link, so no walk can loop. */
function sourceAt(path: string, { links }: Params, files: Files): Source | undefined {
  const entry = files.entry(path);
  if (entry?.kind === 'link' && links === 'follow') {
    const real = files.resolve(path);
    const target = files.entry(real);
    if (target?.kind === 'file') return { path: real, entry: target };
  }
  return entry && { path, entry };
}

/** Whether some resource manages this path, or one beneath it. */
function isInUse(path: string, context: PlanContext): boolean {
  const { catalog } = context;
  const used = catalog.once('paths in use', () => {
    const claimed = catalog.paths.all.filter(({ absent }) => !absent).map((claim) => claim.path);
    const edited = catalog.providers.flatMap((provider) =>
      provider.editedPaths
        ? catalog.all(provider.type).flatMap((resource) => provider.editedPaths?.(resource, context) ?? [])
        : [],
    );
    return new Set([...claimed, ...edited].flatMap(lineageOf));
  });
  return used.has(path);
}

function expandBraces(pattern: string): string[] {
  const [, before, choices, after] = /^(.*?)\{([^{}]*,[^{}]*)\}(.*)$/s.exec(pattern) ?? [];
  return choices === undefined
    ? [pattern]
    : choices.split(',').flatMap((choice) => expandBraces(`${before}${choice}${after}`));
}
