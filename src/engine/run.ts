import { elapsed } from '../common/clock.ts';
import { remembered } from '../common/collections.ts';
import { errorCode, Missing, reasonOf, Unknowable } from '../common/problem.ts';
import type { Graph } from '../graph/build.ts';
import type { Step } from '../graph/step.ts';
import { Interrupted } from '../host/command.ts';
import type { ChangeableHost } from '../host/host.ts';
import { PredictedHost } from '../host/predicted-host.ts';
import type { PlanContext, Provider, Resource, Survey } from '../provider/contract.ts';
import { Applier, type Services, type Turn } from './applier.ts';
import { Batches } from './batches.ts';
import type { Ledger } from './ledger.ts';
import type { Selection } from './selection.ts';

export interface Hosts {
  /** Real, or predicted in a dry run. */
  main: ChangeableHost;
  /** For resources marked noop. Nothing else sees their changes. */
  simulated(): PredictedHost;
}

/** Walks the graph in order: plan, apply, refresh, skip. */
export class Run {
  private readonly applier: Applier;
  /** By step id: why it must be skipped. */
  private readonly blocked: (string | undefined)[];
  private readonly contexts = new Map<ChangeableHost, PlanContext>();
  private readonly batches: Batches;
  private current: Turn | undefined;
  private failures = 0;
  private done = 0;
  /** For each provider with a `finish`, the step that it is reported on. */
  private readonly finishing = new Map<Provider, Step>();

  constructor(
    private readonly graph: Graph,
    private readonly selection: Selection,
    private readonly hosts: Hosts,
    private readonly settings: Survey['settings'],
    private readonly ledger: Ledger,
    private readonly services: Services,
  ) {
    this.applier = new Applier(graph, ledger, services);
    this.blocked = graph.order.steps.map(() => undefined);
    this.batches = new Batches(graph.order);
  }

  async execute(): Promise<void> {
    const { steps } = this.graph.order;
    let now = elapsed();
    for (let position = 0; position < steps.length; position++) {
      const step = steps[position] as Step;
      const { resource } = step;
      let blocker = this.blocked[step.id];
      if (!resource.container) {
        if (step.role === 'main') this.done++;
        if (!this.selection.includes(resource)) this.ledger.skip(resource);
        else if (resource.unsupported) {
          this.ledger.skip(resource, resource.unsupported);
          blocker ??= `${resource.ref}, which is not supported`;
        } else if (blocker) this.skipBlocked(step, blocker);
        else if (resource.provider && this.ledger.outcomeOf(resource) !== 'skipped') {
          const failuresBefore = this.failures;
          const work = this.take(step, resource.provider, position);
          if (work) await work;
          if (this.failures > failuresBefore) blocker = `${resource.ref}, which failed`;
          const started = now;
          now = elapsed();
          this.ledger.spend(resource, now - started);
          const breath = this.applier.breathe(now);
          if (breath) await breath;
          if ((work || breath) && this.services.stop.aborted) return;
        }
      }
      if (blocker) for (const { to, orderOnly } of step.out) if (!orderOnly) this.blocked[to.id] ??= blocker;
    }
    for (const [provider, step] of this.finishing) await this.finish(provider, step);
  }

  private willApply(resource: Resource): boolean {
    const outcome = this.ledger.outcomeOf(resource);
    if (outcome !== 'pending') return outcome === 'applied';
    const held = this.blocked[this.graph.mainStep(resource).id] ?? resource.unsupported;
    return !held && this.selection.includes(resource) && !this.selection.isNoop(resource);
  }

  private skipBlocked({ resource, extra }: Step, blocker: string): void {
    // A resource that failed or was skipped has said so; its later steps need not.
    if (extra && this.ledger.outcomeOf(resource) === 'failed') return;
    this.ledger.skip(resource, `it depends on ${blocker}`);
  }

  /** A promise only if there is something to wait for, which for most of an unchanged run there is not. */
  private take(step: Step, provider: Provider, position: number): Promise<void> | undefined {
    const { resource, extra } = step;
    this.services.reporter.progress(this.done, this.ledger.totals.total, resource.ref);
    const simulated = this.selection.isNoop(resource);
    const host = simulated ? this.hosts.simulated() : this.hosts.main;
    const turn: Turn = { step, host, notifies: host === this.hosts.main && (!extra || extra.completes === true) };
    const context = this.contextFor(turn);
    if (provider.finish && !simulated && !this.finishing.has(provider)) this.finishing.set(provider, step);
    let work: Promise<void> | undefined;
    try {
      if (extra) work = this.applier.drive(extra.plan(context), turn);
      else if (provider.planTogether || provider.refresh) work = this.takeInFull(provider, turn, position, context);
      else work = this.applier.drive(provider.plan(resource, context), turn);
    } catch (error) {
      this.handle(error, turn);
    }
    if (work) return work.catch((error) => this.handle(error, turn)).then(() => this.conclude(turn));
    this.conclude(turn);
    return undefined;
  }

