import type { Step } from '../graph/step.ts';

/** `main` gives each step its turn. `repair` and `verify` are the final look, and `last` has the types' last steps. */
export type Pass = 'main' | 'repair' | 'verify' | 'last';

/** After one round in which no waiting step got anywhere, the purges go ahead. After a second, nothing waits. */
const MOST_IDLE_ROUNDS = 2;

/** Hands out all the work of a run, one step at a time. */
export class Queue {
  pass: Pass = 'main';
  private round: readonly Step[];
  private taken = 0;
  /** The steps that wait for the next round, in order. `held` has them too, and the steps that follow them. */
  private waiting: Step[] = [];
  private held = new Set<Step>();
  private idleRounds = 0;
  private readonly lastSteps: Step[] = [];

  /** `needsLook` is asked before each pass of the final look. */
  constructor(
    private readonly order: readonly Step[],
    private readonly needsLook: () => boolean,
  ) {
    this.round = order;
  }

  /** Where the step in hand stands in the graph's order. Undefined if it comes out of its turn. */
  get position(): number | undefined {
    return this.pass === 'main' && this.round === this.order ? this.taken - 1 : undefined;
  }

  next(): Step | undefined {
    for (;;) {
      const step = this.round[this.taken++];
      if (!step) {
        if (this.pass === 'last') return undefined;
        this.startRound();
      } else if (this.mustWait(step)) this.setAside(step);
      else return step;
    }
  }

  /** Has the step in hand, and all that follows it, wait for the rest of the run. False if there is to be no other try. */
  postpone(step: Step): boolean {
    if (this.pass !== 'main' || this.idleRounds >= MOST_IDLE_ROUNDS) return false;
    if (this.waiting.at(-1) !== step) this.setAside(step);
    return true;
  }

  isWaiting(step: Step): boolean {
    return this.held.size > 0 && this.held.has(step);
  }

  addLast(step: Step): void {
    this.lastSteps.push(step);
    this.lastSteps.sort((a, b) => a.priority - b.priority);
  }

  skipToLast(): void {
    this.begin('last', this.lastSteps);
  }

  /** A purge waits for the declared resources, postponed ones too. */
  private mustWait(step: Step): boolean {
    return this.isWaiting(step) || (step.phase === 'purge' && this.waiting.length > 0 && this.idleRounds === 0);
  }

  private setAside(step: Step): void {
    this.waiting.push(step);
    this.held.add(step);
    for (const { to } of step.out) this.held.add(to);
  }

  private startRound(): void {
    if (this.waiting.length > 0) {
      if (this.waiting.length === this.round.length) this.idleRounds++;
      this.begin('main', this.waiting);
    } else if (this.pass !== 'verify' && this.needsLook())
      this.begin(this.pass === 'main' ? 'repair' : 'verify', this.order);
    else this.skipToLast();
  }

  private begin(pass: Pass, steps: readonly Step[]): void {
    this.pass = pass;
    this.round = steps;
    this.taken = 0;
    this.waiting = [];
    this.held = new Set();
  }
}
