import {
  afterEntry,
  afterParentOf,
  afterUsing,
  FSTAB,
  isBeneath,
  isLocalPath,
  isWithin,
  normalizePath,
  parentOf,
  type ReadContext,
  type Relation,
  type Resource,
  rebased,
  selfAndAncestors,
  unlessFailing,
} from '../../src/sdk/index.ts';
import { splitOptions, valueIn } from '../shared/mounts/options.ts';
import { liveOriginsOf, type MountSpec, originsOf, UNSPECIFIED } from '../shared/mounts/origins.ts';
import { FstabLines } from './fstab-lines.ts';
import { declaredSpec, goesAway, isSwap, type Params } from './schema.ts';

type Mount = Resource<Params>;

/** What the catalog says of it, and for the rest its line. */
export function specOf(resource: Mount, context: ReadContext): MountSpec {
  const path = context.catalog.paths.resolve(resource.name, true);
  const declared = declaredSpec(resource.params);
  const isWhole = declared.source !== undefined && declared.options !== undefined && declared.type !== undefined;
  const listed = isWhole ? undefined : unlessFailing(() => new FstabLines(resource, path, context).current);
  return { ...UNSPECIFIED, ...listed, ...declared };
}

function beforeMounting(resource: Mount, context: ReadContext): Relation[] {
  const { catalog } = context;
  const { paths } = catalog;
  const real = paths.resolve(resource.name, true);
  // The File on the mount point orders itself; a link that leads there comes first.
  const link = real === paths.resolve(resource.name) ? [] : afterEntry(resource.name, catalog);
  const around = new Set([...afterParentOf(resource.name, catalog), ...afterParentOf(real, catalog)]);
  const spec = specOf(resource, context);
  const others = [spec.source, valueIn(splitOptions(spec.options), 'credentials') ?? '']
    .filter(isLocalPath)
    .map(normalizePath);
  const needs = [...new Set([...originsOf(spec), ...others])].flatMap((path) => afterUsing(path, catalog));
  return [...link, ...around, ...needs.filter(({ other }) => other !== resource)];
}

/** Where binds show the directory that a live mount covers. */
function otherNamesOfMountPoint(path: string, { catalog, host }: ReadContext): string[] {
  const parent = parentOf(path);
  const names = host.mounts.at(path) ? catalog.paths.namesOf(parent, host) : [];
  return names.flatMap((name) => (name === parent ? [] : rebased(path, parent, name)));
}

/** The declared mounts that are yet to be made above a live one. */
function coveringMounts(path: string, { catalog, host }: ReadContext): Resource[] {
  if (!host.mounts.at(path)) return [];
  return selfAndAncestors(path)
    .filter((above) => !host.mounts.at(above))
    .flatMap((above) => catalog.paths.at(above).flatMap(({ mounts, resource }) => (mounts ? resource : [])));
}

/** Taking mounts away goes from the inside out, and what one is made from goes only after it. */
function aroundUnmounting(resource: Mount, context: ReadContext): Relation[] {
  const { catalog, host } = context;
  const real = (path: string): string => catalog.paths.resolve(path, true);
  const leaving = catalog.once('mounts that go', () =>
    catalog
      .all<Params>('Mount')
      .filter((other) => goesAway(other) && !isSwap(other))
      .map((other) => {
        const point = real(other.name);
        const live = host.mounts.at(point);
        const inUse = live ? liveOriginsOf(live, host) : [];
        return { other, point, origins: [...originsOf(specOf(other, context)).map(real), ...inUse] };
      }),
  );
  const path = real(resource.name);
  const inner = leaving.filter(
    ({ other, point, origins }) =>
      other !== resource && (isBeneath(point, path) || origins.some((origin) => isWithin(origin, path))),
  );
  const own =
    leaving.find(({ other }) => other === resource)?.origins.filter((origin) => !isWithin(origin, path)) ?? [];
  const mayRemove = catalog.once('entries that may remove', () =>
    catalog.paths.all.filter(({ kind, absent, recursive }) => kind === 'owns' && (absent || recursive)),
  );
  const removalsOf = (paths: string[]): typeof mayRemove =>
    mayRemove.filter((claim) => paths.some((each) => isWithin(each, claim.path)));
  return [
    ...inner.map(({ other }): Relation => ({ direction: 'after', other, why: 'is unmounted first', strength: 'firm' })),
    ...coveringMounts(path, context).map(
      (other): Relation => ({
        direction: 'before',
        other,
        why: 'would be hidden by it',
        strength: 'weak',
        orderOnly: true,
      }),
    ),
    ...removalsOf(otherNamesOfMountPoint(path, context)).map(
      ({ resource: other }): Relation => ({
        direction: 'before',
        other,
        why: 'is mounted there, under the name that a bind gives it',
        strength: 'weak',
        orderOnly: true,
      }),
    ),
    ...removalsOf(own).map(
      ({ resource: other, absent }): Relation => ({
        direction: 'before',
        other,
        why: 'is made from that',
        strength: absent ? 'firm' : 'weak',
        orderOnly: !absent,
      }),
    ),
  ];
}

export function mountRelations(resource: Mount, context: ReadContext): Relation[] {
  const table = afterEntry(resource.params.target ?? FSTAB, context.catalog);
  return isSwap(resource)
    ? table
    : [...table, ...(goesAway(resource) ? aroundUnmounting : beforeMounting)(resource, context)];
}
