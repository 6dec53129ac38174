import { errorCode, Interrupted, Missing, NotDone, NotReady, reasonOf, Unpredictable } from '../common/problem.ts';
import type { Graph } from '../graph/build.ts';
import type { Step } from '../graph/step.ts';
import { PredictedHost } from '../host/dry-run/predicted-host.ts';
import type { ChangeableHost } from '../host/host.ts';
import type { Change, PlanContext, Provider, ReadContext, Resource } from '../sdk/contract.ts';
import type { FinalLook } from './final-look.ts';
import { Overtaking } from './overtaking.ts';
import { PlanContexts } from './plan-contexts.ts';
import { type ActiveStep, PlanRunner, type Services } from './plan-runner.ts';
import type { Queue } from './queue.ts';
import type { Results } from './results.ts';
import { SharedWrites } from './shared-writes.ts';

export interface Hosts {
  /** Real, or predicted in a dry run. */
  main: ChangeableHost;
  /** For resources marked noop. Nothing else sees their changes. */
  simulated(): PredictedHost;
}

/** What a turn needs of the scheduler that gives it. */
interface Schedule {
  graph: Graph;
  queue: Queue;
  look: FinalLook;
  hosts: Hosts;
  settings: ReadContext['settings'];
  willApply(resource: Resource): boolean;
  overtaken(step: Step): string | undefined;
  /** The resources that can share a call with this one, itself included. */
  batchFor(resource: Resource): Resource[];
  /** The steps that come straight after the one in hand, for as long as they are due. */
  following(): Iterable<Step>;
}

export interface Turn {
  step: Step;
  isSimulated: boolean;
  /** False if the step has its turn only for a refresh. */
  plans: boolean;
}

/** One turn of one step: its batch, its plan and its refresh, and what an error in them means. */
export class Turns {
  /** Goes up when a step fails its own resource. */
  failures = 0;
  /** The steps of which a dry run has said that they may change. */
  readonly unpredictable = new Set<Step>();
  readonly planRunner: PlanRunner;
  private readonly overtaking: Overtaking;
  private readonly contexts: PlanContexts;
  private readonly sharedWrites: SharedWrites;

  constructor(
    private readonly schedule: Schedule,
    private readonly results: Results,
    private readonly services: Services,
  ) {
    const { graph, look, hosts, settings, willApply, overtaken } = schedule;
    this.planRunner = new PlanRunner(graph, settings, results, services, (action, owner, { step, host }) => {
      if (host !== hosts.main) return;
      if (!(host instanceof PredictedHost) && services.refreshes.isOwed(step.resource))
        look.subscribers.beforeAction(action, step);
      look.noteAction(action, owner, step);
    });
    this.overtaking = new Overtaking(graph.order, schedule.queue, schedule.following);
    const walk = { catalog: graph.catalog, settings, fail: this.handle.bind(this), willApply, overtaken };
    this.contexts = new PlanContexts(walk, results, services);
    this.sharedWrites = new SharedWrites(this.planRunner, schedule.following, services);
  }

  /** A promise only if there is something to wait for, which for most of an unchanged run there is not. */
  take({ step, isSimulated, plans }: Turn, provider: Provider): Promise<void> | undefined {
    const { extra } = step;
    const { hosts, queue, look } = this.schedule;
    const host = isSimulated ? hosts.simulated() : hosts.main;
    const active: ActiveStep = {
      step,
      host,
      isSimulated,
      notifies: !isSimulated && (!extra || extra.completes === true),
    };
    if (queue.pass === 'repair' || queue.pass === 'verify') {
      active.allows = (changes: Change[]): boolean => look.allows(step, changes, queue.pass === 'repair');
      active.hidesDiffs = look.hidesDiffs;
    }
    const context = this.contexts.beginTurn(active);
    const { calls } = this.services;
    const due = calls?.dueIn(step);
    let work: Promise<void> | undefined;
    try {
      if (extra) work = this.planRunner.drive(() => extra.plan(context), active);
      else if (calls && due?.length)
        work = calls
          .make(due, step, host)
          .then(() => this.planAndRefresh(provider, active, context, plans))
          .then(() => calls.requireCertain(step, host));
      else if (provider.batching || provider.refresh) work = this.planAndRefresh(provider, active, context, plans);
      else work = this.plan(provider, active, context);
    } catch (error) {
      this.handle(error, active);
    }
    if (work) return work.catch((error) => this.handle(error, active)).then(() => this.end(active));
    this.end(active);
    return undefined;
  }

