// A JSON number that JavaScript would round or respell is kept as text. Ruby needs to know that it was a number.
import { isMapping, type Mapping } from '../common/collections.ts';

/** bridge.rb knows this key too. */
const KEY = '\0number';
/** For each parsed list or mapping, the members that were such numbers. */
const numbersIn = new WeakMap<object, Set<string>>();

export function wrapExactNumber(spelling: string): Mapping {
  return { [KEY]: spelling };
}

/** A reviver for JSON.parse. */
export function unwrapExactNumber(this: object, member: string, value: unknown): unknown {
  if (!isMapping(value) || typeof value[KEY] !== 'string') return value;
  numbersIn.set(this, (numbersIn.get(this) ?? new Set<string>()).add(member));
  return value[KEY];
}

/** A member of what was parsed, with all such numbers in it wrapped again. */
export function withNumbersWrapped(holder: object, member: string): unknown {
  const value = (holder as Mapping)[member];
  if (typeof value === 'string') return numbersIn.get(holder)?.has(member) ? wrapExactNumber(value) : value;
  if (Array.isArray(value)) return value.map((_, index) => withNumbersWrapped(value, String(index)));
  return isMapping(value)
    ? Object.fromEntries(Object.keys(value).map((key) => [key, withNumbersWrapped(value, key)]))
    : value;
}
