import { isUtf8 } from 'node:buffer';
import { Failure, type RubyValue, readRubyYaml } from '../../../src/sdk/index.ts';
import { readJson, writeJson } from './json.ts';
import { mergeAll } from './values.ts';
import { writeYaml } from './yaml-writer.ts';

export const FORMATS = ['plain', 'yaml', 'json', 'json-array', 'json-pretty', 'json-array-pretty'] as const;

export interface Piece {
  ref: string;
  content: Buffer;
}

/** Plain fragments are joined; the others are parsed, and merged or listed. */
export function assemble(pieces: Piece[], format: (typeof FORMATS)[number], force: boolean): Buffer {
  if (format === 'plain') return Buffer.concat(pieces.map(({ content }) => content));
  const values = pieces.map(({ ref, content }): RubyValue => {
    if (!isUtf8(content)) throw new Failure(`${ref} is not UTF-8 text`);
    try {
      return format === 'yaml' ? readRubyYaml(content.toString()) : readJson(content.toString());
    } catch {
      throw new Failure(`${ref} is not valid ${format === 'yaml' ? 'YAML' : 'JSON'}`);
    }
  });
  const value = format.includes('array') ? values : mergeAll(values, force);
  return Buffer.from(
    format === 'yaml' ? writeYaml(value) : writeJson(value, format.endsWith('pretty') ? '' : undefined),
  );
}
