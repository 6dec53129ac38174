import { append } from '../../common/collections.ts';
import type { Progress, RunEvent, Sink } from '../../report/events.ts';

function isError(event: RunEvent): boolean {
  return event.kind === 'problem' && event.severity === 'error';
}

/** Whether it tells of a state that lasts beyond its run. */
function lasts(event: RunEvent): boolean {
  return isError(event) || event.kind === 'skip' || (event.kind === 'change' && event.noop);
}

/** What one run of a watcher found, and what of that is news. */
export class Findings implements Sink {
  /** By reference, for the next repair to carry on. A refresh that is still due comes about again by itself. */
  readonly standing = new Map<string, RunEvent[]>();
  /** The references of the resources that changed, and of those that failed. */
  readonly changed = new Set<string>();
  readonly failed = new Set<string>();
  /** Whether to print even what an earlier run has said. */
  repeats = false;
  private heldBack: RunEvent[] | undefined;
  private readonly lasting = new Set<string>();
  private readonly earlier: ReadonlySet<string>;
  private readonly warnings: Set<string>;

  constructor(
    private readonly output: Sink,
    previous: Findings | undefined,
  ) {
    this.earlier = previous?.lasting ?? new Set();
    this.warnings = previous?.warnings ?? new Set();
  }

  get progress(): Progress | undefined {
    return this.output.progress;
  }

  get isNews(): boolean {
    const { lasting, earlier } = this;
    return this.changed.size > 0 || lasting.size !== earlier.size || [...lasting].some((key) => !earlier.has(key));
  }

  /** For a run of the whole catalog. */
  startAfresh(): void {
    this.repeats = true;
    this.warnings.clear();
  }

  /** Keeps the events that follow until `release`. */
  holdBack(): void {
    this.heldBack = [];
  }

  release({ discard }: { discard: boolean }): void {
    const events = (!discard && this.heldBack) || [];
    this.heldBack = undefined;
    for (const event of events) this.write(event);
  }

  write(event: RunEvent): void {
    if (this.heldBack) {
      this.heldBack.push(event);
      return;
    }
    const resource = 'resource' in event ? event.resource : undefined;
    const isWarning = event.kind === 'problem' && !isError(event);
    const key = lasts(event) || isWarning ? JSON.stringify(event) : undefined;
    const isOld = key !== undefined && (isWarning ? this.warnings : this.earlier).has(key);
    if (key !== undefined) (isWarning ? this.warnings : this.lasting).add(key);
    if (resource !== undefined) {
      if (lasts(event) && !(event.kind === 'change' && event.refresh)) append(this.standing, resource, event);
      if (event.kind === 'change' && !event.noop) this.changed.add(resource);
      if (isError(event)) this.failed.add(resource);
    }
    if (this.repeats || !isOld) this.output.write(event);
  }

  flush(): void {
    this.output.flush?.();
  }
}
