import { statfsSync } from 'node:fs';
import { errorCode } from '../../common/problem.ts';

/** What even an empty file takes on disk. */
export const BLOCK = 4096;
/** The share of a filesystem that copies leave to others. */
const SPARED = 0.1;

export interface Space {
  bytes: number;
  inodes: number;
}

/** The space that a copy of this size takes, with its header. */
export function spaceFor(size: number): Space {
  return { bytes: (Math.ceil(size / BLOCK) + 1) * BLOCK, inodes: 2 };
}

/** How much more must be free on this filesystem before `wanted` can be taken without touching its last tenth. */
export function shortfall(directory: string, wanted: Space): Space {
  const { bsize, blocks, bfree, bavail, files, ffree } = statfsSync(directory);
  // As df counts: without the blocks that are reserved for root.
  const usable = blocks - bfree + bavail;
  // A filesystem that has no limit gives its size as 0.
  return {
    bytes: blocks === 0 ? 0 : wanted.bytes - (bavail - usable * SPARED) * bsize,
    inodes: files === 0 ? 0 : wanted.inodes - (ffree - files * SPARED),
  };
}

export function isOutOfRoom(error: unknown): boolean {
  return errorCode(error) === 'ENOSPC';
}

export function fitsIn(wanted: Space, room: Space = { bytes: 0, inodes: 0 }): boolean {
  return wanted.bytes <= room.bytes && wanted.inodes <= room.inodes;
}
