import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { bytesToText, hasRawBytes, MIB } from '../common/bytes.ts';
import { sleepSync } from '../common/clock.ts';
import { errorCode, Failure, reasonOf } from '../common/problem.ts';
import { noteInput } from './inputs.ts';
import { LIMITS } from './limits.ts';

const LINES_SEARCHED = 10_000_000;
const STDIN = '-';
const BYTE_ORDER_MARKS: Record<string, string> = { fffe: 'utf-16le', feff: 'utf-16be' };

/** Puppet's log lines, coloured or not, which land in the file when its output is redirected. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: terminal colours begin with ESC
const LOG_LINES = /^(?:\s*(?:\x1b\[[\d;]*m)*(?:Notice|Info|Warning|Debug):.*\r?\n(?: +\(.*\r?\n)*)+(?:\x1b\[[\d;]*m)*/;

export interface Source {
  /** The file's name in messages. */
  file: string;
  text: string;
  /** Changes whenever the file does. Undefined for a pipe. */
  stamp?: string;
  /** No message may quote a line of it. */
  isSecret?: boolean;
  /** Every value in it is secret. */
  isDecrypted?: boolean;
}

export class EmptyFile extends Failure {}

export function readSource(path: string): Source {
  const file = path === STDIN ? '<stdin>' : path;
  if (path !== STDIN) noteInput(path);
  const { bytes, stamp } = readBytes(path, file);
  return sourceOf(file, bytes, stamp);
}

export function sourceOf(file: string, bytes: Buffer, stamp?: string): Source {
  // Blanked rather than cut, so that line numbers stay true.
  const text = decodeFile(bytes, file).replace(LOG_LINES, (lines) => lines.replace(/[^\n]/g, ''));
  if (!/\S/.test(text)) throw new EmptyFile('the file is empty', { location: { file } });
  return { file, text, stamp };
}

export function readBytes(path: string, file: string): { bytes: Buffer; stamp?: string } {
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

function decodeFile(bytes: Buffer, file: string): string {
  const encoding = BYTE_ORDER_MARKS[bytes.toString('hex', 0, 2)];
  try {
    // TextDecoder would lose the bytes in Puppet's strings that are not UTF-8.
    return (encoding ? new TextDecoder(encoding, { fatal: true }).decode(bytes) : bytesToText(bytes)).replace(
      /^\ufeff+/,
      '',
    );
  } catch {
    throw new Failure('the file is not valid UTF-16', { location: { file }, hint: 'save it as UTF-8' });
  }
}

/** Refuses bytes that are not UTF-8. Only the strings of Puppet's own catalogs may hold those. */
export function requireUtf8({ file, text }: Source): void {
  if (!hasRawBytes(text)) return;
  const line = text.split('\n', LINES_SEARCHED).findIndex(hasRawBytes) + 1 || undefined;
  throw new Failure('this line is not valid UTF-8', { location: { file, line }, hint: 'save it as UTF-8' });
}
