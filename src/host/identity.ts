import { isRoot } from './environment.ts';

export interface Identity {
  uid: number;
  gid: number;
  groups: number[];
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
