// What a dry run has found, as far as a person is asked about it.
import { counted } from '../../common/collections.ts';
import type { RunOptions } from '../../engine/run.ts';
import type { ChangeEvent, RunEvent } from '../../report/events.ts';

/** Makes a run's options those of its plan, which leaves no report. Its diffs tell two plans apart even if not shown. */
export const AS_PLAN = {
  noop: true,
  showDiff: true,
  isNoopHost: false,
  reportsToServer: false,
  evaltrace: false,
  reportFiles: {},
  lostOutput: undefined,
  startedAt: undefined,
} satisfies Partial<RunOptions>;

/** What the events of a plan do not tell. Resources are named by their references. */
export interface Background {
  /** Those that the real run only simulates too. */
  simulated?: ReadonlySet<string>;
  /** A stamp of each one's sources, since a secret or a binary has no diff. */
  sources?: Record<string, string>;
  /** Those whose functions the real run calls again. */
  provisional?: ReadonlySet<string>;
}

export class Plan {
  private readonly changes: ChangeEvent[];
  private readonly failing: Set<string>;

  constructor(
    readonly events: readonly RunEvent[],
    private readonly background: Background,
  ) {
    const isReal = ({ resource = '' }: { resource?: string }): boolean => !background.simulated?.has(resource);
    this.changes = events.filter((each) => each.kind === 'change').filter(isReal);
    const errors = events.filter((each) => each.kind === 'problem').filter(({ severity }) => severity === 'error');
    this.failing = new Set(errors.filter(isReal).map(({ resource = '' }) => resource));
  }

  /** What fails in a plan may yet be changed by the real run. */
  get isEmpty(): boolean {
    return this.changes.length === 0 && this.failing.size === 0;
  }

  isSameAs(other: Plan): boolean {
    return this.essence() === other.essence();
  }

  /** The last is the question itself. */
  question(): string[] {
    const { simulated, provisional = new Set() } = this.background;
    const changing = new Set(this.changes.map(({ resource }) => resource));
    const hasSimulated = this.events.some((each) => each.kind === 'change' && simulated?.has(each.resource));
    const failures = this.failing.size > 0 ? `, although the plan has ${counted(this.failing.size, 'failure')}` : '';
    return [
      ...(hasSimulated ? [`What is marked noop stays as it is, so only these would change: ${listed(changing)}`] : []),
      ...(provisional.size > 0 ? [`Functions are called again after earlier changes, for ${listed(provisional)}`] : []),
      `Apply this plan, which changes ${counted(changing.size, 'resource')}${failures}?`,
    ];
  }

  /** Without the failures' messages, which may hold a time or a temporary name. */
  private essence(): string {
    const changes = this.changes.map((change) => [change, this.background.sources?.[change.resource]]);
    return JSON.stringify([changes, [...this.failing]]);
  }
}

function listed(refs: ReadonlySet<string>): string {
  return [...refs].join(', ') || 'none';
}
