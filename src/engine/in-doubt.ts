import { Inconclusive, Interrupted } from '../common/problem.ts';
import { Unresponsive } from '../host/mounts/probe.ts';

/** Whether an action that ended in this error may have had its effect, as a call that a server left unanswered may yet. */
export function mayHaveActed(error: unknown): boolean {
  return [Interrupted, Unresponsive, Inconclusive].some((kind) => error instanceof kind);
}
