import { isBeneath, isWithin, tidyPath } from '../../src/common/paths.ts';
import { errorCode } from '../../src/common/problem.ts';
import { isRemote } from '../../src/host/mounts.ts';
import type { Catalog, PlanContext, Provider, Relation, Resource } from '../../src/provider/contract.ts';
import { afterEntry, afterParentOf, afterUsing } from '../shared/order.ts';
import { describeMounts } from './describe.ts';
import { sameEntry } from './fstab.ts';
import { Backgrounded, convergeKernel, filesystemAt, remount, unmount } from './kernel.ts';
import { FSTAB, isSwap, Listing } from './listing.ts';
import { isAutomounted, splitOptions } from './options.ts';
import { isSameFilesystem } from './same-filesystem.ts';
import { type Params, parameters } from './schema.ts';
import { hasTrigger, reloadIfOwed, stopTrigger } from './systemd.ts';

type Mount = Resource<Params>;

function goesAway({ params: { ensure } }: Mount): boolean {
  return ensure === 'absent' || ensure === 'unmounted';
}

/** The local paths that it is made from: a bind's directory, an image, an overlay's layers. */
function originsOf({ params: { device = '', options = '' } }: Mount): string[] {
  const layers = splitOptions(options).flatMap(
    (option) => /^(?:lowerdir|upperdir|workdir|credentials)=(.*)/.exec(option)?.[1]?.split(':') ?? [],
  );
  return [device, ...layers].filter((path) => /^\/[^/]/.test(path)).map(tidyPath);
}

function beforeMounting(resource: Mount, catalog: Catalog): Relation[] {
  const { paths } = catalog;
  const real = paths.resolve(resource.name, true);
  // The File on the mount point orders itself; a link that leads there comes first.
  const link = real === paths.resolve(resource.name) ? [] : afterEntry(resource.name, catalog);
  const around = new Set([...afterParentOf(resource.name, catalog), ...afterParentOf(real, catalog)]);
  return [...link, ...around, ...originsOf(resource).flatMap((origin) => afterUsing(origin, catalog))];
}

/** Taking mounts away goes from the inside out. */
function beforeUnmounting(resource: Mount, catalog: Catalog): Relation[] {
  const real = (path: string): string => catalog.paths.resolve(path, true);
  const leaving = catalog.once('mounts that go', () =>
    catalog
      .all<Params>('Mount')
      .filter((other) => goesAway(other) && !isSwap(other))
      .map((other) => ({ other, point: real(other.name), origins: originsOf(other).map(real) })),
  );
  const path = real(resource.name);
  const inner = leaving.filter(
    ({ point, origins }) => isBeneath(point, path) || origins.some((origin) => isWithin(origin, path)),
  );
  return inner.map(({ other }) => ({ direction: 'after', other, why: 'is unmounted first', strength: 'firm' }));
}

function realPathOf(resource: Mount, { host }: PlanContext): string {
  return isSwap(resource) ? resource.name : host.files.resolve(resource.name);
}

/** A share that is in the table but whose server is gone fails here, once, and what lies on it is skipped. */
function requireAnswer(path: string, { host }: PlanContext): void {
  try {
    if (isRemote(host.mounts.at(path)?.type ?? '')) host.files.entry(path);
  } catch (error) {
    // Being refused is an answer.
    if (errorCode(error) !== 'EACCES') throw error;
  }
}

export const mount: Provider<Params> = {
  type: 'Mount',
  summary: 'An fstab line and the live mount. See [Files and mounts](mounts.md).',
  parameters,
  needsRoot: true,
  normalizeName: (name) => (name.startsWith('/') ? tidyPath(name) : name),
  identity: (resource) => (isSwap(resource) ? `swap ${resource.params.device ?? resource.name}` : resource.name),

  check(resource) {
    const { name, params } = resource;
    if (!isSwap(resource))
      return name.startsWith('/')
        ? []
        : [{ message: `the mount point '${name}' must be an absolute path`, parameter: 'name' }];
    return params.device === undefined && !name.startsWith('/')
      ? [{ message: "a swap line needs a 'device' to be found by" }]
      : [];
  },

  claims(resource) {
    const { ensure, target = FSTAB } = resource.params;
    const table = { path: tidyPath(target), kind: 'part' } as const;
    if (isSwap(resource) || (ensure === undefined && !resource.unsupported)) return [table];
    return [
      table,
      { path: resource.name, kind: 'filesystem', absent: ensure === 'absent', mounts: ensure === 'mounted' },
    ];
  },

  relations(resource, { catalog }) {
    const table = afterEntry(resource.params.target ?? FSTAB, catalog);
    return isSwap(resource)
      ? table
      : [...table, ...(goesAway(resource) ? beforeUnmounting : beforeMounting)(resource, catalog)];
  },

  *plan(resource, context) {
    const { host } = context;
    const { ensure, remounts = true } = resource.params;
    const path = realPathOf(resource, context);
    const listing = new Listing(resource, path, host);
    if (ensure === undefined && !listing.current) return;
    const wanted = ensure === 'absent' ? undefined : listing.wanted();
    if (isSwap(resource)) {
      if (ensure === 'mounted') context.note('only the fstab line of a swap area is managed');
      return yield* listing.converge(wanted);
    }
    const { current: previous } = listing;
    const endsAutomount =
      !wanted || (ensure === 'mounted' && previous && isAutomounted(previous) && !isAutomounted(wanted));
    if (goesAway(resource) || (endsAutomount && hasTrigger(path, host))) {
      for (let live = filesystemAt(path, host); live; live = filesystemAt(path, host)) yield* unmount(live, host);
      if (endsAutomount) yield* stopTrigger(path, host);
    }
    try {
      if (wanted && !goesAway(resource))
        yield* convergeKernel(path, { wanted, previous, inPlace: remounts }, ensure === 'mounted', context);
    } catch (error) {
      if (error instanceof Backgrounded) yield* listing.converge(wanted);
      throw error;
    }
    yield* listing.converge(wanted);
    // The next access sets the trigger off, and must find the new line.
    if (hasTrigger(path, host) && !(wanted && previous && sameEntry(wanted, previous))) yield* reloadIfOwed(host);
    if (ensure === 'mounted') requireAnswer(path, context);
  },

  *refresh(resource, context, changes) {
    if (isSwap(resource) || goesAway(resource) || changes.some(({ what }) => what === 'ensure' || what === 'remount'))
      return;
    const path = realPathOf(resource, context);
    const live = filesystemAt(path, context.host);
    const { current } = new Listing(resource, path, context.host);
    if (!live || !current || !isSameFilesystem(current, current, live, context.host)) return;
    yield* remount(
      live,
      { wanted: current, previous: current, inPlace: resource.params.remounts ?? true },
      'refreshed',
      context,
    );
  },

  finish: ({ host }) => reloadIfOwed(host),

  describe: describeMounts,
};