  private end({ step, host }: ActiveStep): void {
    const { hosts, queue, look } = this.schedule;
    look.subscribers.endTurn();
    if (queue.isWaiting(step) || queue.pass === 'last') return;
    if (!step.extra) this.results.conclude(step.resource, host === hosts.main ? 'applied' : 'simulated');
    if (host === hosts.main) look.endTurn(step);
  }

  private plan(provider: Provider, active: ActiveStep, context: PlanContext): Promise<void> | undefined {
    const alone = (): Promise<void> | undefined =>
      this.planRunner.drive(() => provider.plan(active.step.resource, context), active);
    return provider.sharedFile ? this.sharedWrites.plan(active, context, alone) : alone();
  }

  private async planAndRefresh(
    provider: Provider,
    active: ActiveStep,
    context: PlanContext,
    plans: boolean,
  ): Promise<void> {
    const { resource } = active.step;
    const { queue, hosts } = this.schedule;
    const { refreshes } = this.services;
    if (provider.batching && active.host === hosts.main) await this.runBatch(provider, active, context);
    if (plans) await this.plan(provider, active, context);
    const hasFailedInLook = queue.pass !== 'main' && this.results.outcomeOf(resource) === 'failed';
    if (provider.refresh && refreshes.isOwed(resource) && !hasFailedInLook)
      await this.refresh(provider, active, context);
    this.planRunner.forgetChangesOf(resource);
  }

  private async runBatch(provider: Provider, active: ActiveStep, context: PlanContext): Promise<void> {
    const ready = this.schedule.batchFor(active.step.resource);
    try {
      if (provider.batching?.overtaking) ready.push(...(await this.overtaking.joining(ready, context)));
      if (ready.length > 1) await this.planRunner.drive(() => provider.batching?.plan(ready, context), active);
    } catch (error) {
      if (error instanceof Interrupted) throw error;
      context.note(`taking these one at a time, because together they failed: ${reasonOf(error)}`);
    }
  }

  private async refresh(provider: Provider, active: ActiveStep, context: PlanContext): Promise<void> {
    const { resource } = active.step;
    const { refreshes } = this.services;
    const changes = this.planRunner.changesOf(resource);
    this.services.why?.sayRefreshed(active.step);
    try {
      const refreshing = { ...active, refresh: true, allows: undefined };
      await this.planRunner.drive(() => provider.refresh?.(resource, context, changes), refreshing);
    } catch (error) {
      if (!(active.host instanceof PredictedHost)) this.results.mark(resource, 'failedToRefresh');
      throw error;
    }
    // A resource that is marked noop has only simulated its refresh, which stays owed.
    if (active.host !== this.schedule.hosts.main) return;
    // As in Puppet, a refresh passes down a chain even if this link had nothing to do.
    if (active.notifies) refreshes.owe([active.step]);
    refreshes.settle(resource);
    if (this.planRunner.changesOf(resource).length > 0) refreshes.save();
  }

  /** The one answer to doubt: a real run fails the resource, and a dry run says that it may change. */
  private handle(error: unknown, active: ActiveStep, resource: Resource = active.step.resource, about?: string): void {
    const { host, step } = active;
    // In a dry run, what is missing may be the work of a command that did not run.
    const missing = error instanceof Missing || errorCode(error) === 'ENOENT';
    const isUncertain = host instanceof PredictedHost && missing && host.uncertain;
    if (error instanceof NotReady && !isUncertain && this.schedule.queue.postpone(step)) return;
    if (
      host instanceof PredictedHost &&
      (error instanceof Unpredictable || isUncertain || (error instanceof NotReady && host.hasPredictions))
    ) {
      host.becomeUncertain();
      this.unpredictable.add(step);
      const detail = `cannot be predicted until earlier steps have run: ${reasonOf(error)}`;
      if (active.notifies) this.services.refreshes.owe([this.schedule.graph.mainStep(resource)]);
      this.planRunner.mayChange(resource, detail, active);
    } else if (error instanceof NotDone) this.results.failInPart(resource, error);
    else {
      if (resource === step.resource) this.failures++;
      this.results.fail(resource, error, about);
    }
  }
}
