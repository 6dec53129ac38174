// Parameters read a catalog's exact numbers as text. Ruby needs to know which of those texts were numbers.

import { isMapping, type Mapping } from '../common/collections.ts';
import { ExactNumber } from '../common/exact-numbers.ts';
import { mapMembers } from '../common/key-order.ts';

/** For each parsed list or mapping, the members that were exact numbers. */
const numbersIn = new WeakMap<object, Set<string>>();

export function keepAsText(spelling: string, holder: object, member: string): string {
  numbersIn.set(holder, (numbersIn.get(holder) ?? new Set<string>()).add(member));
  return spelling;
}

/** A member of what was parsed, with those texts turned into numbers again. */
export function withExactNumbers(holder: object, member: string): unknown {
  const value = (holder as Mapping)[member];
  if (typeof value === 'string') return numbersIn.get(holder)?.has(member) ? new ExactNumber(value) : value;
  if (Array.isArray(value)) return value.map((_, index) => withExactNumbers(value, String(index)));
  return isMapping(value) ? mapMembers(value, (_, key) => withExactNumbers(value, key)) : value;
}
