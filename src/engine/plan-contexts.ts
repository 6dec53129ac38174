import { getOrCompute } from '../common/collections.ts';
import { Interrupted, NotDone } from '../common/problem.ts';
import { PredictedHost } from '../host/dry-run/predicted-host.ts';
import type { ChangeableHost } from '../host/host.ts';
import type { PlanContext, ReadContext, Resource } from '../sdk/contract.ts';
import type { ActiveStep, Services } from './plan-runner.ts';
import type { Results } from './results.ts';

/** What the contexts need of the run that they serve. */
interface Walk extends Pick<ReadContext, 'catalog' | 'settings'> {
  fail(error: unknown, active: ActiveStep, resource: Resource, about?: string): void;
  willApply(resource: Resource): boolean;
  overtaken(step: ActiveStep['step']): string | undefined;
}

/** Makes the contexts that plans are given. */
export class PlanContexts {
  private readonly byHost = new Map<ChangeableHost, PlanContext>();
  private current: ActiveStep | undefined;

  constructor(
    private readonly walk: Walk,
    private readonly results: Results,
    private readonly services: Services,
  ) {}

  /** One context serves all of a host's turns, which spares a large catalog an object for each. */
  beginTurn(active: ActiveStep): PlanContext {
    this.current = active;
    return getOrCompute(this.byHost, active.host, () => this.create(active.host, () => this.current ?? active));
  }

  private create(host: ChangeableHost, active: () => ActiveStep, subject?: Resource): PlanContext {
    const { walk, results, services } = this;
    const resource = (): Resource => subject ?? active().step.resource;
    return {
      host,
      catalog: walk.catalog,
      settings: walk.settings,
      notDone: (message, hint) => walk.fail(new NotDone(message, { hint }), active(), resource()),
      warn: (_kind, message, hint) => results.problem(resource(), { severity: 'warning', message, hint }),
      note: (message) => results.note(resource(), message),
      explain: services.why && ((message, when) => services.why?.say(resource(), message, when)),
      fail: (error, about) => {
        if (error instanceof Interrupted) throw error;
        walk.fail(error, active(), resource(), about);
      },
      onBehalfOf: (other) => this.create(host, active, other),
      isSecret: (path, text) => services.secretFiles.hasUnderAnyName(path, host, text),
      noteCopy: (source, copy, isDirectory) => services.secretFiles.markCopy(source, copy, isDirectory),
      outcomeOf: (other) => results.outcomeOf(other),
      refreshOf: (other) => {
        if (!services.refreshes.wasSettled(other)) return undefined;
        return host instanceof PredictedHost ? 'simulated' : 'made';
      },
      willApply: walk.willApply,
      // The final look is for what the run itself has done, which may be anywhere.
      changedPaths: () => (active().allows ? undefined : services.scope?.changedPathsOf(resource())),
      overtaken: () => walk.overtaken(active().step),
    };
  }
}
