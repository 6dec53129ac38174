// The record of a run under `--rollback` or `--confirm` that is neither kept nor taken back yet.

import { statSync } from 'node:fs';
import { uptime } from 'node:os';
import { join } from 'node:path';
import { removeOwnFile, syncOwnDirectory } from '../host/files/own-files.ts';
import { journalFile, journalledRuns } from './journal/format.ts';
import { bootId } from './lock-holder.ts';
import type { Fingerprint, Verdict } from './rejections.ts';
import type { StateDirectory } from './state.ts';

const FILE = 'pending.json';

export interface Pending {
  /** Its journals have this as their `trial`. */
  id: string;
  /** No earlier journal is one of its own. */
  firstRun: number;
  catalog: Fingerprint;
  /** Only for `--confirm`. */
  confirmSeconds?: number;
  /** When the run ended: by the date, and by a clock that cannot be set. */
  ended?: { at: number; boot: string; uptime: number };
  /** Set once it is being taken back. */
  verdict?: Verdict;
}

export function readPending(directory: StateDirectory): Pending | undefined {
  return directory.read(FILE)?.pending as Pending | undefined;
}

export function writePending(directory: StateDirectory, pending: Pending): boolean {
  return directory.write(FILE, { pending }, true);
}

export function clearPending({ path }: StateDirectory): void {
  removeOwnFile(join(path, FILE));
  syncOwnDirectory(path);
}

export function endingNow(): Pending['ended'] {
  return { at: Date.now(), boot: bootId(), uptime: uptime() };
}

/** Until it is to be taken back: 0 once that is due, and undefined if no time is set. */
export function secondsLeft(pending: Pending, { path }: StateDirectory): number | undefined {
  const { verdict, confirmSeconds, ended } = pending;
  if (verdict) return 0;
  if (confirmSeconds === undefined) return undefined;
  if (ended?.boot === bootId()) return Math.max(0, confirmSeconds - (uptime() - ended.uptime));
  const byDate = (Date.now() - (ended?.at ?? lastStepAt(path))) / 1000;
  // After a reboot the date may be behind, but no less time has passed than the host has been up.
  const passed = ended || byDate < 0 ? Math.max(byDate, uptime()) : byDate;
  return Math.max(0, confirmSeconds - passed);
}

/** A run that was killed counts as having ended with its last recorded step. */
function lastStepAt(stateDirectory: string): number {
  const newest = journalledRuns(stateDirectory).slice(0, 1);
  const files = [join(stateDirectory, FILE), ...newest.map((run) => journalFile(stateDirectory, run))];
  return Math.max(...files.map((file) => statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0));
}
