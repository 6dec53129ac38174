import type { LogLevel, Problem } from '../common/problem.ts';

export type Effect = 'create' | 'modify' | 'remove';

export interface ChangeEvent {
  kind: 'change';
  resource: string;
  what: string;
  path?: string;
  from?: string;
  to?: string;
  detail?: string;
  /** Of what comes or goes, such as a new file's `owner`, `group` and `mode`. */
  properties?: Record<string, string>;
  diff?: string;
  /** A diff was asked for, but would show a secret. Only text for people says so. */
  isWithheld?: boolean;
  /** Values that quote a file. Like the diff, they are printed but kept out of reports. */
  excerpt?: { from?: string; to?: string; detail?: string };
  /** What a report to a server may have besides: the content's checksums, and whether anyone could read the diff. */
  forServer?: { from?: string; to?: string; isPublic: boolean };
  level: LogLevel;
  effect: Effect;
  /** Text for people may count it with the rest of its tree, and not list it. */
  isFoldable?: boolean;
  /** The change was only predicted. */
  noop: boolean;
  refresh: boolean;
  /** The catalog asks for what an earlier run applied, so the host had drifted. */
  corrective: boolean;
  /** It takes an earlier change back. */
  undo?: true;
}

export interface SkipEvent {
  kind: 'skip';
  resource: string;
  reason: string;
}

/** Resources that have left the catalog, and stay on the host. There are several where the message folds them. */
export interface LeftEvent {
  kind: 'left';
  resources: string[];
  message: string;
}

/** Counts of resources, up to `changes`. */
export interface Totals {
  total: number;
  changed: number;
  corrective: number;
  wouldChange: number;
  /** The resources that changed, would change or failed. */
  outOfSync: number;
  failed: number;
  failedToRefresh: number;
  refreshed: number;
  skipped: number;
  changes: number;
  noopChanges: number;
  /** Counts of things, of which a resource may have many: the files of a tree, or the keys that a purge takes. */
  created: number;
  modified: number;
  removed: number;
  wouldCreate: number;
  wouldModify: number;
  wouldRemove: number;
}

export type RunStatus = 'unchanged' | 'changed' | 'failed' | 'interrupted' | 'refused';

export interface SummaryEvent {
  kind: 'summary';
  status: RunStatus;
  noop: boolean;
  seconds: number;
  totals: Totals;
  /** Only if the run was taken back by itself. */
  rollback?: { run: number; isComplete: boolean; changes: number };
}

export type RunEvent =
  | ChangeEvent
  | SkipEvent
  | LeftEvent
  | SummaryEvent
  | ({ kind: 'problem' } & Problem)
  | { kind: 'output'; resource: string; output: string }
  /** Shown only with `--verbose`, unless it `isImportant`. One that `isDebug` exists only with `--debug`. */
  | { kind: 'note'; resource?: string; message: string; isImportant?: boolean; isDebug?: boolean };

/** Where a run has got to. */
export interface Progress {
  /** Whether it is shown, so that the work's own latest line is wanted. */
  readonly isLive: boolean;
  /** A resource's turn, or a phase of the run, which has no position. */
  begin(subject: string, done?: number, total?: number): void;
  say(latest: string): void;
}

export interface Sink {
  write(event: RunEvent): void;
  /** Undefined unless it has a use for it. */
  readonly progress?: Progress;
  flush?(): void;
}

export function emptyTotals(total = 0): Totals {
  const resources = {
    changed: 0,
    corrective: 0,
    wouldChange: 0,
    outOfSync: 0,
    failed: 0,
    failedToRefresh: 0,
    refreshed: 0,
    skipped: 0,
  };
  const things = { created: 0, modified: 0, removed: 0, wouldCreate: 0, wouldModify: 0, wouldRemove: 0 };
  return { total, ...resources, changes: 0, noopChanges: 0, ...things };
}
