import { type Identity, isRoot, ownIdentity } from '../own-process.ts';

export type { Identity };

export const READ = 4;
export const WRITE = 2;
export const ENTER = 1;

/** By the mode alone. */
export function mayAccess(
  { uid, groups }: Identity,
  entry: { uid: number; gid: number; mode: number },
  access: number,
): boolean {
  const shift = entry.uid === uid ? 6 : groups.includes(entry.gid) ? 3 : 0;
  return uid === 0 || ((entry.mode >> shift) & access) === access;
}

let assumed: { user: Identity; own: Identity } | undefined;

/** The user whose rights are in use, inside `withIdentity`. */
export function assumedIdentity(): Identity | undefined {
  return assumed?.user;
}

function switchTo({ uid, gid, groups }: Identity): void {
  if (!isRoot()) process.seteuid?.(0);
  process.setgroups?.(groups);
  process.setegid?.(gid);
  if (uid !== 0) process.seteuid?.(uid);
}

/**
 * Runs `work` with a user's rights. The switch reaches every thread, so `work` must be synchronous;
 * the agent does no file access in the background.
 */
export function withIdentity<T>(user: Identity, work: () => T): T {
  if (!isRoot()) return work();
  const outer = assumed;
  const own = ownIdentity();
  try {
    switchTo(user);
    assumed = { user, own };
    return work();
  } finally {
    assumed = outer;
    switchTo(own);
  }
}

/** Steps out of `withIdentity` for the length of `work`. */
export function withOwnIdentity<T>(work: () => T): T {
  if (!assumed) return work();
  const outer = assumed;
  switchTo(outer.own);
  assumed = undefined;
  try {
    return work();
  } finally {
    assumed = outer;
    switchTo(outer.user);
  }
}
