import { elapsed } from '../common/clock.ts';
import type { Graph } from '../graph/build.ts';
import type { Step } from '../graph/step.ts';
import type { Action } from '../host/actions.ts';
import { Interrupted } from '../host/command.ts';
import type { ChangeableHost } from '../host/host.ts';
import { PredictedHost } from '../host/predicted-host.ts';
import { Unresponsive } from '../host/probe.ts';
import type { Change, Plan, Resource } from '../provider/contract.ts';
import type { Reporter } from '../report/reporter.ts';
import type { Backups } from './backups.ts';
import { diffOf } from './diff.ts';
import type { Drift } from './drift.ts';
import { FilesystemGuard } from './filesystem-guard.ts';
import type { Ledger } from './ledger.ts';
import type { Leftovers } from './leftovers.ts';
import type { Refreshes } from './refreshes.ts';

/** Signals and timers are served only when the event loop turns, and most work here is synchronous. */
const BREATHE_EVERY_MS = 50;

export interface Services {
  reporter: Reporter;
  backups: Backups;
  leftovers: Leftovers;
  refreshes: Refreshes;
  drift: Drift;
  stop: AbortSignal;
  showDiff: boolean;
}

/** Where and on whose behalf a plan's changes are made. */
export interface Turn {
  step: Step;
  host: ChangeableHost;
  /** Whether its changes refresh other resources. */
  notifies: boolean;
  refresh?: boolean;
}

/** Makes the changes that plans yield, with everything that must happen before and after each. */
export class Applier {
  private readonly guard: FilesystemGuard;
  private readonly made = new Map<Resource, Change[]>();
  private readonly backupWarnings = new Set<string>();
  private breathedAt = elapsed();

  constructor(
    private readonly graph: Graph,
    private readonly ledger: Ledger,
    private readonly services: Services,
  ) {
    this.guard = new FilesystemGuard(graph);
  }

  /** Kept only for resources that can be refreshed. */
  changesOf(resource: Resource): readonly Change[] {
    return this.made.get(resource) ?? [];
  }

  /** A promise only when it is time to let the event loop turn. */
  breathe(now: number): Promise<void> | undefined {
    if (now - this.breathedAt < BREATHE_EVERY_MS) return undefined;
    this.breathedAt = now;
    return new Promise((resolve) => setImmediate(resolve));
  }

  /** A promise only if the plan waits or has a change, which spares an unchanged run most of its overhead. */
  drive(plan: Plan, turn: Turn): Promise<void> | undefined {
    const first = plan.next();
    return first instanceof Promise || !first.done ? this.driveOn(plan, first, turn) : undefined;
  }

  private async driveOn(plan: Plan, first: ReturnType<Plan['next']>, turn: Turn): Promise<void> {
    const { stop } = this.services;
    for (let next = await first; !next.done; ) {
      await this.breathe(elapsed());
      if (stop.aborted) throw new Interrupted(`interrupted by ${stop.reason}`);
      try {
        await this.apply(Array.isArray(next.value) ? next.value : [next.value], turn);
      } catch (error) {
        if (error instanceof Interrupted) throw error;
        next = await plan.throw(error);
        continue;
      }
      next = await plan.next();
    }
  }

  private async apply(changes: Change[], turn: Turn): Promise<void> {
    const { refreshes, drift, showDiff } = this.services;
    const ownerOf = (change: Change): Resource => change.resource ?? turn.step.resource;
    const reported = changes.filter((change) => change.what !== '');
    const actions = changes.flatMap((change) => change.actions.map((action) => ({ action, owner: ownerOf(change) })));
    for (const { action } of actions) this.guard.check(action, turn.step, turn.host);
    const secret = changes.some((change) => ownerOf(change).sensitive.length > 0);
    const diffs = reported.map((change) =>
      showDiff && change.showDiff && !secret ? this.diff(change, turn) : undefined,
    );

    const promised = refreshes.owe(turn.notifies ? reported.map((change) => this.graph.mainStep(ownerOf(change))) : []);
    if (actions.length > 0) refreshes.save();
    let touched = false;
    try {
      for (const { action, owner } of actions) {
        await this.perform(action, owner, turn.host);
        touched ||= action.kind !== 'remember';
      }
    } catch (error) {
      // A call that a server left unanswered may yet have its effect.
      if (!touched && !(error instanceof Interrupted || error instanceof Unresponsive)) refreshes.withdraw(promised);
      throw error;
    }

    reported.forEach((change, index) => {
      const owner = ownerOf(change);
      const { refresh = false } = turn;
      const corrective = !refresh && actions.length > 0 && drift.repairs(owner, change);
      this.ledger.change(owner, change, {
        noop: turn.host instanceof PredictedHost,
        refresh,
        corrective,
        diff: diffs[index],
      });
      if (owner.provider?.refresh) this.made.set(owner, [...this.changesOf(owner), change]);
    });
  }

  private diff({ actions }: Change, { host }: Turn): string | undefined {
    const write = actions.findLast((action) => action.kind === 'write');
    return write && diffOf(write, host.files);
  }

  private async perform(action: Action, owner: Resource, host: ChangeableHost): Promise<void> {
    if (!(host instanceof PredictedHost)) this.safeguard(action, owner);
    const result = await host.perform(action);
    const output = action.kind === 'run' && action.command.showOutput === 'always' && result?.stdout.trimEnd();
    if (output) this.services.reporter.emit({ kind: 'output', resource: owner.ref, output });
  }

  private safeguard(action: Action, owner: Resource): void {
    if (action.kind !== 'write' && action.kind !== 'link' && action.kind !== 'remove') return;
    if (action.kind !== 'remove') this.services.leftovers.expect(action.path);
    if (action.backup === false || (action.kind === 'remove' && action.isDirectory)) return;
    const message = this.services.backups.keep(action.path, action.as);
    if (message === undefined || this.backupWarnings.has(message)) return;
    this.backupWarnings.add(message);
    this.ledger.problem(owner, { severity: 'warning', message });
  }
}
