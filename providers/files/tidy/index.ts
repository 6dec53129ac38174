import { posix } from 'node:path';
import {
  afterUsing,
  childOf,
  type Entry,
  independently,
  isBeneath,
  nameOf,
  type PlanContext,
  type Provider,
  type Resource,
  rebased,
  requireMounted,
  unlessFailing,
  wildcardToRegExp,
} from '../../../src/sdk/index.ts';
import { candidatesFor, treesHold } from '../../shared/source-paths.ts';
import { bareMountPoints, mountOrigins } from '../tree/purge.ts';
import { type Removal, removeTree } from '../tree/remove.ts';
import { twoPaths } from '../tree/schema.ts';
import { bytesOf, depthOf, type Params, parameters, secondsOf, unclearUnits } from './schema.ts';

const TIMES = { atime: 'accessedAt', mtime: 'modifiedAt', ctime: 'changedAt' } as const;

function pathOf({ title, params }: Resource<Params>): string {
  return posix.resolve('/', params.path ?? params.name ?? title.replace(/\r?\n$/, ''));
}

function qualifies(params: Params): (path: string, entry: Entry) => boolean {
  const patterns = params.matches?.map(wildcardToRegExp);
  const [seconds, bytes] = [secondsOf(params), bytesOf(params)];
  const now = Math.floor(Date.now() / 1000);
  return (path, entry) => {
    if (entry.kind === 'directory' && !params.rmdirs) return false;
    if (patterns && !patterns.some((pattern) => pattern.test(nameOf(path)))) return false;
    if (seconds === undefined && bytes === undefined) return true;
    const age = Math.max(0, now - Math.floor(entry[TIMES[params.type ?? 'atime']] / 1000));
    return age >= (seconds ?? Infinity) || entry.size >= (bytes ?? Infinity);
  };
}

/** What another resource manages, edits, copies from or would copy back. */
function isNeeded(context: PlanContext): (path: string) => boolean {
  const { catalog } = context;
  const trees = catalog.paths.all.filter(({ kind, recursive }) => kind === 'owns' && recursive);
  const sourceTrees = trees
    .flatMap(({ sources = [] }) => sources)
    .flatMap((source) => unlessFailing(() => candidatesFor(source, context)) ?? [])
    .map((source) => catalog.paths.resolve(source, true));
  const isNeededAs = (path: string): boolean =>
    catalog.paths.at(path).length > 0 ||
    sourceTrees.some((source) => isBeneath(path, source)) ||
    trees.some(
      ({ path: root, sources: own = [] }) =>
        isBeneath(path, root) && unlessFailing(() => treesHold(own, rebased(path, root, '/'), context)) !== false,
    );
  let isInUse: ((path: string) => boolean) | undefined;
  return (path) => {
    isInUse ??= catalog.paths.inUse(context);
    return isInUse(path) || catalog.paths.namesOf(path, context.host).some(isNeededAs);
  };
}

export const tidy: Provider<Params> = {
  type: 'Tidy',
  summary:
    'Removes files by age, size or name; with none of those, every file that it reaches. It follows no link, enters no mount, and spares what other resources manage. It runs when nothing else is ready.',
  parameters,

  // Several may tidy one path.
  naming: { parameter: null },

  validation: {
    check({ title, params }) {
      if ((params.path ?? params.name) === undefined && !/^\/[^\0]*$/.test(title))
        return [{ message: "the title, which stands for 'path', must be an absolute path" }];
      if (params.matches && depthOf(params) === 0)
        return [{ message: "'matches' needs 'recurse'", parameter: 'matches' }];
      return [...twoPaths(params), ...unclearUnits(params)];
    },
  },

  relations: (resource, { catalog }) => afterUsing(pathOf(resource), catalog),
  phase: 'purge',

  // What is old enough changes by the second.
  isStateless: true,
  isRoutine: ({ params: { age, size } }) => age !== undefined || size !== undefined,

  *plan(resource, context) {
    const { params } = resource;
    const { files } = context.host;
    const root = files.locate(pathOf(resource));
    requireMounted(root, context);
    const kind = files.entry(root)?.kind;
    if (!kind) return;
    const [isUnwanted, needed, depth] = [qualifies(params), isNeeded(context), depthOf(params)];
    const spared = new Set([...bareMountPoints(context), ...mountOrigins(context)]);
    const keepsCopies = Boolean(params.backup);
    const removal: Removal = {
      root,
      backup: keepsCopies,
      urgent: !keepsCopies,
      spares: (path) =>
        spared.size > 0 && context.catalog.paths.namesOf(path, context.host).some((name) => spared.has(name)),
      takes: (path, entry) => isUnwanted(path, entry) && !needed(path),
    };
    // The path itself may be a mount point, which no removal enters. It is judged before its contents go.
    const names = kind === 'directory' && depth > 0 ? files.list(root) : [];
    const entry = files.entry(root);
    const takesRoot = entry !== undefined && removal.takes?.(root, entry);
    for (const name of names)
      yield* independently(removeTree(childOf(root, name), { ...removal, depth: depth - 1 }, context), context);
    if (takesRoot) yield* removeTree(root, { ...removal, depth: 0, takes: () => true }, context);
  },
};
