// Only `cp` can carry an ACL, and one for each file would be most of a large undo. So one duplicates many copies.
import { rmSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { copyWithAttributes } from '../../host/files/cp.ts';
import { makePrivateDirectory } from '../../host/files/own-files.ts';
import { fitsIn, shortfall, spaceFor } from './room.ts';

const BATCH_FILES = 256;
/** Fewer files are not worth a directory. */
const FEWEST_FILES = 4;
const LARGEST_BYTES = 256 * 1024;

export interface Wanted {
  /** The file in the store. */
  stored: string;
  size: number;
}

/** Duplicates of the copies that an undo is about to put back. Nothing is made until one is asked for. */
export class Duplicates {
  private readonly directory: string;
  private readonly untried: Wanted[];
  private ready = new Set<string>();

  /** `wanted` is in the order of the undo. */
  constructor(
    private readonly stateDirectory: string,
    wanted: readonly Wanted[],
  ) {
    this.directory = resolve(stateDirectory, 'duplicates');
    this.untried = wanted.filter(({ size }) => size <= LARGEST_BYTES);
  }

  /** A file with the content, owner, ACL and attributes of this copy, for the caller to move away. Given only once. */
  take(stored: string): string | undefined {
    if (!this.ready.has(stored)) {
      const start = this.untried.findIndex((each) => each.stored === stored);
      if (start >= 0) this.make(this.untried.splice(start, BATCH_FILES));
    }
    return this.ready.delete(stored) ? join(this.directory, basename(stored)) : undefined;
  }

  /** Also removes what a killed undo left. */
  clear(): void {
    this.ready.clear();
    try {
      rmSync(this.directory, { recursive: true, force: true });
    } catch {
      // The directory is private, and the next undo tries again.
    }
  }

  private make(batch: readonly Wanted[]): void {
    this.clear();
    const files = batch.map(({ stored }) => stored);
    try {
      if (batch.length < FEWEST_FILES || !this.hasRoomFor(batch)) return;
      makePrivateDirectory(this.directory);
      if (copyWithAttributes(files, this.directory)) this.ready = new Set(files);
    } catch {
      // Each file is then written by itself, which reports what is wrong.
    }
    if (this.ready.size === 0) this.clear();
  }

  private hasRoomFor(batch: readonly Wanted[]): boolean {
    const total = { bytes: 0, inodes: 0 };
    for (const { bytes, inodes } of batch.map(({ size }) => spaceFor(size))) {
      total.bytes += bytes;
      total.inodes += inodes;
    }
    return fitsIn(shortfall(this.stateDirectory, total));
  }
}
