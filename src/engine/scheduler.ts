import { elapsed } from '../common/clock.ts';
import { Failure } from '../common/problem.ts';
import type { Graph } from '../graph/build.ts';
import type { Step } from '../graph/step.ts';
import { PredictedHost } from '../host/dry-run/predicted-host.ts';
import type { Provider, ReadContext, Resource } from '../sdk/contract.ts';
import { mayUseSecret } from '../sdk/sensitive-values.ts';
import { Batches } from './batches.ts';
import { Blocks } from './blocks.ts';
import { FinalLook } from './final-look.ts';
import type { Services } from './plan-runner.ts';
import { Queue } from './queue.ts';
import type { Results } from './results.ts';
import type { Selection } from './selection.ts';
import { type Hosts, type Turn, Turns } from './turns.ts';

/** Takes each step from the queue, and either gives it a turn or says why it has none. */
export class Scheduler {
  private readonly queue: Queue;
  private readonly look: FinalLook;
  private readonly turns: Turns;
  private readonly batches: Batches;
  private readonly blocks: Blocks;
  private readonly withLastStep = new Set<Provider['lastStep']>();
  private readonly isDry: boolean;
  private done = 0;
  /** The resource after which no other may start. */
  private stopper: Resource | undefined;

  constructor(
    private readonly graph: Graph,
    private readonly selection: Selection,
    hosts: Hosts,
    settings: ReadContext['settings'],
    private readonly results: Results,
    private readonly services: Services,
  ) {
    this.isDry = hosts.main instanceof PredictedHost;
    this.queue = new Queue(graph.order.steps, () => this.beginLook());
    this.look = new FinalLook(graph, { catalog: graph.catalog, host: hosts.main, settings }, results);
    const { queue, look } = this;
    const [willApply, batchFor] = [this.willApply.bind(this), this.batchFor.bind(this)];
    const overtaken = (step: Step): string | undefined => this.blocks.overtakenBy(step);
    const following = this.following.bind(this);
    const schedule = { graph, queue, look, hosts, settings, willApply, batchFor, following, overtaken };
    this.turns = new Turns(schedule, results, services);
    this.blocks = new Blocks(graph.order.steps, results, hosts.main);
    this.batches = new Batches(graph.order);
  }

  async execute(): Promise<void> {
    const { queue, results, turns } = this;
    this.failDoomed();
    let now = elapsed();
    for (let step = queue.next(); step; step = queue.next()) {
      const { resource } = step;
      const { provider } = resource;
      const turn = queue.pass === 'main' ? this.mainTurnOf(step) : this.laterTurnOf(step);
      if (turn && provider) {
        if (queue.pass !== 'last' && this.endsBefore(resource)) {
          if (!this.stopper) return;
          queue.skipToLast();
          continue;
        }
        this.services.reporter.progress(resource.ref, this.done, results.totals.total, () =>
          mayUseSecret(resource, this.graph.catalog),
        );
        if (!turn.isSimulated && !(provider.judgesRun && this.isDry)) this.queueLastStep(step, provider);
        const [failuresBefore, failedBefore] = [turns.failures, results.failures];
        const endTrace = this.services.turnTrace?.(
          step,
          queue.pass === 'main' ? `${this.done} of ${results.totals.total}` : 'at the end of the run',
        );
        if (turn.isSimulated && !step.extra) this.services.why?.say(resource, this.selection.whyNoop(resource));
        const work = turns.take(turn, provider);
        if (work) await work;
        endTrace?.();
        const hasFailed = queue.pass === 'main' ? turns.failures > failuresBefore : results.failures > failedBefore;
        if (hasFailed) this.blocks.fail(step);
        if (provider.stopsRun?.()) this.stopper = resource;
        const started = now;
        now = elapsed();
        results.addTime(resource, now - started);
        const pause = turns.planRunner.letEventLoopTurn(now);
        if (pause) await pause;
        if ((work || pause) && this.services.stop.aborted) return;
      }
      this.blocks.passOn(step, queue.pass === 'main');
      this.services.calls?.passOn(step);
    }
  }

  /** Before the first change, so that a purge or a move that relies on one of them knows. */
  private failDoomed(): void {
    for (const resource of this.graph.catalog.resources) {
      if (!resource.doomed || !this.selection.includes(resource) || this.isOutOfScope(resource)) continue;
      for (const { message, hint, location } of resource.doomed)
        this.results.fail(resource, new Failure(message, { hint, location }));
    }
  }

