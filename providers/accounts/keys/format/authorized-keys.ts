// Reads authorized_keys lines as sshd does. Each keeps its text, so unedited ones come back byte for byte.

import { splitLines } from '../../../../src/sdk/index.ts';
import { decodeKey, faultInKey, type PublicKey } from '../../../shared/ssh/key-blob.ts';
import { parseKeyOptions, unquotedIndex } from './key-options.ts';

export interface KeyLine {
  text: string;
  /** Blank, or a comment. */
  inert: boolean;
  /** Undefined if no key can be read. A newer sshd might still find one, so such a line is not harmless. */
  key?: PublicKey;
  options: string;
  comment: string;
  /** Its fields, single-spaced: equal for two lines that differ only in blanks. */
  spelling: string;
}

export function parseAuthorizedKeys(text: string): KeyLine[] {
  return splitLines(text).map(parseKeyLine);
}

export function parseKeyLine(text: string): KeyLine {
  // sshd's line ends at a NUL, as C strings do.
  const body = text.slice(text.search(/[^ \t]|$/), text.search(/[\0\n]|$/));
  if (/^(#|\r?$)/.test(body) && !/^[ \t]*\0/.test(text))
    return { text, inert: true, options: '', comment: '', spelling: '' };
  // A bare key is tried first, and then one field of options is skipped.
  const bare = parseKeyFields(text, '', body);
  const optionsEnd = bare ? undefined : unquotedIndex(body, ' \t', 0);
  const read =
    optionsEnd === undefined ? bare : parseKeyFields(text, body.slice(0, optionsEnd), body.slice(optionsEnd));
  return read ?? { text, inert: false, options: '', comment: '', spelling: '' };
}

function parseKeyFields(text: string, options: string, rest: string): KeyLine | undefined {
  const [found = '', type = '', base64 = ''] = /^[ \t]*([^ \t]+)[ \t]+([^ \t]+)/.exec(rest) ?? [];
  const key = decodeKey(type, base64);
  if (!key) return undefined;
  const comment = rest.slice(found.length).trim();
  return {
    text,
    inert: false,
    key,
    options,
    comment,
    spelling: formatKeyLine(options, type, base64.trimEnd(), comment),
  };
}

export function formatKeyLine(options: string, type: string, base64: string, comment: string): string {
  return [options, type, base64, comment].filter(Boolean).join(' ');
}

export type Line = Pick<KeyLine, 'key' | 'options'>;

/** Why no sshd on any host would accept this line, if so. */
export function faultInLine({ key, options }: Line): string | undefined {
  return key ? (faultInKey(key) ?? parseKeyOptions(options).fault) : 'no key can be read from this line';
}
