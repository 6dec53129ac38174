import type { Document } from './document.ts';
import { parseJson } from './json.ts';
import { MarkCount, MOST_MARKS } from './limits.ts';
import { requireUtf8, type Source } from './source.ts';
import { parseYaml } from './yaml/index.ts';

/** By extension; without a telling one, by the first character. */
export function parseSource(
  source: Source,
  marks?: MarkCount,
): { document: Document; refuseRepeatedKeys?: () => void } {
  const isJson =
    /\.json(\.age)?$/i.test(source.file) || (!/\.ya?ml(\.age)?$/i.test(source.file) && /^\s*[[{]/.test(source.text));
  const format = isJson ? 'JSON' : 'YAML';
  const text = isJson ? source.text : source.text.replace(/\r(?!\n)/g, '\n');
  // A short file on its own cannot pass the limit, so an ordinary run counts nothing.
  if (marks || text.length > MOST_MARKS[format]) (marks ?? new MarkCount()).add(source.file, text, format);
  if (isJson) return parseJson(source);
  requireUtf8(source);
  return { document: parseYaml({ ...source, text }) };
}

/** For files that people write, where a repeated key is a mistake. */
export function parseWritten(source: Source, marks?: MarkCount): Document {
  const { document, refuseRepeatedKeys } = parseSource(source, marks);
  requireUtf8(source);
  refuseRepeatedKeys?.();
  return document;
}
