import type { LogLevel, Problem } from '../common/problem.ts';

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
  /** Values that quote a file. Like the diff, they are printed but kept out of reports. */
  excerpt?: { from?: string; to?: string; detail?: string };
  /** What a report to a server may have besides: the content's checksums, and whether anyone could read the diff. */
  forServer?: { from?: string; to?: string; isPublic: boolean };
  level: LogLevel;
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

/** Counts of resources, but for `changes` and `noopChanges`. */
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
}

export type RunStatus = 'unchanged' | 'changed' | 'failed' | 'interrupted' | 'refused';

export interface SummaryEvent {
  kind: 'summary';
  status: RunStatus;
  noop: boolean;
  seconds: number;
  totals: Totals;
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

export interface Sink {
  write(event: RunEvent): void;
  progress?(done: number, total: number, resource: string): void;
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
  return { total, ...resources, changes: 0, noopChanges: 0 };
}
