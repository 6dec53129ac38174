// JavaScript lists an object's whole-number keys first, ascending. A catalog's mappings keep the order that was written.
import { type Mapping, unique } from './collections.ts';

/** The object itself if it lists its keys in that order anyway, as nearly all do. Otherwise a view of it that does. */
export function inKeyOrder<T extends object>(object: T, keys: readonly string[]): T {
  if (!keys.some(startsWithDigit)) return object;
  const order = unique(keys);
  if (Object.keys(object).every((key, index) => key === order[index])) return object;
  return new Proxy(object, {
    ownKeys: (target) => unique([...order.filter((key) => Object.hasOwn(target, key)), ...Reflect.ownKeys(target)]),
  });
}

function startsWithDigit(key: string): boolean {
  const code = key.charCodeAt(0);
  return code >= 0x30 && code <= 0x39;
}

/** As Object.fromEntries, in the order of the entries. */
export function mappingOf(entries: readonly (readonly [string, unknown])[]): Mapping {
  return inKeyOrder(
    Object.fromEntries(entries),
    entries.map(([key]) => key),
  );
}

/** A mapping with the same keys, in the same order. */
export function mapMembers(mapping: object, change: (member: unknown, key: string) => unknown): Mapping {
  const keys = Object.keys(mapping);
  return inKeyOrder(Object.fromEntries(keys.map((key) => [key, change((mapping as Mapping)[key], key)])), keys);
}
