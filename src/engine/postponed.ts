import type { Step } from '../graph/step.ts';

/**
 * Steps whose tools are not installed yet, and all that follows them. As in Puppet they are tried again after the rest,
 * for as long as that gets anywhere.
 */
export class Postponed {
  private waiting: Step[] = [];
  private held = new Set<Step>();
  private isLastTry = false;

  /** False if there is to be no other try. */
  hold(step: Step): boolean {
    if (!this.isLastTry) this.held.add(step);
    return !this.isLastTry;
  }

  has(step: Step): boolean {
    return this.held.size > 0 && this.held.has(step);
  }

  /** Call in run order for each step that is held. */
  setAside(step: Step): void {
    this.waiting.push(step);
    for (const { to } of step.out) this.held.add(to);
  }

  /** The steps for another pass, after one over `count` steps. */
  take(count: number): Step[] {
    const { waiting } = this;
    this.isLastTry = waiting.length === count;
    this.waiting = [];
    this.held = new Set();
    return waiting;
  }
}
