// A JSON number that JavaScript would round or respell is kept as text. Ruby needs to know that it was a number.
import { isMapping, type Mapping } from '../common/collections.ts';

/** bridge.rb knows this key too. */
const KEY = '\0number';
/** For each parsed list or mapping, the members that were such numbers. */
const numbersIn = new WeakMap<object, Set<string>>();

function wrapExactNumber(spelling: string): Mapping {
  return { [KEY]: spelling };
}

const MAY_LOSE_SPELLING = /[:,[]\s*(-?(?:\d+[.eE][\d.eE+-]+|\d{16,}|(?<=-)0))(?=\s*[,\]}])/g;

/** Just after the string that opens at `start`. */
function endOfString(json: string, start: number): number {
  for (let quote = json.indexOf('"', start + 1); ; quote = json.indexOf('"', quote + 1)) {
    let backslashes = 0;
    while (json[quote - 1 - backslashes] === '\\') backslashes++;
    if (backslashes % 2 === 0) return quote + 1;
  }
}

/** Valid JSON with such numbers wrapped, as 2.0 and 64-bit ids. Undefined if it has none. */
export function withExactNumbers(json: string): string | undefined {
  const parts: string[] = [];
  let copied = 0;
  let stringsEnd = 0;
  let nextString = json.indexOf('"');
  for (const { 0: found, 1: spelling = '', index } of json.matchAll(MAY_LOSE_SPELLING)) {
    if (String(Number(spelling)) === spelling) continue;
    while (nextString >= 0 && nextString < index) {
      stringsEnd = endOfString(json, nextString);
      nextString = json.indexOf('"', stringsEnd);
    }
    if (index < stringsEnd) continue;
    const end = index + found.length;
    parts.push(json.slice(copied, end - spelling.length), JSON.stringify(wrapExactNumber(spelling)));
    copied = end;
  }
  return parts.length > 0 ? parts.join('') + json.slice(copied) : undefined;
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
