import type { WarningKind } from './capabilities.ts';
import type { PlanContext, SyncPlan } from './contract.ts';

/** Carries out part of a plan. If that fails so does the resource, but the rest of the plan goes on. */
export function* independently(part: SyncPlan<unknown>, context: PlanContext, about?: string): SyncPlan {
  try {
    yield* part;
  } catch (error) {
    context.fail(error, about);
  }
}

/** `await`, for a plan that is synchronous because it seldom has to wait. `read` must change nothing. */
export function* awaited<T>(read: () => Promise<T>): SyncPlan<T> {
  let result: T | undefined;
  yield {
    async waitFor() {
      result = await read();
    },
  };
  return result as T;
}

/** For what several resources, or several looks at one, would each find. With a `subject`, it is said once for each. */
export function warnOnce(
  kind: WarningKind,
  message: string,
  context: PlanContext,
  { hint, subject = '' }: { hint?: string; subject?: string } = {},
): void {
  context.catalog.once(`warned ${subject} ${message}`, () => context.warn(kind, message, hint));
}
