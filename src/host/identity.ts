import type { Entry } from './disk.ts';
import { isRoot } from './environment.ts';

export interface Identity {
  uid: number;
  gid: number;
  groups: number[];
}

export const READ = 4;
export const WRITE = 2;
export const ENTER = 1;

/** By the mode alone. */
export function mayAccess({ uid, groups }: Identity, entry: Entry, access: number): boolean {
  const shift = entry.uid === uid ? 6 : groups.includes(entry.gid) ? 3 : 0;
  return uid === 0 || ((entry.mode >> shift) & access) === access;
}

/**
 * Runs `work` with a user's rights. The switch reaches every thread, so `work` must be synchronous;
 * the agent does no file access in the background.
 */
export function withIdentity<T>({ uid, gid, groups }: Identity, work: () => T): T {
  if (!isRoot()) return work();
  const own = { gid: process.getegid?.() ?? 0, groups: process.getgroups?.() ?? [] };
  try {
    process.setgroups?.(groups);
    process.setegid?.(gid);
    process.seteuid?.(uid);
    return work();
  } finally {
    process.seteuid?.(0);
    process.setegid?.(own.gid);
    process.setgroups?.(own.groups);
  }
}
