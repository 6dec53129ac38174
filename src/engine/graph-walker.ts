import { elapsed } from '../common/clock.ts';
import { errorCode, Failure, Interrupted, Missing, NotReady, reasonOf, Unpredictable } from '../common/problem.ts';
import type { Graph } from '../graph/build.ts';
import type { Step } from '../graph/step.ts';
import { PredictedHost } from '../host/dry-run/predicted-host.ts';
import type { ChangeableHost } from '../host/host.ts';
import type { Resource } from '../sdk/catalog.ts';
import type { Provider } from '../sdk/contract.ts';
import type { Plan, PlanContext, ReadContext } from '../sdk/plan.ts';
import { Batches } from './batches.ts';
import { MemoryGuard } from './memory-guard.ts';
import { NewEntries } from './new-entries.ts';
import { PlanContexts } from './plan-contexts.ts';
import { type ActiveStep, PlanRunner, type Services } from './plan-runner.ts';
import { Postponed } from './postponed.ts';
import type { Results } from './results.ts';
import type { Selection } from './selection.ts';

export interface Hosts {
  /** Real, or predicted in a dry run. */
  main: ChangeableHost;
  /** For resources marked noop. Nothing else sees their changes. */
  simulated(): PredictedHost;
}

/** Walks the graph in order: plan, apply, refresh, skip. */
export class GraphWalker {
  private readonly planRunner: PlanRunner;
  /** By step id: why it must be skipped. */
  private readonly blocked: (string | undefined)[];
  private readonly contexts: PlanContexts;
  private readonly memory: MemoryGuard;
  private readonly batches: Batches;
  private readonly postponed = new Postponed();
  private failures = 0;
  private done = 0;
  /** The resource after which no other may start. */
  private stopper: Resource | undefined;
  /** For each provider with a `finish`, the step that it is reported on. */
  private readonly finishing = new Map<Provider, Step>();

  constructor(
    private readonly graph: Graph,
    private readonly selection: Selection,
    private readonly hosts: Hosts,
    settings: ReadContext['settings'],
    private readonly results: Results,
    private readonly services: Services,
  ) {
    const newEntries = new NewEntries(hosts.main);
    this.planRunner = new PlanRunner(graph, results, services, newEntries);
    this.contexts = new PlanContexts(
      {
        catalog: graph.catalog,
        settings,
        mainHost: hosts.main,
        newEntries,
        fail: this.handle.bind(this),
        willApply: this.willApply.bind(this),
      },
      results,
      services,
    );
    this.blocked = graph.order.steps.map(() => undefined);
    this.memory = new MemoryGuard(results, services.reporter);
    this.batches = new Batches(graph.order);
  }

  async execute(): Promise<void> {
    this.failDoomed();
    for (let { steps } = this.graph.order; steps.length > 0; steps = this.postponed.take(steps.length))
      if (!(await this.walk(steps))) return this.stopper && this.finish();
    this.stopper = undefined;
    const { changes, noopChanges } = this.results.totals;
    this.services.refreshes.startAnotherPass();
    if (changes + noopChanges > 0 && !((await this.walk([...this.contexts.repeating])) && (await this.runRemainders())))
      return;
    await this.finish();
  }

  private async finish(): Promise<void> {
    for (const [{ hooks }, step] of this.finishing)
      await this.runBesideTurn({ step, host: this.hosts.main, notifies: false }, (context) => hooks?.finish?.(context));
  }

  /** Before the first change, so that a purge or a move that relies on one of them knows. */
  private failDoomed(): void {
    for (const resource of this.graph.catalog.resources) {
      if (!resource.doomed || !this.selection.includes(resource) || this.isOutOfScope(resource)) continue;
      for (const { message, hint, location } of resource.doomed)
        this.results.fail(resource, new Failure(message, { hint, location }));
    }
  }

