import { comparable } from '../where.ts';

interface Special {
  equals(other: unknown): Generator<unknown, boolean>;
}

/** Liquid's `nil`, `empty` and `blank`. */
const isSpecial = (value: unknown): value is Special =>
  typeof value === 'object' && value !== null && !Object.hasOwn(value, 'equals') && 'equals' in value;

function equalsSpecial(special: Special, value: unknown): boolean {
  const { toValueSync }: typeof import('liquidjs') = require('liquidjs');
  return toValueSync(special.equals(value));
}

/** For comparing many values with one. */
export function equalTo(wanted: unknown): (value: unknown) => boolean {
  const plain = comparable(wanted);
  // Text is equal to no other text, unless it spells a boolean.
  return (value) =>
    typeof plain === 'string' && typeof value === 'string' ? value === plain : areEqual(value, wanted);
}

/** As in `when`: `80` is `"80"`, and `no` is `false`. */
export function areEqual(a: unknown, b: unknown): boolean {
  if (isSpecial(a)) return equalsSpecial(a, b);
  if (isSpecial(b)) return equalsSpecial(b, a);
  if (!Array.isArray(a) || !Array.isArray(b)) return comparable(a) === comparable(b);
  return a.length === b.length && a.every((item, index) => areEqual(item, b[index]));
}
