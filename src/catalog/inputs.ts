// Which files a catalog was made from, for whoever wants to load it again when one changes.
import { type Stats, statSync } from 'node:fs';
import { resolve } from 'node:path';

export interface Input {
  /** The file or directory need not exist. */
  path: string;
  /** For a directory that was searched: how deep, and how the names that count end. */
  search?: { isDeep: boolean; suffix: string };
  /** From just before it was read. */
  stamp: string;
}

let noted: Input[] | undefined;

export function stampOf(stats?: Pick<Stats, 'dev' | 'ino' | 'size' | 'ctimeMs'>): string {
  return stats ? `${stats.dev} ${stats.ino} ${stats.size} ${stats.ctimeMs}` : 'unreadable';
}

function inputStamp(path: string): string {
  try {
    return stampOf(statSync(path));
  } catch {
    return stampOf();
  }
}

export function noteInput(path: string, search?: Input['search']): void {
  noted?.push({ path: resolve(path), search, stamp: inputStamp(path) });
}

/** Adds to `inputs` what `load` looks at before it returns. Loading is synchronous, so nothing else can get in. */
export function notingInputs<T>(inputs: Input[], load: () => T): T {
  noted = inputs;
  try {
    return load();
  } finally {
    noted = undefined;
  }
}

export function hasChanged({ path, stamp }: Input): boolean {
  return inputStamp(path) !== stamp;
}

/** Changed in place. One that was replaced by another file was whole when it was read. */
export function wasRewritten({ path, stamp }: Input): boolean {
  const now = inputStamp(path);
  return now !== stamp && now.split(' ', 2).join() === stamp.split(' ', 2).join();
}
