import type { Step } from '../graph/step.ts';

/**
 * Steps whose tools are not installed yet, and all that follows them. As in Puppet they are tried again after the rest,
 * for as long as that gets anywhere.
 */
export class Postponed {
  private waiting: Step[] = [];
  private held = new Set<Step>();
  /** After one pass that got nowhere, the late steps go ahead. After a second, nothing is held. */
  private idlePasses = 0;

  /** False if there is to be no other try. */
  hold(step: Step): boolean {
    if (this.idlePasses < 2) this.held.add(step);
    return this.idlePasses < 2;
  }

  /** A purge waits for the declared resources, postponed ones too. */
  holdIfLate(step: Step): void {
    if (step.isLate && this.waiting.length > 0 && this.idlePasses === 0) this.held.add(step);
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
    if (waiting.length === count) this.idlePasses++;
    this.waiting = [];
    this.held = new Set();
    return waiting;
  }
}
