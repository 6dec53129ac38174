import type { PlanContext, Steps } from '../../src/provider/contract.ts';

/** Carries out part of a plan. If that fails so does the resource, but the rest of the plan goes on. */
export function* independently(part: Steps, context: PlanContext, about?: string): Steps {
  try {
    yield* part;
  } catch (error) {
    context.fail(error, about);
  }
}
