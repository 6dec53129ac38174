// What is `ahead_of` a resource moves up to it. If that resource waited instead, those declared after it would overtake it.
import type { Step } from './step.ts';

export const AHEAD_OF = 'is ahead of';

/** `ordered` has each step before those that wait for it. Says whether the order may have changed. */
export function bringForward(ordered: readonly Step[]): boolean {
  /** The place in the catalog by which a step must have run. */
  const due = new Map<Step, number>();
  for (const step of ordered.toReversed()) {
    let place = Number.POSITIVE_INFINITY;
    for (const { to, why } of step.out)
      place = Math.min(place, due.get(to) ?? place, why === AHEAD_OF ? to.resource.index : place);
    if (place === Number.POSITIVE_INFINITY) continue;
    due.set(step, place);
    // Between that resource and the one before, and in their own order among themselves.
    if (!step.phase && place <= step.resource.index) step.priority = place - 0.4 + step.priority / (4 * ordered.length);
  }
  return due.size > 0;
}
