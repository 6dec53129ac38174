// The one way in which a file is replaced, a managed one or the agent's own: readers see the old or the new, whole.

import { constants } from 'node:fs';
import { errorCode } from '../../common/problem.ts';
import type { OpenFile } from './disk.ts';
import { type Address, entryKindOf, type SystemCalls } from './system-calls.ts';

const { O_WRONLY, O_CREAT, O_EXCL, O_NOFOLLOW, O_RDONLY, O_DIRECTORY } = constants;

/** Gives `use` the calls to make on a path, and the path's name for them. */
export type Access = <T>(path: string, use: (address: Address, calls: SystemCalls) => T) => T;

export interface StageOptions {
  mode?: number;
  /** Whether the write must survive a power cut, and not only a kill. */
  durable?: boolean;
}

function removeLeftover(address: Address, calls: SystemCalls): void {
  const leftover = calls.lstat(address);
  if (leftover) calls[entryKindOf(leftover) === 'directory' ? 'rmdir' : 'unlink'](address);
}

/** Staging, renaming and syncing are separate, so that a caller can check the staged file and sync many at once. */
export class AtomicWriter {
  constructor(private readonly access: Access) {}

  /** Makes an entry at `temporary`, in place of whatever a killed run left there. */
  create<T>(temporary: string, make: (address: Address, calls: SystemCalls) => T): T {
    return this.access(temporary, (address, calls) => {
      try {
        return make(address, calls);
      } catch (error) {
        if (errorCode(error) !== 'EEXIST') throw error;
        removeLeftover(address, calls);
        return make(address, calls);
      }
    });
  }

  createEmpty(temporary: string, mode = 0o600): OpenFile {
    return this.create(temporary, (address, calls) => {
      const fd = calls.open(address, O_WRONLY | O_CREAT | O_EXCL, mode);
      return { fd, stats: calls.fstat(fd), calls };
    });
  }

  /** Writes the complete new file, or leaves none. Returns its inode. */
  stage(temporary: string, fill: (file: OpenFile) => void, { mode, durable = true }: StageOptions = {}): number {
    return this.complete(temporary, this.createEmpty(temporary, mode), fill, durable);
  }

  /** Like `stage`, for a file that is open at `temporary` already. */
  complete(temporary: string, file: OpenFile, fill: (file: OpenFile) => void, durable = true): number {
    try {
      fill(file);
      if (durable) file.calls.fsync(file.fd);
      return file.stats.ino;
    } catch (error) {
      this.discard(temporary);
      throw error;
    } finally {
      file.calls.close(file.fd);
    }
  }

  /** `check` may throw to keep the old file. */
  commit(temporary: string, path: string, check: () => void): void {
    try {
      check();
      this.access(temporary, (from) => this.access(path, (to, calls) => calls.rename(from, to)));
    } catch (error) {
      this.discard(temporary);
      throw error;
    }
  }

  discard(temporary: string): void {
    try {
      this.access(temporary, removeLeftover);
    } catch {
      // Already gone, or out of reach; the next write in that directory clears it.
    }
  }

  /** Makes the renames in a directory survive a power cut. */
  syncDirectory(directory: string): void {
    this.access(directory, (address, calls) => {
      const fd = calls.open(address, O_RDONLY | O_DIRECTORY | O_NOFOLLOW);
      try {
        calls.fsync(fd);
      } finally {
        calls.close(fd);
      }
    });
  }
}
