// Carrying an ACL and extended attributes from one open entry to another. The mode may come along, so set it afterwards.
import { constants } from 'node:fs';
import { Failure } from '../../common/problem.ts';
import type { Disk } from './disk.ts';
import { OPEN_SAFELY, type SystemCalls } from './system-calls.ts';

/** An open file, or an open directory that is empty. */
export interface OpenEntry {
  fd: number;
  calls: SystemCalls;
  /** It is new, in a directory that is known to pass on no ACL. */
  lacksAcl?: boolean;
}

export function openDirectory(path: string, disk: Disk): OpenEntry {
  const flags = constants.O_RDONLY | constants.O_DIRECTORY | OPEN_SAFELY;
  return disk.attempt('open', path, (address, calls) => ({ fd: calls.open(address, flags), calls }));
}

/** Copies attributes within one filesystem, which may not support any. */
export function copyExtendedAttributes(from: OpenEntry, to: OpenEntry, path: string): void {
  copyTolerating(/^(.*not supported( \(os error \d+\))?\n)+$/, from, to, path);
}

/**
 * Copies attributes to another filesystem. That must take at least the ACL, without which the mode would give the
 * group whatever the ACL gave anyone. Only GNU's cp says which of them was refused.
 */
export function transferExtendedAttributes(from: OpenEntry, to: OpenEntry, path: string): void {
  copyTolerating(/^((?!cp: preserving permissions).*not supported\n)+$/, from, to, path);
}

function copyTolerating(harmless: RegExp, from: OpenEntry, to: OpenEntry, path: string): void {
  const { status, stderr } = from.calls.copyAttributes(from.fd, to.fd, to.lacksAcl);
  if (status === 0 || harmless.test(stderr)) return;
  throw new Failure(`cannot keep the ACL and extended attributes of ${path}`, { output: stderr });
}
