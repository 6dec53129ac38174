import type { Document } from './document.ts';
import { parseJson } from './json.ts';
import { requireUtf8, type Source } from './source.ts';
import { parseYaml } from './yaml/index.ts';

/** By extension; without a telling one, by the first character. */
export function parseSource(source: Source): { document: Document; refuseRepeatedKeys?: () => void } {
  const isJson = /\.json$/i.test(source.file) || (!/\.ya?ml$/i.test(source.file) && /^\s*[[{]/.test(source.text));
  if (isJson) return parseJson(source);
  requireUtf8(source);
  return { document: parseYaml({ ...source, text: source.text.replace(/\r(?!\n)/g, '\n') }) };
}

/** For files that people write, where a repeated key is a mistake. */
export function parseWritten(source: Source): Document {
  const { document, refuseRepeatedKeys } = parseSource(source);
  requireUtf8(source);
  refuseRepeatedKeys?.();
  return document;
}
