// Resources as the text of a written catalog that means exactly them.
import { isMapping } from '../../common/collections.ts';
import { yamlLibrary } from '../../common/yaml.ts';
import type { Declaration } from '../declaration.ts';
import { encodeRichData } from '../rich-data.ts';

export type Format = 'json' | 'yaml';

function asWritten(value: unknown): unknown {
  if (typeof value === 'string') return value.split('${{').join('$${{');
  if (Buffer.isBuffer(value)) return encodeRichData(value);
  if (Array.isArray(value)) return value.map(asWritten);
  if (!isMapping(value)) return value;
  const given = Object.entries(value).filter(([, member]) => member !== undefined);
  return Object.fromEntries(given.map(([key, member]) => [key, asWritten(member)]));
}

export function formatWritten(resources: Pick<Declaration, 'type' | 'title' | 'parameters'>[], format: Format): string {
  const catalog = asWritten({ resources });
  if (format === 'json') return JSON.stringify(catalog, undefined, 2);
  // Text at the very end may have blank lines of its own.
  return yamlLibrary().dump(catalog, { lineWidth: -1 }).replace(/\n$/, '');
}
