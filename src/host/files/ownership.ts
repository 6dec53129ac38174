import type { Attributes } from '../actions.ts';
import type { Entry } from './disk.ts';

const SETUID_AND_SETGID = 0o6000;

export function changesOwner({ uid, gid }: Attributes, current: Pick<Entry, 'uid' | 'gid'>): boolean {
  return (uid ?? current.uid) !== current.uid || (gid ?? current.gid) !== current.gid;
}

/** An entry's mode under another owner or group. What a user's program may do must not become what root's may. */
export function modeUnder(owner: Attributes, entry: Entry): number {
  return entry.kind !== 'directory' && changesOwner(owner, entry) ? entry.mode & ~SETUID_AND_SETGID : entry.mode;
}