  /** Undefined if the step has no turn. What follows it is then blocked, if it should be. */
  private mainTurnOf(step: Step): Turn | undefined {
    const { resource, extra } = step;
    const { blocks, results } = this;
    if (resource.container) return undefined;
    const blocker = blocks.on(step);
    if (!extra) this.done = Math.min(this.done + 1, results.totals.total);
    if (!this.selection.includes(resource)) this.skipUnselected(step);
    else if (resource.unsupported && !resource.viaRuby) {
      results.skip(resource, resource.unsupported);
      blocks.add(step, `${resource.ref}, which is not supported`);
    } else if (resource.doomed || this.isOutOfScope(resource)) {
      if (!extra && this.isOutOfScope(resource)) this.carryOver(resource);
      if (results.outcomeOf(resource) === 'failed') blocks.fail(step);
    } else if (blocker) {
      // A resource that has failed has said so, and its later steps need not.
      if (!extra || results.outcomeOf(resource) !== 'failed') results.skip(resource, `it depends on ${blocker}`);
    } else if (results.outcomeOf(resource) !== 'skipped' || blocks.letsThrough(step, this.graph.mainStep(resource)))
      return { step, isSimulated: this.selection.isNoop(resource), plans: true };
    return undefined;
  }

  /** In the final look, a step has a turn if it is suspect, or if a repair has refreshed it. */
  private laterTurnOf(step: Step): Turn | undefined {
    const { resource, extra } = step;
    if (this.queue.pass === 'last')
      return this.stopper && resource.provider?.judgesRun ? undefined : { step, isSimulated: false, plans: true };
    if (this.blocks.on(step) || this.results.outcomeOf(resource) !== 'applied') return undefined;
    if (this.turns.unpredictable.has(step)) return undefined;
    const plans = this.look.suspects(step);
    const isRefreshed = !extra && this.queue.pass === 'repair' && this.services.refreshes.isOwed(resource);
    return plans || isRefreshed ? { step, isSimulated: false, plans } : undefined;
  }

  /** False if the run takes no final look. */
  private beginLook(): boolean {
    if (this.look.log.count === 0 || this.stopper || this.services.finish?.aborted) return false;
    this.services.refreshes.startAnotherPass();
    this.services.applier.copyAnew();
    this.results.isRepeating = true;
    return true;
  }

  /** A type's last step is reported on the first resource of its type that has a turn. */
  private queueLastStep({ resource }: Step, { lastStep: plan, judgesRun }: Provider): void {
    if (!plan || this.withLastStep.has(plan)) return;
    this.withLastStep.add(plan);
    const [id, extra] = [
      this.graph.order.steps.length + this.withLastStep.size - 1,
      { name: 'last step', relations: [], plan },
    ];
    this.queue.addLast({ id, resource, role: 'extra', extra, priority: judgesRun ? 1 : 0, phase: undefined, out: [] });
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

  private isOutOfScope(resource: Resource): boolean {
    const { scope, refreshes } = this.services;
    if (!scope || scope.checks(resource) || resource.provider?.judgesRun) return false;
    if (!refreshes.isOwed(resource)) return true;
    // A refresh that has failed is tried again only after a change that may have mended it.
    const mayWork = !scope.hasFailed(resource) || (scope.follows(resource) && this.results.totals.changes > 0);
    return !mayWork;
  }

  private carryOver(resource: Resource): void {
    const findings = this.services.scope?.findingsOf(resource) ?? [];
    this.results.carryOver(resource, findings, this.selection.isNoop(resource) ? 'simulated' : 'applied');
  }

  private willApply(resource: Resource): boolean {
    const outcome = this.results.outcomeOf(resource);
    if (outcome !== 'pending') return outcome === 'applied';
    const isForeign = resource.unsupported && resource.viaRuby !== 'function';
    const held = this.blocks.on(this.graph.mainStep(resource)) ?? isForeign;
    return !held && this.selection.includes(resource) && !this.selection.isNoop(resource);
  }

  /** A step that comes out of its turn joins no batch. */
  private batchFor(resource: Resource): Resource[] {
    const { position } = this.queue;
    return position === undefined ? [] : this.batches.take(resource, position, (each) => this.isDue(each));
  }

  /** Only these steps can still block one another, so none has to be ready yet. */
  private *following(): Generator<Step> {
    const { steps } = this.graph.order;
    const { position = steps.length } = this.queue;
    // A revocation that has overtaken a partial failure passes it on only after its turn.
    const inHand = steps[position];
    if (!inHand || this.blocks.overtakenBy(inHand)) return;
    for (let at = position + 1; at < steps.length; at++) {
      const step = steps[at] as Step;
      if (this.blocks.on(step) || this.blocks.overtakenBy(step) || this.queue.isWaiting(step)) return;
      if (step.resource.container) continue;
      if (step.role !== 'main' || !this.isDue(step.resource)) return;
      yield step;
    }
  }

  private isDue(resource: Resource): boolean {
    const step = this.graph.mainStep(resource);
    return (
      this.results.outcomeOf(resource) === 'pending' &&
      this.willApply(resource) &&
      !this.services.calls?.dueIn(step).length &&
      !this.isOutOfScope(resource) &&
      !this.queue.isWaiting(step)
    );
  }

  private skipUnselected({ resource, extra }: Step): void {
    const schedule = extra ? undefined : this.selection.schedules.holdingBack(resource);
    if (schedule !== undefined) this.results.note(resource, `not due under the schedule '${schedule}'`);
    else if (!extra && !resource.leftOut) this.services.why?.say(resource, this.selection.whyUntagged(resource));
    this.results.skip(resource, resource.leftOut);
  }
}