  /** False if the run was stopped. */
  private async walk(steps: Step[]): Promise<boolean> {
    const isFirstPass = steps === this.graph.order.steps;
    let now = elapsed();
    for (let position = 0; position < steps.length; position++) {
      const step = steps[position] as Step;
      const { resource } = step;
      let blocker = this.blocked[step.id];
      this.postponed.holdIfLate(step);
      if (!resource.container && !this.postponed.has(step)) {
        if (step.role === 'main') this.done = Math.min(this.done + 1, this.results.totals.total);
        if (!this.selection.includes(resource)) this.skipUnselected(step);
        else if (resource.unsupported && !resource.viaRuby) {
          this.results.skip(resource, resource.unsupported);
          blocker ??= `${resource.ref}, which is not supported`;
        } else if (this.isOutOfScope(resource)) blocker = this.carryOver(step) ?? blocker;
        else if (resource.doomed) blocker = `${resource.ref}, which failed`;
        else if (blocker) this.skipBlocked(step, blocker);
        else if (resource.provider && this.results.outcomeOf(resource) !== 'skipped') {
          if (this.endsBefore(resource)) return false;
          const failuresBefore = this.failures;
          const work = this.runStep(step, resource.provider, isFirstPass ? position : undefined);
          if (work) await work;
          if (this.failures > failuresBefore) blocker = `${resource.ref}, which failed`;
          if (resource.provider.hooks?.stopsRun?.()) this.stopper = resource;
          const started = now;
          now = elapsed();
          this.results.addTime(resource, now - started);
          const pause = this.planRunner.letEventLoopTurn(now);
          if (pause) await pause;
          if ((work || pause) && this.services.stop.aborted) return false;
          if (work && this.memory.isRunningOut()) return false;
        }
      }
      if (this.postponed.has(step)) this.postponed.setAside(step);
      if (blocker) for (const { to, orderOnly } of step.out) if (!orderOnly) this.blocked[to.id] ??= blocker;
    }
    return true;
  }

  private endsBefore(next: Resource): boolean {
    const { stopper, results } = this;
    if (stopper) {
      const message = `it has stopped the run, so ${next.ref} and all that follows are left for the next one`;
      results.problem(stopper, { severity: 'error', message });
    }
    results.isCutShort = stopper !== undefined || this.services.finish?.aborted === true;
    return results.isCutShort;
  }

  /** False if the run was stopped. */
  private async runRemainders(): Promise<boolean> {
    for (const [step, remainder] of this.contexts.remainders) {
      if (this.results.outcomeOf(step.resource) === 'failed') continue;
      await this.runBesideTurn({ step, host: this.hosts.main, notifies: true }, remainder);
      if (this.services.stop.aborted) return false;
    }
    return true;
  }

  private isOutOfScope(resource: Resource): boolean {
    const { scope, refreshes } = this.services;
    if (!scope || scope.checks(resource)) return false;
    // A refresh that has failed is tried again only after a change that may have mended it.
    const mayWork = !scope.hasFailed(resource) || (scope.follows(resource) && this.results.totals.changes > 0);
    return !(refreshes.isOwed(resource) && mayWork);
  }

  /** Returns what its dependents are skipped for, if they are. */
  private carryOver({ resource, extra }: Step): string | undefined {
    const findings = this.services.scope?.findingsOf(resource) ?? [];
    if (!extra) this.results.carryOver(resource, findings, this.selection.isNoop(resource) ? 'simulated' : 'applied');
    return this.results.outcomeOf(resource) === 'failed' ? `${resource.ref}, which failed` : undefined;
  }

  private willApply(resource: Resource): boolean {
    const outcome = this.results.outcomeOf(resource);
    if (outcome !== 'pending') return outcome === 'applied';
    const held = this.blocked[this.graph.mainStep(resource).id] ?? resource.unsupported;
    return !held && this.selection.includes(resource) && !this.selection.isNoop(resource);
  }

  private skipUnselected({ resource, extra }: Step): void {
    const schedule = extra ? undefined : this.selection.schedules.holdingBack(resource);
    if (schedule !== undefined)
      this.services.reporter.emit({
        kind: 'note',
        resource: resource.ref,
        message: `not due under the schedule '${schedule}'`,
      });
    this.results.skip(resource, resource.leftOut);
  }

  private skipBlocked({ resource, extra }: Step, blocker: string): void {
    // A resource that failed or was skipped has said so; its later steps need not.
    if (extra && this.results.outcomeOf(resource) === 'failed') return;
    this.results.skip(resource, `it depends on ${blocker}`);
  }

