import { getOrCompute } from '../common/collections.ts';
import { Interrupted } from '../common/problem.ts';
import type { Step } from '../graph/step.ts';
import type { ChangeableHost } from '../host/host.ts';
import type { Resource } from '../sdk/catalog.ts';
import type { Plan, PlanContext, ReadContext } from '../sdk/plan.ts';
import type { NewEntries } from './new-entries.ts';
import type { ActiveStep, Services } from './plan-runner.ts';
import type { Results } from './results.ts';

/** What the contexts need of the walk that they serve. */
interface Walk extends Pick<ReadContext, 'catalog' | 'settings'> {
  mainHost: ChangeableHost;
  newEntries: NewEntries;
  fail(error: unknown, active: ActiveStep, resource: Resource, about?: string): void;
  willApply(resource: Resource): boolean;
}

/** Makes the contexts that plans are given, and keeps what they ask for through them. */
export class PlanContexts {
  /** The steps that have asked for another turn at the end. */
  readonly repeating = new Set<Step>();
  /** Those that have left a part of their work until after that. */
  readonly remainders = new Map<Step, () => Plan>();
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
    const isMain = host === walk.mainHost;
    return {
      host,
      catalog: walk.catalog,
      settings: walk.settings,
      warn: (message, hint) => results.problem(resource(), { severity: 'warning', message, hint }),
      note: (message) => services.reporter.emit({ kind: 'note', resource: resource().ref, message }),
      fail: (error, about) => {
        if (error instanceof Interrupted) throw error;
        walk.fail(error, active(), resource(), about);
      },
      onBehalfOf: (other) => this.create(host, active, other),
      isSecret: (path, text) => services.secretFiles.hasUnderAnyName(path, host, text),
      noteCopy: (source, copy, isDirectory) => {
        services.secretFiles.markCopy(source, copy, isDirectory);
        host.onCopy?.(source, copy);
      },
      planAgainAtEnd: () => {
        if (isMain) this.repeating.add(active().step);
      },
      finishAtEnd: (remainder) => {
        if (isMain) this.remainders.set(active().step, remainder);
      },
      newEntriesIn: (directory) => (isMain ? walk.newEntries.collect(directory) : new Map()),
      outcomeOf: (other) => results.outcomeOf(other),
      willApply: walk.willApply,
    };
  }
}
