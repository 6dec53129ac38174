import { isDeclared, type Step } from '../graph/step.ts';
import type { Host } from '../host/host.ts';
import type { Results } from './results.ts';

/** Which steps must be skipped, each with the resource that it is skipped for and what became of that. */
export class Blocks {
  /** By step id. */
  private readonly byFailure: (string | undefined)[];
  /** The same for partial failures, which follow only the catalog's own edges and let revocations through. */
  private readonly byPartialFailure: (string | undefined)[];

  constructor(
    steps: readonly Step[],
    private readonly results: Results,
    private readonly host: Host,
  ) {
    this.byFailure = steps.map(() => undefined);
    this.byPartialFailure = steps.map(() => undefined);
  }

  on({ id, resource }: Step): string | undefined {
    const partial = this.byPartialFailure[id];
    return this.byFailure[id] ?? (partial && resource.provider?.revokes?.(resource, this.host) ? undefined : partial);
  }

  /** Whether a step runs though its resource's `main` step was skipped, since only a partial failure did that. */
  letsThrough({ extra }: Step, main: Step): boolean {
    return extra?.revokes === true && !this.byFailure[main.id] && this.byPartialFailure[main.id] !== undefined;
  }

  overtakenBy({ id }: Step): string | undefined {
    return this.byPartialFailure[id];
  }

  add({ id }: Step, blocker: string): void {
    this.byFailure[id] ??= blocker;
  }

  fail({ id, resource }: Step): void {
    this.byFailure[id] = `${resource.ref}, which failed`;
  }

  /** Call when a step has had its turn or has been passed over. Only in the main pass does a partial failure skip anything. */
  passOn(step: Step, isMainPass: boolean): void {
    const { id, resource, out } = step;
    const failure = this.byFailure[id];
    if (failure) for (const { to, orderOnly } of out) if (!orderOnly) this.byFailure[to.id] ??= failure;
    if (failure || !isMainPass) return;
    const partial = this.results.hasMark(resource, 'failed')
      ? `${resource.ref}, which failed`
      : this.byPartialFailure[id];
    if (!partial) return;
    const wasSkipped = this.on(step) !== undefined;
    for (const edge of out) {
      const isFollowed = wasSkipped || (isDeclared(edge) && edge.to.resource !== resource);
      if (isFollowed && !edge.orderOnly) this.byPartialFailure[edge.to.id] ??= partial;
    }
  }
}