  /**
   * A promise only if there is something to wait for, which for most of an unchanged run there is not.
   * A step that comes out of its turn has no `position`, and joins no batch.
   */
  private runStep(step: Step, provider: Provider, position: number | undefined): Promise<void> | undefined {
    const { resource, extra } = step;
    this.services.reporter.progress(this.done, this.results.totals.total, resource.ref);
    const simulated = this.selection.isNoop(resource);
    const host = simulated ? this.hosts.simulated() : this.hosts.main;
    const active: ActiveStep = {
      step,
      host,
      notifies: host === this.hosts.main && (!extra || extra.completes === true),
    };
    const context = this.contexts.beginTurn(active);
    if (provider.hooks?.finish && !simulated && !this.finishing.has(provider)) this.finishing.set(provider, step);
    let work: Promise<void> | undefined;
    try {
      if (extra) work = this.planRunner.drive(() => extra.plan(context), active);
      else if (provider.batching || provider.hooks?.refresh)
        work = this.runWithBatchAndRefresh(provider, active, position, context);
      else work = this.planRunner.drive(() => provider.plan(resource, context), active);
    } catch (error) {
      this.handle(error, active);
    }
    if (work) return work.catch((error) => this.handle(error, active)).then(() => this.recordOutcome(active));
    this.recordOutcome(active);
    return undefined;
  }

  private async runWithBatchAndRefresh(
    provider: Provider,
    active: ActiveStep,
    position: number | undefined,
    context: PlanContext,
  ): Promise<void> {
    const { resource } = active.step;
    if (provider.batching && position !== undefined && !this.selection.isNoop(resource))
      await this.runBatch(provider, active, position, context);
    await this.planRunner.drive(() => provider.plan(resource, context), active);
    if (provider.hooks?.refresh && this.services.refreshes.isOwed(resource))
      await this.refresh(provider, active, context);
  }

  private recordOutcome({ step, host }: ActiveStep): void {
    if (!step.extra && !this.postponed.has(step))
      this.results.conclude(step.resource, host === this.hosts.main ? 'applied' : 'simulated');
  }

  private async runBatch(
    provider: Provider,
    active: ActiveStep,
    position: number,
    context: PlanContext,
  ): Promise<void> {
    const isDue = (each: Resource): boolean =>
      this.results.outcomeOf(each) === 'pending' &&
      this.willApply(each) &&
      !this.isOutOfScope(each) &&
      !this.postponed.has(this.graph.mainStep(each));
    const ready = this.batches.take(active.step.resource, position, isDue);
    try {
      if (ready.length > 1) await this.planRunner.drive(() => provider.batching?.plan(ready, context), active);
    } catch (error) {
      if (error instanceof Interrupted) throw error;
      context.note(`taking these one at a time, because together they failed: ${reasonOf(error)}`);
    }
  }

  private async refresh(provider: Provider, active: ActiveStep, context: PlanContext): Promise<void> {
    const { resource } = active.step;
    const changes = this.planRunner.changesOf(resource);
    try {
      await this.planRunner.drive(() => provider.hooks?.refresh?.(resource, context, changes), {
        ...active,
        refresh: true,
      });
    } catch (error) {
      if (!(active.host instanceof PredictedHost)) this.results.mark(resource, 'failedToRefresh');
      throw error;
    }
    // One that is marked noop has not had it.
    if (active.host !== this.hosts.main) return;
    // As in Puppet, a refresh passes down a chain even if this link had nothing to do.
    if (active.notifies) this.services.refreshes.owe([active.step]);
    this.services.refreshes.settle(resource);
    if (this.planRunner.changesOf(resource).length > 0) this.services.refreshes.save();
  }

  private async runBesideTurn(active: ActiveStep, planOf: (context: PlanContext) => Plan | undefined): Promise<void> {
    try {
      const context = this.contexts.beginTurn(active);
      await this.planRunner.drive(() => planOf(context), active);
    } catch (error) {
      this.handle(error, active);
    }
  }

  /** In a dry run, what is missing may be the work of a command that did not run; that is no failure. */
  private handle(error: unknown, active: ActiveStep, resource: Resource = active.step.resource, about?: string): void {
    const { host } = active;
    const missing = error instanceof Missing || errorCode(error) === 'ENOENT';
    const isUncertain = host instanceof PredictedHost && missing && host.uncertain;
    if (error instanceof NotReady && !isUncertain && this.postponed.hold(active.step)) return;
    if (
      host instanceof PredictedHost &&
      (error instanceof Unpredictable || isUncertain || (error instanceof NotReady && host.hasPredictions))
    ) {
      host.becomeUncertain();
      const detail = `cannot be predicted until earlier steps have run: ${reasonOf(error)}`;
      if (active.notifies) this.services.refreshes.owe([this.graph.mainStep(resource)]);
      this.results.change(
        resource,
        { what: 'may change', detail, actions: [] },
        { noop: true, refresh: false, corrective: false },
      );
    } else {
      if (resource === active.step.resource) this.failures++;
      this.results.fail(resource, error, about);
    }
  }
}
