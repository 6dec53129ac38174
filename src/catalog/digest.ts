import { createHash } from 'node:crypto';
import { asInRealRun } from '../common/checkouts.ts';
import type { Declaration, DeclaredCatalog } from './declaration.ts';

const known = new WeakMap<Declaration[], string>();

/**
 * The same for two catalogs that differ only in their comments, layout and version. The first answer for a catalog is
 * kept, so ask before Ruby's functions put their values in.
 */
export function digestOf({ resources, edges }: DeclaredCatalog): string {
  const earlier = known.get(resources);
  if (earlier !== undefined) return earlier;
  const hash = createHash('sha256');
  // The ends of an edge may be whole objects of the loader's, which refer to each other.
  for (const { source, target, kind } of edges)
    hash.update(JSON.stringify([source.type, source.title, target.type, target.title, kind]));
  const exact = (_: string, value: unknown): unknown => (typeof value === 'bigint' ? `${value}n` : value);
  for (const { place: _place, ...declaration } of resources)
    hash.update(asInRealRun(JSON.stringify(declaration, exact)));
  const digest = hash.digest('hex');
  known.set(resources, digest);
  return digest;
}
