// What is added to Liquid's own filters, and what is made stricter.
import type { Context, Liquid } from 'liquidjs';
import { isMapping, listOf } from '../../../common/collections.ts';
import { isOn, isWithinBound } from '../comparisons.ts';

export interface FilterCall {
  context: Context;
  liquid: Liquid;
  token: { file?: string };
}

type Filter = (this: FilterCall, ...args: unknown[]) => unknown;

const ON_TEXT = `append base64_decode base64_encode capitalize cgi_escape downcase escape escape_once hmac_sha256 lstrip
  newline_to_br normalize_whitespace number_of_words prepend remove remove_first remove_last replace replace_first
  replace_last rstrip sha256 slugify split squish strip strip_html strip_newlines truncate truncatewords upcase
  uri_escape url_decode url_encode xml_escape`.split(/\s+/);

const ARITHMETIC = [
  'abs',
  'at_least',
  'at_most',
  'ceil',
  'divided_by',
  'floor',
  'minus',
  'modulo',
  'plus',
  'round',
  'times',
];

export function nonTextKind(value: unknown): string | undefined {
  if (value === null || value === undefined) return 'empty';
  return typeof value !== 'object' ? undefined : Array.isArray(value) ? 'a list' : 'a mapping';
}

function text(value: unknown, filter: string): string {
  if (nonTextKind(value)) throw new Error(`'${filter}' needs text, and this is ${nonTextKind(value)}`);
  return String(value);
}

function mapping(value: unknown, filter: string): object {
  if (!isMapping(value)) throw new Error(`'${filter}' needs a mapping`);
  return value;
}

function lengthOrCount(value: unknown): number {
  return typeof value === 'object' ? Object.keys(value ?? {}).length : String(value ?? '').length;
}

const OWN: Record<string, Filter> = {
  // Liquid's would replace `false` too, and so turn on what a host has turned off.
  default: (value, fallback) => (value === false || lengthOrCount(value) !== 0 ? value : fallback),
  size: (value) => lengthOrCount(value),
  shell_quote: (value) =>
    (Array.isArray(value) ? listOf(value) : [value])
      .map((word) => `'${text(word, 'shell_quote').replaceAll("'", "'\\''")}'`)
      .join(' '),
  indent: (value, width = 2) =>
    text(value, 'indent').replace(/\n(?=.)/g, `\n${' '.repeat(Math.min(Number(width), 100))}`),
  keys: (value) => Object.keys(mapping(value, 'keys')),
  values: (value) => Object.values(mapping(value, 'values')),
  version_at_least(value, bound) {
    if (!isOn('version', value) || !isOn('version', bound)) throw new Error("'version_at_least' needs two versions");
    return isWithinBound('version', value, 'at_least', bound);
  },
};

/** `check` is given a filter's arguments, and throws for those that it would make nonsense of. */
export function checkFirst(liquid: Liquid, name: string, check: (...args: unknown[]) => void): void {
  const lenient = liquid.filters[name] as Filter;
  liquid.registerFilter(name, function (this: FilterCall, ...args: unknown[]) {
    check(...args);
    const result = lenient.apply(this, args);
    if (typeof result === 'number' && !Number.isFinite(result))
      throw new Error(`'${name}' has no result for these numbers`);
    return result;
  });
}

export function addFilters(liquid: Liquid): void {
  for (const name of ARITHMETIC) {
    // Liquid would take `8m` for 0.
    checkFirst(liquid, name, (...args) => {
      if (!args.slice(0, 2).every((each) => typeof each === 'number' || isOn('number', each)))
        throw new Error(`'${name}' needs numbers`);
    });
  }
  for (const name of ON_TEXT) checkFirst(liquid, name, (...args) => args.map((each) => text(each, name)));
  checkFirst(liquid, 'join', (list) => (Array.isArray(list) ? list : [list]).map((item) => text(item, 'join')));
  // `raw` would get a list or a mapping past the check of what is printed.
  liquid.unregisterFilter('raw');
  // With `sample`, no run would ever agree with the last.
  liquid.unregisterFilter('sample');
  for (const [name, filter] of Object.entries(OWN)) {
    liquid.registerFilter(name, function (this: FilterCall, ...args: unknown[]) {
      const result = filter.apply(this, args);
      // A result counts against the limit, or a chain of filters could double a text without end.
      if (typeof result === 'string' && result !== args[0]) this.context.memoryLimit.use(result.length);
      return result;
    });
  }
}
