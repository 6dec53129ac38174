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
import { DeclaredMounts } from './declared-mounts.ts';
import { type Disclosure, disclosureOf } from './diff.ts';
import type { Drift } from './drift.ts';
import type { Ledger } from './ledger.ts';
import type { Performer } from './performer.ts';
import type { Refreshes } from './refreshes.ts';
import type { SecretFiles } from './secret-files.ts';

/** Signals and timers are served only when the event loop turns, and most work here is synchronous. */
const BREATHE_EVERY_MS = 50;

export interface Services {
  reporter: Reporter;
  performer: Performer;
  secretFiles: SecretFiles;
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
  private readonly mounts: DeclaredMounts;
  private readonly made = new Map<Resource, Change[]>();
  private breathedAt = elapsed();

  constructor(
    private readonly graph: Graph,
    private readonly ledger: Ledger,
    private readonly services: Services,
  ) {
    this.mounts = new DeclaredMounts(graph);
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
    const { refreshes, drift, performer } = this.services;
    const ownerOf = (change: Change): Resource => change.resource ?? turn.step.resource;
    const reported = changes.filter((change) => change.what !== '');
    const actions = changes.flatMap((change) => change.actions.map((action) => ({ action, owner: ownerOf(change) })));
    const required = actions.length > 0 ? this.mounts.requiredFor(turn.step) : [];
    for (const { action } of actions) performer.guard(action, required, turn.host);
    for (const change of changes) this.markSecrets(change, ownerOf(change));
    const disclosures = reported.map((change) => this.disclose(change, turn));

    const promised = refreshes.owe(turn.notifies ? reported.map((change) => this.graph.mainStep(ownerOf(change))) : []);
    if (actions.length > 0) refreshes.save();
    let touched = false;
    try {
      for (const { action, owner } of actions) {
        await this.perform(action, owner, turn.host);
        touched ||= action.kind !== 'remember' && action.kind !== 'check';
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
        ...disclosures[index],
      });
      if (owner.provider?.refresh) this.made.set(owner, [...this.changesOf(owner), change]);
    });
  }

  /** For the files that claims did not foresee: those behind new links, and copies of secret ones. */
  private markSecrets({ actions, showDiff }: Change, owner: Resource): void {
    const { secretFiles } = this.services;
    for (const action of actions) {
      if (action.kind !== 'write') continue;
      if ((showDiff === false || owner.sensitive.length > 0) && !secretFiles.has(action.path))
        secretFiles.mark(action.path);
      if ('file' in action.content) secretFiles.markCopy(action.content.file, action.path, false);
    }
    secretFiles.save();
  }

  private disclose(change: Change, { host }: Turn): Disclosure | undefined {
    const { showDiff, secretFiles } = this.services;
    const write = showDiff && change.showDiff ? change.actions.findLast(({ kind }) => kind === 'write') : undefined;
    if (write?.kind !== 'write' || secretFiles.hasUnderAnyName(write.path, host)) return undefined;
    return disclosureOf(write, change.excerpt, host.files);
  }

  private async perform(action: Action, owner: Resource, host: ChangeableHost): Promise<void> {
    const warn = (message: string): void => this.ledger.problem(owner, { severity: 'warning', message });
    const result = await this.services.performer.perform(action, host, warn);
    const output = action.kind === 'run' && action.command.showOutput === 'always' && result?.stdout.trimEnd();
    if (output) this.services.reporter.emit({ kind: 'output', resource: owner.ref, output });
  }
}
