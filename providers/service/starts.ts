// What the final look must know of the starts that this run has made.
import { type Change, NotDone, type Plan, type PlanContext } from '../../src/sdk/index.ts';
import { confirmStarted } from './confirm.ts';
import { explained } from './jobs.ts';
import type { Service } from './schema.ts';

interface Attempt {
  startedAt?: number;
  failure?: NotDone;
}

/** A service's first turn in a run begins a new one. */
export function attemptOf(resource: Service, context: PlanContext): Attempt {
  const attempts = context.catalog.once('service attempts', () => new Map<Service, Attempt>());
  const isFirstTurn = context.outcomeOf(resource) !== 'applied';
  const attempt = (isFirstTurn ? undefined : attempts.get(resource)) ?? {};
  attempts.set(resource, attempt);
  return attempt;
}

/** Makes a change after which the service must run. */
export async function* bringUp(change: Change, resource: Service, context: PlanContext): Plan {
  const { host } = context;
  const attempt = attemptOf(resource, context);
  const hasDied = change.what === 'ensure' && attempt.startedAt !== undefined;
  const diedWithinMs = hasDied ? performance.now() - (attempt.startedAt ?? 0) : 0;
  const verify = (): Promise<void> => {
    attempt.startedAt = performance.now();
    return confirmStarted(resource, host, diedWithinMs);
  };
  try {
    yield* explained({ ...change, verify }, resource, host);
  } catch (error) {
    if (error instanceof NotDone) attempt.failure = error;
    throw error;
  }
}
