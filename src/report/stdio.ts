import { fstatSync, writeSync } from 'node:fs';
import { sleepSync } from '../common/clock.ts';
import { errorCode } from '../common/problem.ts';

export const STDOUT = 1;
export const STDERR = 2;
const lost = new Set<number>();

/** Synchronous, so that lines keep their order. A reader that went away ends the output, never the run. */
export function writeOut(fd: number, text: string): void {
  const bytes = Buffer.from(text);
  for (let done = 0; done < bytes.length && !lost.has(fd); ) {
    try {
      done += writeSync(fd, bytes, done);
    } catch (error) {
      if (errorCode(error) === 'EAGAIN') sleepSync(2);
      else lost.add(fd);
    }
  }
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
