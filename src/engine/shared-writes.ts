// Neighbours that edit one file have their plans run ahead on its lines in memory, and share one write.
import { textToBytes } from '../common/bytes.ts';
import { elapsed } from '../common/clock.ts';
import { getOrCompute, type Mapping } from '../common/collections.ts';
import { ChangedMeanwhile, Interrupted } from '../common/problem.ts';
import type { Step } from '../graph/step.ts';
import type { WriteFile } from '../host/actions.ts';
import type { PlanContext, Resource } from '../sdk/contract.ts';
import type { LineWrite } from '../sdk/line-edits.ts';
import { mayHaveActed } from './in-doubt.ts';
import { type ActiveStep, MOST_RESTARTS, type PlanRunner, type Services } from './plan-runner.ts';
import { Draft, type Rehearsal, Rehearser } from './rehearsals.ts';

export class SharedWrites {
  /** The steps whose edits are written and reported, and whose turns are still to come. */
  private readonly written = new Map<Step, Rehearsal>();
  /** The steps whose shared write has failed. Each then meets the failure in its own turn. */
  private readonly single = new Set<Step>();
  /** Those whose edits a failed write may have made. Their plans would find nothing to do, and so hide its error. */
  private readonly inDoubt = new Map<Resource | undefined, unknown>();
  private readonly rehearsers = new Map<PlanContext, Rehearser>();

  /** `following` gives the steps that come straight after the one in hand, for as long as they are due. */
  constructor(
    private readonly runner: PlanRunner,
    private readonly following: () => Iterable<Step>,
    private readonly services: Pick<Services, 'stop' | 'showDiff'>,
  ) {}

  /** Takes the place of running a step's plan, which `alone` does. */
  plan(active: ActiveStep, context: PlanContext, alone: () => Promise<void> | undefined): Promise<void> | undefined {
    const { step } = active;
    this.requireCertain(step);
    const done = this.written.get(step);
    if (done) {
      this.written.delete(step);
      // The final look must find the edits in their order, to tell which may have undone which.
      for (const write of done.writes) this.runner.onAction(write, step.resource, active);
      for (const say of done.said) say(context);
      return undefined;
    }
    if (active.isSimulated || this.single.delete(step) || this.neighboursOf(active).next().done) return alone();
    const draft = this.begin(active, context);
    const [own] = draft.rehearsals;
    if (!own) return alone();
    if (draft.changes.length + draft.memories.length > 0) return this.share(draft, active, context, alone);
    for (const say of own.said) say(context);
    return undefined;
  }

  private requireCertain({ resource }: Step): void {
    const error = this.inDoubt.get(resource);
    if (this.inDoubt.delete(resource)) throw error;
  }

  private *neighboursOf({ step: { resource }, host }: ActiveStep): Generator<Step> {
    const file = resource.provider?.sharedFile?.(resource, host);
    if (file === undefined) return;
    for (const step of this.following()) {
      if (step.resource.provider?.sharedFile?.(step.resource, host) !== file) return;
      yield step;
    }
  }

  private rehearserFor(context: PlanContext): Rehearser {
    return getOrCompute(this.rehearsers, context, () => new Rehearser(context, this.services.showDiff));
  }

  private begin(active: ActiveStep, context: PlanContext): Draft {
    const draft = new Draft();
    if (!this.rehearserFor(context).add(active.step, draft)) this.drop(draft, active);
    return draft;
  }

  /** The lines in memory must not be taken for the file. */
  private drop({ file }: Draft, { host }: ActiveStep): void {
    if (file) host.forget();
  }

  private async share(first: Draft, active: ActiveStep, context: PlanContext, alone: () => unknown): Promise<void> {
    let [draft, most] = [first, Infinity];
    for (let restarts = 0; draft.rehearsals.length > 0; draft = this.begin(active, context)) {
      try {
        await this.extend(draft, most, active, context);
        if (!draft.isSpoilt) return await this.write(draft, active, context);
        most = draft.rehearsals.length;
      } catch (error) {
        if (error instanceof Interrupted) throw error;
        if (!(error instanceof ChangedMeanwhile) || ++restarts > MOST_RESTARTS) break;
      }
      this.drop(draft, active);
    }
    this.drop(draft, active);
    for (const { step } of draft.rehearsals.slice(1)) this.single.add(step);
    this.requireCertain(active.step);
    await alone();
  }

  /** It ends at the first neighbour that does not fit in, so that the order holds. */
  private async extend(draft: Draft, most: number, active: ActiveStep, context: PlanContext): Promise<void> {
    const [{ stop }, rehearser] = [this.services, this.rehearserFor(context)];
    for (const step of this.neighboursOf(active)) {
      if (draft.rehearsals.length >= most || !rehearser.add(step, draft)) break;
      const pause = this.runner.letEventLoopTurn(elapsed());
      if (pause) await pause;
      if (stop.aborted) break;
    }
    if (stop.aborted) throw new Interrupted(`interrupted by ${stop.reason}`);
  }

  private async write(draft: Draft, active: ActiveStep, context: PlanContext): Promise<void> {
    const { rehearsals, changes, edits, memories } = draft;
    const [carrier] = edits.keys();
    if (carrier) {
      carrier.actions = [joined(rehearsals.flatMap(({ writes }) => writes))];
      // The write is made in the name of the first, which need not be the one with the secret.
      for (const { showDiff, resource } of edits.keys())
        if (showDiff === false || resource?.sensitive.length) carrier.showDiff = false;
      try {
        await this.runner.apply(changes, active, edits);
      } catch (error) {
        if (mayHaveActed(error)) for (const { resource } of edits.keys()) this.inDoubt.set(resource, error);
        throw error;
      }
    }
    for (const action of memories.flatMap(({ unreported }) => unreported).slice(0, -1))
      if (action.kind === 'remember') action.isFollowed = true;
    if (memories.length > 0) await this.runner.apply(memories, active);
    for (const rehearsal of rehearsals.slice(1)) this.written.set(rehearsal.step, rehearsal);
    for (const say of rehearsals[0]?.said ?? []) say(context);
  }
}

/** One write that leaves the file as all of them would in turn. */
function joined(writes: LineWrite[]): WriteFile {
  const [{ path, basis, edited }] = writes as [LineWrite];
  const attributes: Mapping = {};
  for (const write of writes)
    for (const [name, value] of Object.entries(write.edited.attributes))
      if (value !== undefined) attributes[name] = value;
  return { kind: 'write', path, basis, content: textToBytes(edited.file.textWith(new Map())), ...attributes };
}
