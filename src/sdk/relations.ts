// The automatic relations that most types have.
import { append, getOrCompute, unique } from '../common/collections.ts';
import { isWithin, normalizePath, parentOf, selfAndAncestors } from '../common/paths.ts';
import { Missing } from '../common/problem.ts';
import { listedMountPoints } from '../host/mounts/listed.ts';
import type { Catalog, Claim, ReadContext, Relation } from './contract.ts';

function relationTo({ resource: other, kind, path }: Claim): Relation {
  if (kind === 'mounts') return { direction: 'after', other, why: `lies on ${path}`, strength: 'firm' };
  if (kind === 'home') return { direction: 'after', other, why: `is in the home ${path}`, strength: 'weak' };
  return { direction: 'after', other, why: `needs ${path}` };
}

/**
 * What must be in place before a path can be used: every filesystem that it lies on, the links on the
 * way to it, and the nearest managed entry at or above it.
 */
export function afterUsing(written: string, catalog: Catalog): readonly Relation[] {
  const known = catalog.once('relations by path', () => new Map<string, readonly Relation[]>());
  return known.get(written) ?? getOrCompute(known, written, () => relationsFor(normalizePath(written), catalog));
}

function relationsFor(path: string, catalog: Catalog): readonly Relation[] {
  const { paths } = catalog;
  if (!path.startsWith('/')) return [];
  const real = paths.resolve(path, true);
  if (real === path && path !== '/' && paths.at(path).length === 0) return afterUsing(parentOf(path), catalog);
  const above = selfAndAncestors(real).flatMap((each) => paths.at(each));
  const onTheWay = real === path ? [] : selfAndAncestors(path).flatMap((each) => paths.at(paths.resolve(each)));
  const nearest = above.find(({ kind }) => kind === 'owns');
  const matters = (claim: Claim): boolean =>
    claim === nearest || claim.kind === 'mounts' || claim.kind === 'home' || claim.linkTo !== undefined;
  return unique(above.concat(onTheWay).filter(matters)).map(relationTo);
}

/** What must be in place before something can be made at a path. */
export function afterParentOf(path: string, catalog: Catalog): readonly Relation[] {
  return path === '/' ? [] : afterUsing(parentOf(path), catalog);
}

/**
 * What a copy waits for: its source, and with `edits` whatever changes that, since a copy that came first would be
 * outdated by the end of the run. It waits for no removal, which would lose what was to be copied, unless it purges.
 */
export function afterSource(source: string, copy: CopyOptions, catalog: Catalog): Relation[] {
  const { paths } = catalog;
  const real = paths.resolve(source, true);
  const removals = catalog.once(
    'removals',
    () => new Set(paths.all.flatMap(({ kind, absent, resource }) => (kind === 'owns' && absent ? resource : []))),
  );
  const claims = !copy.edits ? [] : copy.isTree ? claimsWithin(real, catalog) : paths.at(real);
  const why = `changes the source ${source}`;
  const changes = claims
    // Among copies of one source, the catalog's order stands.
    .filter(({ sources }) => !sources?.includes(source))
    .filter(({ resource, path }) => !removals.has(resource) || (copy.purges && path !== real))
    .map(({ resource: other }): Relation => ({ direction: 'after', other, why, strength: 'weak', orderOnly: true }));
  return [...afterUsing(source, catalog).filter(({ other }) => !removals.has(other)), ...changes];
}

interface CopyOptions {
  edits: boolean;
  isTree?: boolean;
  purges?: boolean;
}

function claimsWithin(directory: string, catalog: Catalog): Claim[] {
  const index = catalog.once('claims by ancestor', () => {
    const built = new Map<string, Claim[]>();
    for (const claim of catalog.paths.all) for (const path of selfAndAncestors(claim.path)) append(built, path, claim);
    return built;
  });
  return index.get(directory) ?? [];
}

/** Only the filesystems that a path lies on. */
export function afterFilesystems(path: string, catalog: Catalog): Relation[] {
  return afterUsing(path, catalog).filter(({ strength }) => strength === 'firm');
}

/** Only the resource that owns this very path. */
export function afterEntry(path: string, catalog: Catalog): Relation[] {
  const claims = path.startsWith('/') ? catalog.paths.at(catalog.paths.resolve(normalizePath(path))) : [];
  return claims.filter(({ kind }) => kind === 'owns').map(relationTo);
}

export function declaredFilesystems(catalog: Catalog): Claim[] {
  return catalog.once('filesystems', () => catalog.paths.all.filter(({ kind }) => kind === 'mounts'));
}

/** For what is read: a bare mount point looks like an empty share, and must not be taken for one. */
export function requireMounted(path: string, { catalog, host }: ReadContext): void {
  const unmounted = host.cached('not mounted', () =>
    declaredFilesystems(catalog).filter((claim) => !claim.absent && !host.mounts.at(claim.path)),
  );
  const away = unmounted.find((claim) => isWithin(path, claim.path));
  if (away) throw new Missing(`${away.path} is not mounted (see ${away.resource.ref}), so ${path} is not used`);
}

/** The mount point above a path that fstab lists, and that has nothing mounted on it. */
export function unmountedPointOf(path: string, { catalog, host }: ReadContext): string | undefined {
  const unmounted = host.cached('listed and not mounted', () =>
    listedMountPoints(host).filter((point) => point !== '/' && !host.mounts.at(point)),
  );
  return unmounted.find((each) => isWithin(catalog.paths.resolve(path), each));
}
