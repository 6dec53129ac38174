import { isDeepStrictEqual } from 'node:util';
import { isMapping } from '../../src/common/collections.ts';
import { Failure } from '../../src/common/problem.ts';

export const FORMATS = ['plain', 'yaml', 'json', 'json-array', 'json-pretty', 'json-array-pretty'] as const;

export interface Piece {
  ref: string;
  content: Buffer;
}

/** Plain fragments are joined; the others are parsed, and merged or listed. */
export function assemble(pieces: Piece[], format: (typeof FORMATS)[number], force: boolean): Buffer {
  if (format === 'plain') return Buffer.concat(pieces.map(({ content }) => content));
  const yaml = (): typeof import('yaml') => require('yaml');
  const values = pieces.map(({ ref, content }): unknown => {
    try {
      return format === 'yaml'
        ? yaml().parse(content.toString(), { version: '1.1', logLevel: 'error' })
        : JSON.parse(content.toString());
    } catch {
      throw new Failure(`${ref} is not valid ${format === 'yaml' ? 'YAML' : 'JSON'}`);
    }
  });
  const value = format.includes('array') ? values : (values.reduce((a, b) => merge(a, b, force, ''), null) ?? {});
  if (format === 'yaml') return Buffer.from(`---\n${yaml().stringify(value, { version: '1.1', indentSeq: false })}`);
  return Buffer.from(JSON.stringify(value, undefined, format.endsWith('pretty') ? 2 : undefined));
}

function merge(first: unknown, second: unknown, force: boolean, key: string): unknown {
  if (first === null || first === undefined || second === null || second === undefined) return first ?? second;
  if (Array.isArray(first) && Array.isArray(second)) {
    return [...first, ...second].filter(
      (item, index, all) => all.findIndex((other) => isDeepStrictEqual(other, item)) === index,
    );
  }
  if (isMapping(first) && isMapping(second)) {
    const [a, b] = [new Map(Object.entries(first)), new Map(Object.entries(second))];
    return Object.fromEntries(
      [...new Set([...a.keys(), ...b.keys()])].map((name) => [name, merge(a.get(name), b.get(name), force, name)]),
    );
  }
  if (force || first === second) return first;
  throw new Failure(`two fragments give '${key}' different values`, { hint: "'force' keeps the first" });
}
