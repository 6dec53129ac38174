import type { Readable } from 'node:stream';
import type { ActivityListener } from '../../common/activity.ts';
import { isSecretByNature } from '../../common/secret-by-nature.ts';

const WINDOW_BYTES = 8192;
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what it looks for
const ESCAPES = /\x1b(\[[0-?]*[ -/]*[@-~]|\][^\x07\x1b]*(\x07|\x1b\\)|[ -/]*[0-~])/g;
const KEY_BEGINS = /BEGIN [A-Z\d ]*PRIVATE KEY|BEGIN OpenVPN Static key|PuTTY-User-Key-File/;
/** `db_password=x`, `the key is x`, `--token x` and `https://user:x@host`. */
const NAMED_SECRET =
  /(pass(word|wd|phrase)?|pwd?|secret|token|key|credential)s?(?![a-z]).{0,80}?([:=]|\bis\s)\s*\S|(password|passphrase|secret|token|bearer|--[\w-]{0,20}key)\s+\S|:\/\/[^\s/@]+@/i;

/** Tells of the last line that a command has ended. A part of one could hold a part of a secret, which nobody would know. */
export function followLatestLine(stream: Readable, tell: ActivityListener): void {
  let rest = Buffer.alloc(0);
  let isCut = false;
  let hasKeyBegun = false;
  stream.on('data', (chunk: Buffer) => {
    hasKeyBegun ||= KEY_BEGINS.test(rest.toString('latin1') + chunk.toString('latin1'));
    if (hasKeyBegun) return;
    isCut ||= rest.length + chunk.length > WINDOW_BYTES;
    const window = Buffer.concat([rest, chunk.subarray(-WINDOW_BYTES)]).subarray(-WINDOW_BYTES);
    const end = Math.max(window.lastIndexOf('\n'), window.lastIndexOf('\r')) + 1;
    rest = window.subarray(end);
    if (end === 0) return;
    const lines = window.toString('utf8', 0, end).split(/[\r\n]/);
    const latest = lines.slice(isCut ? 1 : 0).findLast((line) => withoutEscapes(line) !== '');
    isCut = false;
    const text = withoutEscapes(latest ?? '');
    if (text !== '' && !isSecretByNature('', text) && !NAMED_SECRET.test(text)) tell(text);
  });
}

function withoutEscapes(line: string): string {
  return line.replace(ESCAPES, '').trim();
}
