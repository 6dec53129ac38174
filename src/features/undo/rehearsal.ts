// Asks what an undo would leave, by playing its plan on a predicted host. Nothing is reported or stored.
import { Interrupted } from '../../common/problem.ts';
import type { RunEnvironment } from '../../engine/environment.ts';
import { PredictedHost } from '../../host/dry-run/predicted-host.ts';
import type { Plan, PlanContext, ReadContext, Yielded } from '../../sdk/contract.ts';

const ignore = (): void => {};

function silent(context: ReadContext): PlanContext {
  return {
    ...context,
    notDone: ignore,
    warn: ignore,
    note: ignore,
    fail: ignore,
    noteCopy: ignore,
    onBehalfOf: () => silent(context),
    isSecret: () => true,
    outcomeOf: () => 'applied',
    refreshOf: () => undefined,
    willApply: () => true,
    overtaken: () => undefined,
  };
}

async function predict(yielded: Yielded, host: PredictedHost): Promise<void> {
  if ('waitFor' in yielded) return yielded.waitFor();
  for (const each of [yielded].flat())
    for (const action of 'what' in each ? each.actions : each.unreported) await host.perform(action);
}

/** The plan must catch its own failures. `contextOn` gives a catalog of its own, which keeps nothing for the real undo. */
export async function rehearse<T>(
  start: (context: PlanContext) => Plan,
  ask: (context: ReadContext) => T,
  contextOn: (host: PredictedHost) => ReadContext,
  { disk, state, stop, site }: RunEnvironment,
): Promise<T> {
  const host = new PredictedHost(disk, state, stop, site);
  const context = silent(contextOn(host));
  try {
    const plan = start(context);
    for (let next = await plan.next(); !next.done; ) {
      if (stop.aborted) throw new Interrupted(`interrupted by ${stop.reason}`);
      next = await predict(next.value, host).then(
        () => plan.next(),
        (error) => plan.throw(error),
      );
    }
    return ask(context);
  } finally {
    host.web.close();
  }
}
