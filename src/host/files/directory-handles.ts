// Node has no openat. A directory is opened one component at a time, following no link, and its
// entries are then addressed as /proc/self/fd/N/name. A link swapped in later cannot redirect that,
// and no path handed to the kernel grows with depth.

import { constants } from 'node:fs';
import { hasRawBytes, textToBytes } from '../../common/bytes.ts';
import { childOf, componentsOf, isWithin, nameOf, parentOf } from '../../common/paths.ts';
import { Failure } from '../../common/problem.ts';
import type { Address, SystemCalls } from './system-calls.ts';

export const O_PATH = 0o10000000;
const DIRECTORY_FLAGS = O_PATH | constants.O_DIRECTORY | constants.O_NOFOLLOW;
/** Only the deepest levels, and one in every so many above them, stay open. */
const OPEN_LEVELS = 64;
/** A longer path goes through a descriptor. The limit is in characters, well within the kernel's 4,096 bytes. */
const LONGEST_PLAIN_PATH = 1000;

/** Who makes the calls on a path, and how it is named to them. */
export interface Route {
  calls: SystemCalls;
  handles: DirectoryHandles;
}

interface Handle {
  path: string;
  depth: number;
  /** Undefined where only root can change anything on the way, so that the plain path is as safe, and quicker. */
  fd: number | undefined;
}

const ROOT: Handle = { path: '/', depth: 0, fd: undefined };

export class DirectoryHandles {
  private readonly chain: Handle[] = [];
  private readonly rootControlled = new Set<string>();

  constructor(private readonly calls: SystemCalls) {}

  /** How to name this real path to the kernel. Valid until the next call for another directory. */
  addressOf(path: string): Address {
    const directory = parentOf(path);
    const name = nameOf(path) || '.';
    const fd = this.rootControlled.has(directory) ? undefined : this.handle(directory).fd;
    return kernelPath(fd === undefined ? path : `/proc/self/fd/${fd}/${name}`);
  }

  /** Closes and forgets all directories: an open one keeps its filesystem busy, and any may have a new owner by now. */
  release(): void {
    while (this.chain.length > 0) this.close(this.chain.pop());
    this.rootControlled.clear();
  }

  /** Call when the entry at this path is about to be removed, given away or opened to others. */
  distrust(path: string): void {
    if (this.rootControlled.has(path)) this.rootControlled.clear();
  }

  private handle(directory: string): Handle {
    let top = this.chain.at(-1);
    if (top?.path === directory) return top;
    while (top && !isWithin(directory, top.path)) {
      this.close(this.chain.pop());
      top = this.chain.at(-1);
    }
    top ??= ROOT;
    for (const name of componentsOf(directory.slice(top.path.length))) top = this.enter(top, name);
    return top;
  }

  private enter(parent: Handle, name: string): Handle {
    const path = childOf(parent.path, name);
    const address = kernelPath(parent.fd === undefined ? path : `/proc/self/fd/${parent.fd}/${name}`);
    if (
      parent.fd === undefined &&
      path.length < LONGEST_PLAIN_PATH &&
      (this.rootControlled.has(path) || this.isRootControlled(address))
    ) {
      this.rootControlled.add(path);
      return { path, depth: parent.depth + 1, fd: undefined };
    }
    const handle = { path, depth: parent.depth + 1, fd: this.calls.open(address, DIRECTORY_FLAGS) };
    this.chain.push(handle);
    const distant = this.chain.at(-OPEN_LEVELS);
    if (distant && distant.depth % OPEN_LEVELS !== 0) this.close(this.chain.splice(-OPEN_LEVELS, 1)[0]);
    return handle;
  }

  private close(handle: Handle | undefined): void {
    if (handle?.fd !== undefined) this.calls.close(handle.fd);
  }

  private isRootControlled(address: Address): boolean {
    try {
      const status = this.calls.lstat(address);
      return status?.uid === 0 && (status.mode & (constants.S_IFMT | 0o022)) === constants.S_IFDIR;
    } catch (error) {
      if (error instanceof Failure) throw error;
      // Opening the directory gives the error to report.
      return false;
    }
  }
}

export function kernelPath(path: string): Address {
  return hasRawBytes(path) ? textToBytes(path) : path;
}