  private async takeInFull(provider: Provider, turn: Turn, position: number, context: PlanContext): Promise<void> {
    const { resource } = turn.step;
    if (provider.planTogether && !this.selection.isNoop(resource))
      await this.offerTogether(provider, turn, position, context);
    await this.applier.drive(provider.plan(resource, context), turn);
    if (provider.refresh && this.services.refreshes.isOwed(resource)) await this.refresh(provider, turn, context);
  }

  private conclude({ step, host }: Turn): void {
    if (!step.extra) this.ledger.conclude(step.resource, host === this.hosts.main ? 'applied' : 'simulated');
  }

  private async offerTogether(provider: Provider, turn: Turn, position: number, context: PlanContext): Promise<void> {
    const isDue = (each: Resource): boolean => this.ledger.outcomeOf(each) === 'pending' && this.willApply(each);
    const ready = this.batches.take(turn.step.resource, position, isDue);
    const plan = ready.length > 1 ? provider.planTogether?.(ready, context) : undefined;
    try {
      if (plan) await this.applier.drive(plan, turn);
    } catch (error) {
      if (error instanceof Interrupted) throw error;
      context.note(`taking these one at a time, because together they failed: ${reasonOf(error)}`);
    }
  }

  private async refresh(provider: Provider, turn: Turn, context: PlanContext): Promise<void> {
    const { resource } = turn.step;
    const plan = provider.refresh?.(resource, context, this.applier.changesOf(resource));
    try {
      if (plan) await this.applier.drive(plan, { ...turn, refresh: true });
    } catch (error) {
      if (!(turn.host instanceof PredictedHost)) this.ledger.mark(resource, 'failedToRefresh');
      throw error;
    }
    // One that is marked noop has not had it.
    if (turn.host !== this.hosts.main) return;
    // As in Puppet, a refresh passes down a chain even if this link had nothing to do.
    if (turn.notifies) this.services.refreshes.owe([turn.step]);
    this.services.refreshes.settle(resource);
    if (this.applier.changesOf(resource).length > 0) this.services.refreshes.save();
  }

  private async finish(provider: Provider, step: Step): Promise<void> {
    const turn = { step, host: this.hosts.main, notifies: false };
    try {
      const plan = provider.finish?.(this.contextFor(turn));
      if (plan) await this.applier.drive(plan, turn);
    } catch (error) {
      this.handle(error, turn);
    }
  }

  /** In a dry run, what is missing may be the work of a command that did not run; that is no failure. */
  private handle(error: unknown, turn: Turn, resource: Resource = turn.step.resource, about?: string): void {
    const { host } = turn;
    const missing = error instanceof Missing || errorCode(error) === 'ENOENT';
    if (host instanceof PredictedHost && (error instanceof Unknowable || (missing && host.uncertain))) {
      host.becomeUncertain();
      const detail = `cannot be predicted until earlier steps have run: ${reasonOf(error)}`;
      if (turn.notifies) this.services.refreshes.owe([this.graph.mainStep(resource)]);
      this.ledger.change(
        resource,
        { what: 'may change', detail, actions: [] },
        { noop: true, refresh: false, corrective: false },
      );
    } else {
      if (resource === turn.step.resource) this.failures++;
      this.ledger.fail(resource, error, about);
    }
  }

  /** One context serves all of a host's turns, which spares a large catalog an object for each. */
  private contextFor(turn: Turn): PlanContext {
    this.current = turn;
    return remembered(this.contexts, turn.host, () => this.newContext(turn.host, () => this.current ?? turn));
  }

  private newContext(host: ChangeableHost, turn: () => Turn, subject?: Resource): PlanContext {
    const resource = (): Resource => subject ?? turn().step.resource;
    return {
      host,
      catalog: this.graph.catalog,
      settings: this.settings,
      warn: (message, hint) => this.ledger.problem(resource(), { severity: 'warning', message, hint }),
      note: (message) => this.services.reporter.emit({ kind: 'note', resource: resource().ref, message }),
      fail: (error, about) => {
        if (error instanceof Interrupted) throw error;
        this.handle(error, turn(), resource(), about);
      },
      onBehalfOf: (other) => this.newContext(host, turn, other),
      isSecret: (path) => this.services.secretFiles.hasUnderAnyName(path, host),
      noteCopy: (source, copy, isDirectory) => this.services.secretFiles.markCopy(source, copy, isDirectory),
      outcomeOf: (other) => this.ledger.outcomeOf(other),
      willApply: (other) => this.willApply(other),
    };
  }
}
