import type { Catalog } from './contract.ts';

/** Like `catalog.once`, but works it out again whenever `stamp` differs from the last time. */
export function oncePerStamp<T>(catalog: Catalog, key: string, stamp: string, compute: () => T): T {
  const slot = catalog.once<{ last?: { stamp: string; value: T } }>(key, () => ({}));
  if (slot.last?.stamp !== stamp) slot.last = { stamp, value: compute() };
  return slot.last.value;
}
