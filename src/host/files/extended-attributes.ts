// Carrying an ACL and extended attributes from one open entry to another. The mode may come along, so set it afterwards.
import { Failure } from '../../common/problem.ts';
import type { SystemCalls } from './system-calls.ts';

/** An open file, or an open directory that is empty. */
export interface OpenEntry {
  fd: number;
  calls: SystemCalls;
  /** It is new, in a directory that is known to pass on no ACL. */
  lacksAcl?: boolean;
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
