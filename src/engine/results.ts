import { errorCode, type Problem, problemFrom, REDACTED, Unreachable } from '../common/problem.ts';
import { type ChangeEvent, emptyTotals, type RunEvent, type Totals } from '../report/events.ts';
import type { Reporter } from '../report/reporter.ts';
import type { Change, Logins, Outcome, Resource } from '../sdk/contract.ts';
import { EffectCounter, effectOf, isFoldable } from './effects.ts';

const MARKS = [
  'changed',
  'corrective',
  'wouldChange',
  'failed',
  'failedToRefresh',
  'refreshed',
  'skipped',
  'outOfSync',
] as const;
type Mark = (typeof MARKS)[number];

/** Turns what happens to resources into events and totals. */
export class Results {
  readonly totals: Totals;
  readonly secondsByType: Record<string, number> = {};
  /** Goes up with each failure that is not partial. */
  failures = 0;
  /** The resources that have failed for another reason than a server that cannot be reached. */
  readonly atFault = new Set<Resource>();
  /** Whether anything failed for lack of permission. */
  denied = false;
  /** Whether the run ended while steps were left, because it was asked to. */
  isCutShort = false;
  /** Set once plans run a second time. What they have said already is then not said again. */
  isRepeating = false;
  private readonly said = new Set<string>();
  private readonly effects: EffectCounter;
  private readonly outcomes: Outcome[];
  /** By resource index, one bit for each mark. */
  private readonly marked: Uint8Array;

  constructor(
    resources: readonly Resource[],
    private readonly reporter: Reporter,
    private readonly logins: () => Logins | undefined,
  ) {
    this.totals = emptyTotals(resources.filter((resource) => !resource.container).length);
    this.effects = new EffectCounter(this.totals);
    this.marked = new Uint8Array(resources.length);
    this.outcomes = resources.map(() => 'pending');
  }

  outcomeOf(resource: Resource): Outcome {
    return this.outcomes[resource.index] ?? 'pending';
  }

  conclude(resource: Resource, outcome: Outcome): void {
    if (this.outcomeOf(resource) !== 'failed') this.outcomes[resource.index] = outcome;
  }

  change(
    resource: Resource,
    change: Change,
    how: Pick<
      ChangeEvent,
      'noop' | 'refresh' | 'corrective' | 'undo' | 'diff' | 'excerpt' | 'forServer' | 'isWithheld'
    >,
  ): void {
    const { what, path } = change;
    const shown = (value: string | undefined): string | undefined =>
      value !== undefined && resource.sensitive.includes(what) ? REDACTED : value;
    const values = { from: shown(change.from), to: shown(change.to), detail: shown(change.detail) };
    const properties = Object.entries(change.properties ?? {}).flatMap(([name, value]) =>
      value ? [[name, resource.sensitive.includes(name) ? REDACTED : value]] : [],
    );
    const event: ChangeEvent = {
      kind: 'change',
      resource: resource.ref,
      what,
      path,
      ...values,
      ...(properties.length > 0 && { properties: Object.fromEntries(properties) }),
      level: resource.meta.loglevel ?? 'notice',
      effect: effectOf(change, resource),
      isFoldable: isFoldable(change, this.logins()),
      ...how,
    };
    this.reporter.emit(event);
    this.effects.add(resource, event);
    this.totals[how.noop ? 'noopChanges' : 'changes']++;
    this.mark(resource, how.noop ? 'wouldChange' : 'changed');
    this.mark(resource, 'outOfSync');
    if (how.corrective && !how.noop) this.mark(resource, 'corrective');
    if (how.refresh && !how.noop) this.mark(resource, 'refreshed');
  }

  fail(resource: Resource, error: unknown, about?: string): void {
    const problem = problemFrom(error);
    this.failures++;
    if (!(error instanceof Unreachable)) this.atFault.add(resource);
    this.denied ||= errorCode(error) === 'EACCES' || errorCode(error) === 'EPERM';
    this.problem(resource, about ? { ...problem, message: `${about}: ${problem.message}` } : problem);
    this.conclude(resource, 'failed');
    this.mark(resource, 'failed');
    this.mark(resource, 'outOfSync');
  }

  /** It counts as failed, but keeps its outcome, so the final look and other plans go on relying on it. */
  failInPart(resource: Resource, error: unknown): void {
    const problem = problemFrom(error);
    const key = `${resource.index} ${problem.message}`;
    if (!this.said.has(key)) this.problem(resource, { ...problem, isPartial: true });
    this.said.add(key);
    this.atFault.add(resource);
    this.mark(resource, 'failed');
    this.mark(resource, 'outOfSync');
  }

  /** For a resource that is not checked: what an earlier run found still stands. */
  carryOver(resource: Resource, findings: readonly RunEvent[], outcome: Outcome): void {
    for (const event of findings) {
      this.reporter.emit(event);
      if (event.kind === 'change') {
        this.totals.noopChanges++;
        this.effects.add(resource, event);
      } else if (event.kind !== 'problem' || !event.isPartial) this.conclude(resource, 'failed');
      this.mark(resource, event.kind === 'change' ? 'wouldChange' : 'failed');
      this.mark(resource, 'outOfSync');
    }
    this.conclude(resource, outcome);
  }

  problem(resource: Resource, problem: Problem): void {
    if (problem.severity === 'warning' && !this.isNew(resource, problem.message)) return;
    const location = problem.location ?? { ...resource.place.locate(), text: undefined };
    this.reporter.problem({ ...problem, resource: resource.ref, location });
  }

  /** Shown with `--verbose`. */
  note(resource: Resource, message: string): void {
    if (this.isNew(resource, message)) this.reporter.emit({ kind: 'note', resource: resource.ref, message });
  }

  /** Without a reason it is only counted. */
  skip(resource: Resource, reason?: string): void {
    this.conclude(resource, 'skipped');
    if (this.mark(resource, 'skipped') && reason) this.reporter.emit({ kind: 'skip', resource: resource.ref, reason });
  }

  addTime({ type }: Resource, milliseconds: number): void {
    this.secondsByType[type] = (this.secondsByType[type] ?? 0) + milliseconds / 1000;
  }

  hasMark(resource: Resource, mark: Mark): boolean {
    return ((this.marked[resource.index] ?? 0) & (1 << MARKS.indexOf(mark))) !== 0;
  }

  /** Counts a resource once for each mark. Tells whether this was the first time. */
  mark(resource: Resource, mark: Mark): boolean {
    if (this.hasMark(resource, mark)) return false;
    this.marked[resource.index] = (this.marked[resource.index] ?? 0) | (1 << MARKS.indexOf(mark));
    this.totals[mark]++;
    return true;
  }

  private isNew({ index }: Resource, message: string): boolean {
    const key = `${index} ${message}`;
    if (this.isRepeating && this.said.has(key)) return false;
    this.said.add(key);
    return true;
  }
}
