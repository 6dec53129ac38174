// Ids as messages show them.
import type { Host } from '../host.ts';

export function ownerName(uid: number, { accounts }: Host): string {
  return accounts.localUserById(uid)?.name ?? String(uid);
}

export function groupName(gid: number, { accounts }: Host): string {
  return accounts.localGroupById(gid)?.name ?? String(gid);
}
