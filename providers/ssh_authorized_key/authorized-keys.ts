// Reads authorized_keys lines as sshd does. Each keeps its text, so unedited ones come back byte for byte.
import { splitLines } from '../../src/common/lines.ts';
import { decodeKey, type PublicKey } from './key-blob.ts';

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

const FLAG =
  /^(restrict|cert-authority|(no-)?(port-forwarding|agent-forwarding|x11-forwarding|touch-required|verify-required|pty|user-rc))$/i;
const VALUES = new Map([
  ['command', /^/],
  ['from', /^/],
  ['principals', /^/],
  ['expiry-time', /^\d{8}(\d{4}(\d\d)?)?(z|utc)?$/i],
  ['environment', /^\w+=/],
  ['permitopen', /^(\[.+\]|[^:/]+)[:/](\*|[\w-]+)$/],
  ['permitlisten', /^((\[.+\]|[^:/]+)[:/])?(\*|[\w-]+)$/],
  ['tunnel', /^(\d+|any)$/i],
]);
const ONLY_ONCE = ['command', 'from', 'principals'];

export function parseAuthorizedKeys(text: string): KeyLine[] {
  return splitLines(text).map(parseKeyLine);
}

export function parseKeyLine(text: string): KeyLine {
  // sshd's line ends at a NUL, as C strings do.
  const body = text.slice(text.search(/[^ \t]|$/), text.search(/[\0\n]|$/));
  if (/^(#|\r?$)/.test(body) && !/^[ \t]*\0/.test(text))
    return { text, inert: true, options: '', comment: '', spelling: '' };
  // A bare key is tried first, and then one field of options is skipped.
  const bare = readKey(text, '', body);
  const optionsEnd = bare ? undefined : unquotedIndex(body, ' \t', 0);
  const read = optionsEnd === undefined ? bare : readKey(text, body.slice(0, optionsEnd), body.slice(optionsEnd));
  return read ?? { text, inert: false, options: '', comment: '', spelling: '' };
}

function readKey(text: string, options: string, rest: string): KeyLine | undefined {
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

/** The first of `stops` outside double quotes, or the end. Undefined if a quote is left open. Only `\"` is an escape. */
function unquotedIndex(text: string, stops: string, start: number): number | undefined {
  let quoted = false;
  for (let at = start; at < text.length; at++) {
    const character = text.charAt(at);
    if (character === '\\' && text[at + 1] === '"') at++;
    else if (character === '"') quoted = !quoted;
    else if (!quoted && stops.includes(character)) return at;
  }
  return quoted ? undefined : text.length;
}

export function splitKeyOptions(options: string): string[] {
  const items: string[] = [];
  for (let start = 0; start < options.length; ) {
    const end = unquotedIndex(options, ',', start) ?? options.length;
    if (end > start) items.push(options.slice(start, end));
    start = end + 1;
  }
  return items;
}

/** Why sshd would pass over a line with these options, if it would. */
export function faultInOptions(options: string): string | undefined {
  if (unquotedIndex(options, ' \t', 0) !== options.length)
    return 'its options have an open quote, or a space outside quotes';
  const seen = new Set<string>();
  for (const option of splitKeyOptions(options)) {
    if (FLAG.test(option)) continue;
    const name = option.split('=', 1).join().toLowerCase();
    const allowed = VALUES.get(name);
    if (!allowed) return `sshd has no key option '${name.slice(0, 40)}'`;
    const quoted = option.slice(name.length + 1);
    const value = quoted.slice(1, -1);
    const isQuoted = /^".*"$/s.test(quoted) && !value.replaceAll('\\"', '').includes('"');
    if (!isQuoted) return `the option '${name}' needs its value in double quotes`;
    if (!allowed.test(value)) return `the option '${name}' has a value that sshd refuses`;
    if (seen.has(name) && ONLY_ONCE.includes(name)) return `the option '${name}' may be given only once`;
    seen.add(name);
  }
  return undefined;
}
