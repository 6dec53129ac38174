// What a write or a mkdir does in addition when it puts back an entry of the backup store.
import { constants } from 'node:fs';
import { errorCode } from '../../common/problem.ts';
import { withOwnIdentity } from '../accounts/identity.ts';
import type { MakeDirectory, Original, WriteFile } from '../actions.ts';
import { relabelOpen } from '../selinux/disk-labels.ts';
import type { Disk } from './disk.ts';
import { type OpenEntry, transferExtendedAttributes } from './extended-attributes.ts';
import { changesOwner } from './ownership.ts';
import { directCalls, OPEN_SAFELY, type SystemCalls } from './system-calls.ts';

function withStored<T>(stored: string, calls: SystemCalls, use: (entry: OpenEntry) => T): T {
  return withOwnIdentity(() => {
    const fd = calls.open(stored, constants.O_RDONLY | OPEN_SAFELY);
    try {
      return use({ fd, calls });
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
  const directory = disk.openDirectory(path);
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

/** Gives a file in the state directory the owner, mode, label and times that it is to have in its place. */
function finish({ path, original, uid, gid, mode = 0o600, label }: WriteFile, file: OpenEntry): void {
  const { fd, calls } = file;
  // chown clears capabilities.
  if (changesOwner({ uid, gid }, calls.fstat(fd))) calls.fchown(fd, uid ?? -1, gid ?? -1);
  calls.fchmod(fd, mode);
  if (label) relabelOpen(fd, label, path);
  if (original) giveTimes(original, file);
}

/** Moves a finished duplicate of the stored file to `staged`, and gives its inode. Undefined if it must be written. */
export function stageDuplicate(action: WriteFile, staged: string, disk: Disk): number | undefined {
  const { path, original, as, uid, gid, label } = action;
  const { mounts, labels } = disk;
  if (!original?.takeDuplicate || !original.hasAttributes || as || mounts.mayHang(path)) return undefined;
  // Without a label of its own it would keep that of the state directory.
  if (mounts.holding(original.stored) !== mounts.holding(path) || (labels.isEnabled && !label)) return undefined;
  const duplicate = original.takeDuplicate();
  if (duplicate === undefined) return undefined;
  try {
    return withStored(duplicate, directCalls, (file) => {
      const stats = directCalls.fstat(file.fd);
      if (changesOwner({ uid, gid }, stats)) return undefined;
      finish(action, file);
      directCalls.fsync(file.fd);
      disk.access(staged, (address, calls) => calls.rename(duplicate, address));
      return stats.ino;
    });
  } catch {
    // The ordinary write may yet succeed, and otherwise says what is wrong.
    return undefined;
  }
}

/** Renames the stored file into place, which takes no room. False if it lies on another mount. */
export function moveBack(action: WriteFile, disk: Disk): boolean {
  const { path, original } = action;
  if (!original?.shouldMove || disk.mounts.holding(original.stored) !== disk.mounts.holding(path)) return false;
  try {
    withStored(original.stored, directCalls, (file) => {
      finish(action, file);
      disk.access(path, (address, calls) => calls.rename(original.stored, address));
    });
    return true;
  } catch (error) {
    // Subvolumes and project quotas divide one mount too.
    if (errorCode(error) === 'EXDEV') return false;
    throw disk.explain(error, 'replace', path);
  }
}
