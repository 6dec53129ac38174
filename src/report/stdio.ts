import { fstatSync, writeSync } from 'node:fs';
import { sleepSync } from '../common/clock.ts';
import { errorCode, type Problem, reasonOf } from '../common/problem.ts';

export const STDOUT = 1;
export const STDERR = 2;
/** The streams whose last write was cut short within a line. */
const cutShort = new Set<number>();
let obstacle: unknown;

/**
 * Synchronous, so that lines keep their order. What cannot be written is dropped, and never stops the work in hand.
 * A reader that has gone away, as `head` does, wanted no more, so that is no failure.
 */
export function writeOut(fd: number, text: string): void {
  const bytes = Buffer.from(cutShort.has(fd) ? `\n${text}` : text);
  for (let done = 0; done < bytes.length; ) {
    try {
      done += writeSync(fd, bytes, done);
    } catch (error) {
      if (errorCode(error) === 'EAGAIN') {
        sleepSync(2);
        continue;
      }
      if (errorCode(error) !== 'EPIPE') obstacle ??= error;
      if (done > 0) cutShort.add(fd);
      return;
    }
  }
  cutShort.delete(fd);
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

/** File names and key comments are other people's text: they must not forge lines or drive the terminal. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (found) =>
    found === '\n' ? '\\n' : `\\x${(found.charCodeAt(0) & 0xff).toString(16).padStart(2, '0')}`,
  );
}
