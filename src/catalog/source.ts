import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { bytesToText, hasRawBytes, MIB } from '../common/bytes.ts';
import { sleepSync } from '../common/clock.ts';
import { requireRoom } from '../common/memory.ts';
import { errorCode, Failure, reasonOf } from '../common/problem.ts';
import { LIMITS } from './declaration.ts';
import { noteInput } from './inputs.ts';

const STDIN = '-';

/** Puppet's log lines, coloured or not, which land in the file when its output is redirected. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: terminal colours begin with ESC
const LOG_LINES = /^(?:\s*(?:\x1b\[[\d;]*m)*(?:Notice|Info|Warning|Debug):.*\r?\n(?: +\(.*\r?\n)*)+(?:\x1b\[[\d;]*m)*/;

export interface Source {
  /** As messages name it. */
  file: string;
  text: string;
  /** Changes whenever the file does. Undefined for a pipe. */
  stamp?: string;
  /** No message may quote a line of it. */
  isSecret?: boolean;
}

export class EmptyFile extends Failure {}

export function readSource(path: string): Source {
  const file = path === STDIN ? '<stdin>' : path;
  if (path !== STDIN) noteInput(path);
  const { bytes, stamp } = readBytes(path, file);
  requireRoom(bytes.length, file);
  // Blanked rather than cut, so that line numbers stay true.
  const text = decode(bytes, file).replace(LOG_LINES, (lines) => lines.replace(/[^\n]/g, ''));
  if (!/\S/.test(text)) throw new EmptyFile('the file is empty', { location: { file } });
  return { file, text, stamp };
}

function readBytes(path: string, file: string): { bytes: Buffer; stamp?: string } {
  const tooLarge = (): Failure =>
    new Failure(`the catalog is larger than the limit of ${LIMITS.bytes / MIB} MiB`, { location: { file } });
  let fd: number | undefined;
  try {
    fd = path === STDIN ? 0 : openSync(path, 'r');
    const stats = fstatSync(fd);
    const { size } = stats;
    const stamp = stats.isFile() ? `${stats.dev} ${stats.ino} ${size} ${stats.ctimeMs}` : undefined;
    if (size > LIMITS.bytes) throw tooLarge();
    let buffer = Buffer.allocUnsafe(Math.max(size + 1, 64 * 1024));
    for (let length = 0; ; ) {
      if (length === buffer.length) buffer = Buffer.concat([buffer], Math.min(length * 2, LIMITS.bytes + 1));
      const count = readWaiting(fd, buffer, length);
      if (count === 0) return { bytes: buffer.subarray(0, length), stamp };
      length += count;
      if (length > LIMITS.bytes) throw tooLarge();
    }
  } catch (error) {
    if (error instanceof Failure) throw error;
    throw new Failure(`cannot read it: ${reasonOf(error)}`, { location: { file } });
  } finally {
    if (fd) closeSync(fd);
  }
}

/** The pipe on stdin may have been left non-blocking by whoever made it. */
function readWaiting(fd: number, buffer: Buffer, offset: number): number {
  for (;;) {
    try {
      return readSync(fd, buffer, offset, buffer.length - offset, null);
    } catch (error) {
      if (errorCode(error) !== 'EAGAIN') throw error;
      sleepSync(5);
    }
  }
}

function decode(bytes: Buffer, file: string): string {
  const [first, second, third, fourth] = bytes;
  const refuse = (message: string): Failure => new Failure(message, { location: { file }, hint: 'save it as UTF-8' });
  if (first === 0x1f && second === 0x8b) throw new Failure('the file is compressed with gzip', { location: { file } });
  if ((first === 0 && second === 0) || (third === 0 && fourth === 0)) throw refuse('the file is UTF-32 or binary');
  // Without a byte-order mark, UTF-16 shows in the zero half of the first character, which is ASCII.
  const littleEndian = (first === 0xff && second === 0xfe) || second === 0;
  if (littleEndian || (first === 0xfe && second === 0xff) || first === 0) {
    if (bytes.length % 2 !== 0) throw refuse('the file is UTF-16, but ends in half a character');
    return (littleEndian ? bytes : Buffer.from(bytes).swap16()).toString('utf16le').replace(/^\ufeff+/, '');
  }
  return bytesToText(bytes.subarray(first === 0xef && second === 0xbb && third === 0xbf ? 3 : 0));
}

/** For all but Puppet's own catalogs, whose strings may hold any bytes. */
export function requireUtf8({ file, text }: Source): void {
  if (!hasRawBytes(text)) return;
  const line = text.split('\n').findIndex(hasRawBytes) + 1;
  throw new Failure('this line is not valid UTF-8', { location: { file, line }, hint: 'save it as UTF-8' });
}
