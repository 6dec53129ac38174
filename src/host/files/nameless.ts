// Files that take room on a filesystem but have no name there. Nobody else can open one, and it goes with the process.
import { closeSync, constants, fstatSync, openSync } from 'node:fs';
import { nameOf, parentOf } from '../../common/paths.ts';
import { querySync } from '../commands/query.ts';
import { hasGnuCp } from './cp.ts';
import { directCalls, type OpenFile } from './system-calls.ts';

const O_TMPFILE = 0o20000000 | constants.O_DIRECTORY;
/** A smaller file is copied sooner than ln starts. */
const SMALLEST_LINKED = 1024 * 1024;

/** What is needed of the `Disk`. */
interface Holder {
  holding<T>(verb: string, path: string, use: (address: string) => T): T;
}

/** By their paths in /proc. `directory` is where one was made, until it has been given a name there. */
const open = new Map<string, { fd: number; directory?: string }>();

export const isNameless = (path: string): boolean => open.has(path);

/** Returns the path by which this process reaches it. Throws if the filesystem cannot have such files. */
export function makeNameless(directory: string, disk: Holder): string {
  const writable = disk.holding('write in', directory, (address) =>
    openSync(address, O_TMPFILE | constants.O_WRONLY, 0o600),
  );
  try {
    // A program cannot be run while its file is open for writing.
    const fd = openSync(`/proc/self/fd/${writable}`, 'r');
    open.set(`/proc/self/fd/${fd}`, { fd, directory });
    return `/proc/self/fd/${fd}`;
  } finally {
    closeSync(writable);
  }
}

export function closeNameless(path: string): void {
  const file = open.get(path);
  if (file) closeSync(file.fd);
  open.delete(path);
}

export function openNameless(path: string, flags: number): OpenFile {
  const fd = openSync(path, flags);
  return { fd, stats: fstatSync(fd), calls: directCalls };
}

/**
 * Gives a large one a name in its own directory, so that it needs no room for a copy, and opens it for writing.
 * Undefined if it has to be copied. Node's link does not follow the path in /proc, so ln does it.
 */
export function nameInPlace(path: string, name: string, disk: Holder): OpenFile | undefined {
  const file = open.get(path);
  if (file?.directory !== parentOf(name) || fstatSync(file.fd).size < SMALLEST_LINKED) return undefined;
  // Its descriptor would not lead to the new name, which another cp needs.
  if (!hasGnuCp()) return undefined;
  file.directory = undefined;
  const argv = ['ln', '--logical', '--no-target-directory', '/proc/self/fd/3', `/proc/self/fd/4/${nameOf(name)}`];
  const { status } = disk.holding('write in', parentOf(name), (address) =>
    querySync(argv, [file.fd, Number(nameOf(address))]),
  );
  return status === 0 ? openNameless(path, constants.O_WRONLY) : undefined;
}
