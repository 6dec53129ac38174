// JSON whose numbers keep their spelling. JSON.parse alone would round a 64-bit id and turn 2.0 into 2.
import type { Mapping } from './collections.ts';
import { mappingOf } from './key-order.ts';

/** bridge.rb knows this key too. */
const KEY = '\0number';
const MARKED = /\{\s*"\\u0000number": ?"([-+.\deE]+)"\s*\}/g;
const MAY_LOSE_SPELLING = /(?:^|[:,[])\s*(-?(?:\d+[.eE][\d.eE+-]+|\d{16,}|(?<=-)0))(?=\s*(?:[,\]}]|$))/g;
/** JSON.parse would move such a key to the front, unless it is marked. */
const NUMBER_AS_KEY = /"(\d+"\s*:)(?<=[{,]\s*"\1)/g;
const KEY_MARK = '\0key';
const JSON_NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?(e[-+]?\d+)?$/i;

/** A number as text. Its one member has an odd name, so that it is still known after it is copied or serialised. */
export class ExactNumber {
  readonly [KEY]: string;

  constructor(spelling: string) {
    this[KEY] = spelling;
  }

  toString(): string {
    return this[KEY];
  }
}

/** The offset just after the string that opens at `start`. */
function endOfString(json: string, start: number): number {
  for (let quote = json.indexOf('"', start + 1); quote >= 0; quote = json.indexOf('"', quote + 1)) {
    let backslashes = 0;
    while (json[quote - 1 - backslashes] === '\\') backslashes++;
    if (backslashes % 2 === 0) return quote + 1;
  }
  return json.length;
}

/** Node 20 gives a reviver no source text, so the numbers are marked beforehand. Undefined if none needs it. */
function withNumbersMarked(json: string): string | undefined {
  const parts: string[] = [];
  let copied = 0;
  let stringsEnd = 0;
  let nextString = json.indexOf('"');
  for (const { 0: found, 1: spelling = '', index } of json.matchAll(MAY_LOSE_SPELLING)) {
    if (String(Number(spelling)) === spelling || !JSON_NUMBER.test(spelling)) continue;
    while (nextString >= 0 && nextString < index) {
      stringsEnd = endOfString(json, nextString);
      nextString = json.indexOf('"', stringsEnd);
    }
    if (index < stringsEnd) continue;
    const end = index + found.length;
    parts.push(json.slice(copied, end - spelling.length), JSON.stringify(new ExactNumber(spelling)));
    copied = end;
  }
  return parts.length > 0 ? parts.join('') + json.slice(copied) : undefined;
}

type Keep = (spelling: string, holder: object, member: string) => unknown;

/** Takes the marks out of a parsed value. */
function unmarked(value: object, keep: Keep): object {
  const keys = Array.isArray(value) ? undefined : Object.keys(value);
  const holder = keys?.some((key) => key.startsWith(KEY_MARK))
    ? mappingOf(Object.entries(value).map(([key, member]) => [key.replace(KEY_MARK, ''), member]))
    : (value as Mapping);
  for (const key in holder) {
    const member = holder[key];
    if (typeof member !== 'object' || member === null) continue;
    holder[key] = KEY in member ? keep(String(member[KEY]), holder, key) : unmarked(member, keep);
  }
  return holder;
}

/**
 * As JSON.parse, but a number that JavaScript would spell otherwise becomes an ExactNumber, or what `keep` returns.
 * Keys that are whole numbers keep their place.
 */
export function parseExactJson(json: string, keep: Keep = (spelling) => new ExactNumber(spelling)): unknown {
  const marked = (withNumbersMarked(json) ?? json).replace(
    NUMBER_AS_KEY,
    `"${JSON.stringify(KEY_MARK).slice(1, -1)}$1`,
  );
  if (marked.length === json.length) return JSON.parse(json);
  return (unmarked([JSON.parse(marked)], keep) as unknown[])[0];
}

/** As JSON.stringify, but an ExactNumber is written as it is spelled. */
export function stringifyExactJson(
  value: unknown,
  replacer?: (this: object, member: string, value: unknown) => unknown,
  indent?: number,
): string {
  return JSON.stringify(value, replacer, indent).replace(MARKED, '$1');
}
