import type { PlanContext } from '../../src/sdk/index.ts';

/** For a declaration that Puppet defines as doing nothing here. A written catalog has not got what it asks for. */
export function leftAlone(context: PlanContext, message: string, hint?: string): void {
  if (context.catalog.fromPuppet) context.warn('nothing in Puppet', message, hint);
  else context.notDone(message, hint);
}
