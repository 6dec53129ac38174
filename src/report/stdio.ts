import { constants, fstatSync, openSync, writeSync } from 'node:fs';
import { elapsed, sleepSync } from '../common/clock.ts';
import { errorCode, type Problem, reasonOf } from '../common/problem.ts';

export const STDOUT = 1;
export const STDERR = 2;
/** The streams whose last write was cut short within a line. */
const cutShort = new Set<number>();
let obstacle: unknown;
const STALL_MS = 5000;
/** By stream, a descriptor of it that does not block. Set only where a stalled reader must not hold the run. */
const impatient = new Map<number, number>();
const stalled = new Set<number>();

/** Sends both streams to `fd`, which must not block. Gives the function that ends the diversion. */
export function divertOutput(fd: number): () => void {
  const before = new Map(impatient);
  for (const stream of [STDOUT, STDERR]) impatient.set(stream, fd);
  return () => {
    impatient.clear();
    for (const [stream, own] of before) impatient.set(stream, own);
  };
}

/** From here on, output is dropped while its reader takes none, as in a session that has been cut off. */
export function dropStalledOutput(): void {
  for (const fd of [STDOUT, STDERR].filter((each) => !impatient.has(each))) {
    try {
      const flags = constants.O_WRONLY | constants.O_NONBLOCK | constants.O_NOCTTY;
      if (fstatSync(fd).isFIFO() || isTerminal(fd)) impatient.set(fd, openSync(`/proc/self/fd/${fd}`, flags));
    } catch {
      // A pipe that has no reader cannot be opened, and blocks nothing.
    }
  }
}

/**
 * Synchronous, so that lines keep their order. What cannot be written is dropped, and never stops the work in hand.
 * A reader that has gone away, as `head` does, wanted no more, so that is no failure.
 */
export function writeOut(fd: number, text: string): void {
  const bytes = Buffer.from(cutShort.has(fd) ? `\n${text}` : text);
  let waitingSince: number | undefined;
  for (let done = 0; done < bytes.length; ) {
    try {
      done += writeSync(impatient.get(fd) ?? fd, bytes, done);
      waitingSince = undefined;
      stalled.delete(fd);
    } catch (error) {
      if (errorCode(error) === 'EAGAIN') {
        waitingSince ??= elapsed();
        if (impatient.has(fd) && elapsed() - waitingSince > STALL_MS) stalled.add(fd);
        if (!stalled.has(fd)) {
          sleepSync(2);
          continue;
        }
      }
      if (errorCode(error) !== 'EPIPE') obstacle ??= stalled.has(fd) ? 'its reader has stopped reading' : error;
      if (done > 0) cutShort.add(fd);
      return;
    }
  }
  cutShort.delete(fd);
}

export function loseOutput(error: unknown): void {
  obstacle ??= error;
}

/** The error to report if output has been dropped since the last call. */
export function takeLostOutput(): Problem | undefined {
  const lost = obstacle;
  obstacle = undefined;
  return lost ? { severity: 'error', message: `cannot write the output: ${reasonOf(lost)}` } : undefined;
}

export function print(text: string): void {
  writeOut(STDOUT, `${text}\n`);
}

export function isTerminal(fd: number): boolean {
  try {
    const stats = fstatSync(fd);
    // Loading tty takes milliseconds, so /dev/null and its kin (major 1) are ruled out first.
    return (
      stats.isCharacterDevice() &&
      stats.rdev >> 8 !== 1 &&
      (require('node:tty') as typeof import('node:tty')).isatty(fd)
    );
  } catch {
    return false;
  }
}

// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what it looks for
const UNPRINTABLE = /[\x00-\x08\x0a-\x1f\x7f-\x9f\udc80-\udcff]/gu;

/** These cannot be seen, pass for a space, end a line for some readers, or turn text around. */
const INVISIBLE =
  /[\xa0\xad\u061c\u115f\u1160\u180e\u2000-\u200b\u200e\u200f\u2028-\u202f\u205f-\u206f\u3164\ufeff\uffa0\ufff9-\ufffb\u{e0000}-\u{e007f}]/gu;
/** Emoji and some scripts need these, but ASCII never does. */
const STRAY_JOINER = /(?<=^|[\t -~])(?:\u034f|\u200c|\u200d|[\ufe00-\ufe0e])/g;

function escaped(character: string): string {
  const digits = (character.codePointAt(0) as number).toString(16).padStart(4, '0');
  return digits.length > 4 ? `\\u{${digits}}` : `\\u${digits}`;
}

/** File names and key comments are other people's text: they must not forge lines or drive the terminal. */
export function printable(text: string): string {
  if (!/[^ -~]/.test(text)) return text;
  const visible = text.replace(INVISIBLE, escaped).replace(STRAY_JOINER, escaped);
  return visible.replace(UNPRINTABLE, (found) =>
    found === '\n' ? '\\n' : `\\x${(found.charCodeAt(0) & 0xff).toString(16).padStart(2, '0')}`,
  );
}
