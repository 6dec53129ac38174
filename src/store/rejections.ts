// The catalogs that were taken back by `--rollback` or `--confirm`, and are refused until they change.

import { join } from 'node:path';
import { type Revision, shortCommit } from '../common/checkouts.ts';
import { removeOwnFile } from '../host/files/own-files.ts';
import type { StateDirectory } from './state.ts';

const FILE = 'rejected.json';
const MOST = 20;

/** What tells a catalog from a corrected one. */
export interface Fingerprint {
  /** As messages name it. */
  file: string;
  /** Undefined if it was piped in. */
  origin?: string;
  /** Only with `--repo`. */
  revision?: Revision;
  /** Of its resources. */
  digest: string;
  /** By resource, a digest of what that copies. Those that could not be had are left out. */
  sources: Record<string, string>;
}

export interface Verdict {
  cause: 'failed' | 'unconfirmed';
  /** Completes "because". */
  why: string;
}

export interface Rejection extends Fingerprint, Verdict {
  since: string;
  run: number;
  /** Whether the undo got through without an error. */
  isComplete: boolean;
  /** Whether no run with `--confirm` has come since, so that a confirmation is meant for this one. */
  isLatestToConfirm: boolean;
  /** A catalog with no lasting name has been followed by another, which may be its correction. It is still refused. */
  isOutdated?: boolean;
}

export function readRejections(directory: StateDirectory): Rejection[] {
  const rejected = directory.read(FILE)?.rejected;
  return Array.isArray(rejected) ? rejected : [];
}

export function writeRejections(directory: StateDirectory, rejected: Rejection[]): boolean {
  if (rejected.length > 0) return directory.write(FILE, { rejected: rejected.slice(-MOST) }, true);
  return directory.attempt(() => clearRejections(directory.path));
}

export function clearRejections(stateDirectory: string): void {
  removeOwnFile(join(stateDirectory, FILE));
}

export function describeRejection({ run, file, revision, since, why, isComplete }: Rejection): string {
  const commit = revision ? ` in commit ${shortCommit(revision.commit)}` : '';
  return `run ${run}, of ${file}${commit}, was ${isComplete ? '' : 'partly '}taken back at ${since}, because ${why}`;
}
