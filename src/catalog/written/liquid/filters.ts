// What is added to Liquid's own filters, and what is made stricter.
import type { Liquid } from 'liquidjs';
import { isMapping, listOf } from '../../../common/collections.ts';
import { isOn, isWithinBound } from '../comparisons.ts';

type Filter = (this: unknown, ...args: unknown[]) => unknown;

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

export function kindOf(value: unknown): string | undefined {
  if (value === null || value === undefined) return 'empty';
  return typeof value !== 'object' ? undefined : Array.isArray(value) ? 'a list' : 'a mapping';
}

function text(value: unknown, filter: string): string {
  if (kindOf(value)) throw new Error(`'${filter}' needs text, and this is ${kindOf(value)}`);
  return String(value);
}

function mapping(value: unknown, filter: string): object {
  if (!isMapping(value)) throw new Error(`'${filter}' needs a mapping`);
  return value;
}

const OWN: Record<string, Filter> = {
  // Liquid's would replace `false` too, and so turn on what a host has turned off.
  default: (value, fallback) =>
    value === false || ((value ?? '') !== '' && !(Array.isArray(value) && value.length === 0)) ? value : fallback,
  yaml(value) {
    const { Document, visit }: typeof import('yaml') = require('yaml');
    // The older version quotes more, so that both read it alike. Ruby also takes `::1` for a symbol.
    const document = new Document(value, { version: '1.1', aliasDuplicateObjects: false });
    visit(document, {
      Scalar(_, node) {
        if (typeof node.value === 'string' && /^:|\n/.test(node.value)) node.type = 'QUOTE_DOUBLE';
      },
    });
    return document.toString({ lineWidth: 0, doubleQuotedAsJSON: true, directives: false }).trimEnd();
  },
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

export function addFilters(liquid: Liquid): void {
  const own = (name: string): Filter => liquid.filters[name] as Filter;
  for (const name of ARITHMETIC) {
    const lenient = own(name);
    // Liquid would take `8m` for 0.
    liquid.registerFilter(name, function (this: unknown, ...args: unknown[]) {
      if (!args.slice(0, 2).every((each) => typeof each === 'number' || isOn('number', each)))
        throw new Error(`'${name}' needs numbers`);
      const result = lenient.apply(this, args);
      if (!Number.isFinite(result)) throw new Error(`'${name}' has no result for these numbers`);
      return result;
    });
  }
  const join = own('join');
  liquid.registerFilter('join', function (this: unknown, list: unknown, ...args: unknown[]) {
    for (const item of Array.isArray(list) ? list : [list]) text(item, 'join');
    return join.call(this, list, ...args);
  });
  // No run would ever agree with the last.
  liquid.unregisterFilter('sample');
  for (const [name, filter] of Object.entries(OWN)) liquid.registerFilter(name, filter);
}
