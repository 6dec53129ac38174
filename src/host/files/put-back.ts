// What a write or a mkdir does in addition when it puts back an entry of the backup store.
import { constants } from 'node:fs';
import { errorCode } from '../../common/problem.ts';
import { withOwnIdentity } from '../accounts/identity.ts';
import type { MakeDirectory, Original, WriteFile } from '../actions.ts';
import { relabelOpen } from '../selinux/disk-labels.ts';
import type { Disk } from './disk.ts';
import { type OpenEntry, openDirectory, transferExtendedAttributes } from './extended-attributes.ts';
import { directCalls, OPEN_SAFELY, type SystemCalls } from './system-calls.ts';

function withStored(stored: string, calls: SystemCalls, use: (entry: OpenEntry) => void): void {
  withOwnIdentity(() => {
    const fd = calls.open(stored, constants.O_RDONLY | OPEN_SAFELY);
    try {
      use({ fd, calls });
    } finally {
      calls.close(fd);
    }
  });
}

/** The stored entry whose ACL the new one is to get. Only root can read it, and a user's file server may refuse root. */
export function storedModelFor({ path, as, original }: WriteFile | MakeDirectory, disk: Disk): string | undefined {
  return original?.hasAttributes && !(as && disk.mounts.mayHang(path)) ? original.stored : undefined;
}

/** Gives an entry the ACL and extended attributes of its stored copy. Set the mode afterwards. */
export function giveStoredAttributes(stored: string, to: OpenEntry, path: string): void {
  withStored(stored, to.calls, (from) => transferExtendedAttributes(from, to, path));
}

export function giveStoredAttributesToDirectory(stored: string, path: string, disk: Disk, shownAs: string): void {
  const directory = openDirectory(path, disk);
  try {
    giveStoredAttributes(stored, directory, shownAs);
  } finally {
    directory.calls.close(directory.fd);
  }
}

export function giveTimes({ accessedAt, modifiedAt }: Original, { fd, calls }: OpenEntry): void {
  // The times are given as text, since Node takes a negative number to mean now.
  calls.futimes(fd, String(accessedAt / 1000), String(modifiedAt / 1000));
}

/** Renames the stored file into place, which takes no room. False if it lies on another mount. */
export function moveBack({ path, original, uid = -1, gid = -1, mode = 0o600, label }: WriteFile, disk: Disk): boolean {
  if (!original?.shouldMove || disk.mounts.holding(original.stored) !== disk.mounts.holding(path)) return false;
  try {
    withStored(original.stored, directCalls, (file) => {
      directCalls.fchown(file.fd, uid, gid);
      directCalls.fchmod(file.fd, mode);
      if (label) relabelOpen(file.fd, label, path);
      giveTimes(original, file);
      disk.access(path, (address, calls) => calls.rename(original.stored, address));
    });
    return true;
  } catch (error) {
    // Subvolumes and project quotas divide one mount too.
    if (errorCode(error) === 'EXDEV') return false;
    throw disk.explain(error, 'replace', path);
  }
}
