// Neighbours that edit one file have their plans run ahead on its lines in memory, and share one write.
import { textToBytes } from '../common/bytes.ts';
import { elapsed } from '../common/clock.ts';
import type { Stretch } from '../common/line-file.ts';
import { ChangedMeanwhile, Interrupted } from '../common/problem.ts';
import { CONTEXT } from '../common/unified-diff.ts';
import type { Step } from '../graph/step.ts';
import type { Action, WriteFile } from '../host/actions.ts';
import type { Change, PlanContext, Unreported, Yielded } from '../sdk/contract.ts';
import type { HostLines, LineWrite } from '../sdk/line-edits.ts';
import { type ActiveStep, MOST_RESTARTS, type PlanRunner } from './plan-runner.ts';

/** What one resource's plan did when it ran ahead. */
interface Rehearsal {
  step: Step;
  /** Without their actions. */
  changes: Change[];
  /** For each change that had a write. */
  stretches: Map<Change, Stretch>;
  writes: LineWrite[];
  memories: Unreported[];
  /** Its warnings and notes, which wait for its turn. */
  said: ((context: PlanContext) => void)[];
}

/** The state of one try at a shared write. */
interface Draft {
  file?: HostLines;
  rehearsals: Rehearsal[];
  /** The lines have an edit of a resource that turned out not to fit in. */
  isSpoilt?: boolean;
}

const isLineWrite = (action: Action): action is LineWrite => 'edited' in action;

export class SharedWrites {
  /** The steps whose edits are written and reported, and whose turns are still to come. */
  private readonly written = new Map<Step, Rehearsal>();
  /** The steps whose shared write has failed. Each then meets the failure in its own turn. */
  private readonly single = new Set<Step>();

  /** `following` gives the steps that come straight after the one in hand, for as long as they are due. */
  constructor(
    private readonly runner: PlanRunner,
    private readonly following: () => Iterable<Step>,
    private readonly stop: AbortSignal,
  ) {}

  /** Takes the place of running a step's plan, which `alone` does. */
  plan(active: ActiveStep, context: PlanContext, alone: () => Promise<void> | undefined): Promise<void> | undefined {
    const { step } = active;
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
    if (own.changes.length + own.memories.length > 0) return this.share(draft, active, context, alone);
    for (const say of own.said) say(context);
    return undefined;
  }

  private *neighboursOf({ step: { resource }, host }: ActiveStep): Generator<Step> {
    const file = resource.provider?.sharedFile?.(resource, host);
    if (file === undefined) return;
    for (const step of this.following()) {
      if (step.resource.provider?.sharedFile?.(step.resource, host) !== file) return;
      yield step;
    }
  }

  private begin(active: ActiveStep, context: PlanContext): Draft {
    const draft: Draft = { rehearsals: [] };
    if (!rehearse(active.step, draft, context)) this.drop(draft, active);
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
    await alone();
  }

  /** It ends at the first neighbour that does not fit in, so that the order holds. */
  private async extend(draft: Draft, most: number, active: ActiveStep, context: PlanContext): Promise<void> {
    for (const step of this.neighboursOf(active)) {
      if (draft.rehearsals.length >= most || !rehearse(step, draft, context.onBehalfOf(step.resource))) break;
      const pause = this.runner.letEventLoopTurn(elapsed());
      if (pause) await pause;
      if (this.stop.aborted) break;
    }
    if (this.stop.aborted) throw new Interrupted(`interrupted by ${this.stop.reason}`);
  }

  private async write({ file, rehearsals }: Draft, active: ActiveStep, context: PlanContext): Promise<void> {
    const stretches = new Map(rehearsals.flatMap((each) => [...each.stretches]));
    const [carrier] = stretches.keys();
    if (file && carrier) {
      carrier.actions = [joined(rehearsals.flatMap(({ writes }) => writes))];
      // The write is made in the name of the first, which need not be the one with the secret.
      for (const { showDiff, resource } of stretches.keys())
        if (showDiff === false || resource?.sensitive.length) carrier.showDiff = false;
    }
    if (carrier)
      await this.runner.apply(
        rehearsals.flatMap(({ changes }) => changes),
        active,
        stretches,
      );
    const memories = rehearsals.flatMap((each) => each.memories);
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
  const given = writes.flatMap((write) => Object.entries(write.edited.attributes));
  const attributes = Object.fromEntries(given.filter(([, value]) => value !== undefined && value !== false));
  return { kind: 'write', path, basis, content: textToBytes(edited.file.textWith(new Map())), ...attributes };
}

/** Runs a plan on the draft, and tells whether it fits in. It does not if it fails, or yields anything but edits and memories. */
function rehearse(step: Step, draft: Draft, context: PlanContext): boolean {
  const rehearsal: Rehearsal = { step, changes: [], stretches: new Map(), writes: [], memories: [], said: [] };
  const { said } = rehearsal;
  let fits = true;
  const refuse = (): void => {
    fits = false;
  };
  const waiting: PlanContext = {
    ...context,
    notDone: refuse,
    fail: refuse,
    warn: (...words) => said.push((later) => later.warn(...words)),
    note: (message) => said.push((later) => later.note(message)),
    explain: context.explain && ((...words) => said.push((later) => later.explain?.(...words))),
  };
  try {
    const plan = step.resource.provider?.plan(step.resource, waiting);
    if (!plan || !(Symbol.iterator in plan)) return false;
    for (const yielded of plan) if (!fits || !(fits = take(yielded, rehearsal, draft))) break;
  } catch {
    // Its own turn reports why.
    fits = false;
  }
  if (fits) draft.rehearsals.push(rehearsal);
  else draft.isSpoilt = rehearsal.writes.length > 0;
  return fits;
}

function take(yielded: Yielded, rehearsal: Rehearsal, draft: Draft): boolean {
  const { resource } = rehearsal.step;
  if ('waitFor' in yielded) return false;
  if ('unreported' in yielded) {
    rehearsal.memories.push({ ...yielded, resource });
    return yielded.unreported.every(({ kind }) => kind === 'remember');
  }
  const list = Array.isArray(yielded) ? yielded : [yielded];
  const changes = list.filter((each) => 'what' in each);
  const [write, ...others] = changes.flatMap(({ actions }) => actions);
  if (!write || !isLineWrite(write) || others.length > 0 || changes.length < list.length) return false;
  const { file, edit } = write.edited;
  draft.file ??= file;
  if (draft.file !== file) return false;
  for (const change of changes) {
    const own = { ...change, resource, actions: [] };
    rehearsal.changes.push(own);
    // A diff may place a change a little further on, among lines that are alike.
    if (change.actions.length > 0) rehearsal.stretches.set(own, file.stretchOf(edit, 2 * CONTEXT));
  }
  rehearsal.writes.push(write);
  file.apply(edit);
  return true;
}
