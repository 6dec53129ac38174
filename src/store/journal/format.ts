// A journal is one file for one run: a header, then a line of JSON for each thing that the run did, in order.

import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Revision } from '../../common/checkouts.ts';
import { errorCode, Failure, reasonOf } from '../../common/problem.ts';
import type { Identity } from '../../host/accounts/identity.ts';
import type { Access, Reversal } from '../../host/actions.ts';
import type { EntryState } from '../../host/files/entry-state.ts';
import { isRoot } from '../../host/own-process.ts';
import type { ChangeEvent, RunStatus } from '../../report/events.ts';
import type { BackupLimits } from '../backups.ts';

/** Version 2 only adds fields and kinds of reversal, so version 1 is read as it is. */
export const JOURNAL_VERSION = 2;

export type RunCommandName = 'apply' | 'pull' | 'watch' | 'undo';

export interface Header {
  version: number;
  startedAt: string;
  command: RunCommandName;
  catalog: { file: string; version?: string; environment?: string; revision?: Revision };
  /** The run that this one takes back. */
  undoes?: number;
  /** Whether it does so by itself, under `--rollback` or `--confirm`. */
  isRollback?: boolean;
  backupLimits: BackupLimits;
  /** `false` if the run wanted no copies. */
  backup?: boolean;
  /** The values of the providers' flags, which its undo is given too. */
  settings?: Record<string, string[] | undefined>;
  /** Shared by the runs that stand or fall together under `--rollback` or `--confirm`. */
  trial?: string;
}

/** A file, link or directory is about to change. */
export interface EntryStep {
  kind: 'entry';
  resource: string;
  path: string;
  /** Identifies the entry within this run, whichever of its names was used. */
  place: string;
  /** The mount point of its filesystem. */
  mount: string;
  before: EntryState;
  /** The intended state, as far as it is known beforehand. The `done` line has the rest. */
  after: EntryState;
  /** Whether only its owner, mode or label changes. */
  keepsContent?: boolean;
  /** The backup that holds its earlier content or, for a directory, its ACL. */
  copy?: string;
  /** The local file that its new content is a copy of. */
  source?: string;
  /** No diff may show it, and no message a link's target. */
  secret?: boolean;
  /** The catalog's secrets that its path holds. */
  secrets?: string[];
  /** This field and those after it are copied from the action. */
  access?: Access;
  as?: Identity;
  inPlace?: boolean;
  backup?: boolean;
  undoGroup?: string;
}

/** A command is about to run, or something else is about to change that has no earlier state on record. */
export interface CommandStep {
  kind: 'command';
  resource: string;
  what: string;
  reversal?: Reversal;
  access?: Access;
  /** The uid of the account that it removes. */
  removesUid?: number;
  /** The mount points whose filesystem it changes. */
  mounts?: string[];
  /** The catalog's secrets that the reversal holds. */
  secrets?: string[];
}

export interface MemoryStep {
  kind: 'memory';
  resource: string;
  key: string;
  before?: unknown;
  after?: unknown;
}

export type ReportedChange = Pick<ChangeEvent, 'resource' | 'what' | 'path' | 'from' | 'to' | 'detail'>;

export type Line =
  | EntryStep
  | CommandStep
  | MemoryStep
  /** This line and the next kind give the outcome of the last step. With neither, the outcome is unknown. */
  | { kind: 'done'; after?: EntryState; outcome?: unknown }
  | { kind: 'failed'; outcome?: unknown }
  | ({ kind: 'change' } & ReportedChange)
  /** Whether anyone could log in before the run's first change to that, if it could be told. */
  | { kind: 'logins'; hadWayIn?: boolean }
  /** Only in version 1. An undo names them. */
  | { kind: 'refresh'; resources: string[] }
  | { kind: 'end'; status: RunStatus };

export function journalDirectory(stateDirectory: string): string {
  return join(stateDirectory, 'journal');
}

export function journalFile(stateDirectory: string, run: number): string {
  return join(journalDirectory(stateDirectory), `${run}.jsonl`);
}

/** The number that the next journal gets. */
export function nextRun(stateDirectory: string): number {
  return (journalledRuns(stateDirectory)[0] ?? 0) + 1;
}

/** The numbers of the runs that have a journal, newest first. */
export function journalledRuns(stateDirectory: string): number[] {
  const directory = journalDirectory(stateDirectory);
  try {
    const numbers = readdirSync(directory).flatMap((name) => /^[1-9]\d*(?=\.jsonl$)/.exec(name)?.map(Number) ?? []);
    return numbers.sort((a, b) => b - a);
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return [];
    throw new Failure(`cannot read ${directory}: ${reasonOf(error)}`, {
      hint: isRoot() ? undefined : 'run it as root',
    });
  }
}
