import type { PlanContext } from '../../src/provider/contract.ts';

/** For what several resources, or several looks at one, would each find. */
export function warnOnce(message: string, context: PlanContext): void {
  context.catalog.once(`warned ${message}`, () => context.warn(message));
}
