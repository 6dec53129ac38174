import type { Revision } from '../common/checkouts.ts';
import type { Problem } from '../common/problem.ts';
import type { ChangeEvent, RunEvent, RunStatus, Sink, SkipEvent, SummaryEvent, Totals } from './events.ts';

export const REPORT_VERSION = 1;
const LONGEST_LIST = 10_000;

export type CacheStatus = 'not_used' | 'on_failure' | 'explicitly_requested';

/** The JSON report. Fields may be added within a version, never removed or changed. */
export interface RunReport {
  version: number;
  agentVersion: string;
  host: string;
  catalog: { file: string; version?: string; environment?: string; revision?: Revision };
  startedAt: string;
  finishedAt: string;
  /** When the run ended, by a clock that cannot be set. Older reports lack it. */
  uptime?: { boot: string; seconds: number };
  seconds: number;
  secondsByType: Record<string, number>;
  status: RunStatus;
  noop: boolean;
  exitCode: number;
  totals: Totals;
  changes: Omit<
    ChangeEvent,
    'kind' | 'diff' | 'excerpt' | 'forServer' | 'level' | 'effect' | 'isFoldable' | 'isWithheld'
  >[];
  problems: Problem[];
  skipped: Omit<SkipEvent, 'kind'>[];
  /** Only if resources have left the catalog, and stay on the host. */
  left?: { resource: string }[];
  /** Entries left out of the lists, which are bounded. */
  omitted: number;
  /** Only if Ruby was needed: for which resources, and to supply what. With `function`, the agent still applied it. */
  ruby?: { resource: string; needs: 'type' | 'provider' | 'purge' | 'function' }[];
  /** Only if a run was taken back by itself. Those of `changes` that did it are marked `undo`. */
  rollback?: SummaryEvent['rollback'];
  /** Only if the run is taken back unless it is confirmed within this time. */
  confirmSeconds?: number;
  /** Only for `agent pull`. `transaction` names the run in the server's reports. */
  server?: {
    address?: string;
    node: string;
    transaction: string;
    cachedCatalog: CacheStatus;
    seconds: Record<string, number>;
  };
}

/** Gathers a report's lists. Diffs stay out, since reports get copied around. */
export class ReportSink implements Sink {
  readonly lists: Pick<RunReport, 'changes' | 'problems' | 'skipped' | 'left' | 'omitted'> = {
    changes: [],
    problems: [],
    skipped: [],
    omitted: 0,
  };

  write(event: RunEvent): void {
    if (event.kind === 'change') {
      const { kind: _kind, diff: _diff, excerpt: _excerpt, forServer: _forServer, level: _level, ...rest } = event;
      const { effect: _effect, isFoldable: _isFoldable, isWithheld: _isWithheld, ...change } = rest;
      this.keep(this.lists.changes, change);
    } else if (event.kind === 'problem') {
      const { kind: _kind, stack: _stack, ...problem } = event;
      this.keep(this.lists.problems, problem);
    } else if (event.kind === 'skip') {
      this.keep(this.lists.skipped, { resource: event.resource, reason: event.reason });
    } else if (event.kind === 'left') {
      this.lists.left ??= [];
      for (const resource of event.resources) this.keep(this.lists.left, { resource });
    }
  }

  private keep<T>(list: T[], entry: T): void {
    if (list.length < LONGEST_LIST) list.push(entry);
    else this.lists.omitted++;
  }
}
