// For `--verbose`: why each resource ran, was refreshed or was left alone. No other run has one of these.
import { append, groupBy } from '../common/collections.ts';
import type { Graph } from '../graph/build.ts';
import type { Step } from '../graph/step.ts';
import type { Reporter } from '../report/reporter.ts';
import type { Resource } from '../sdk/contract.ts';
import type { Refreshes } from './refreshes.ts';
import type { Results } from './results.ts';

const MOST_IN_SYNC = 50;
const MOST_CAUSES = 10;

export class Why {
  private readonly explained = new Set<Resource>();
  private readonly refreshed = new Set<Resource>();
  /** By step, those whose changes refresh it. */
  private readonly notifiers = new Map<Step, Step[]>();

  constructor(
    private readonly graph: Graph,
    private readonly results: Results,
    private readonly refreshes: Refreshes,
    private readonly reporter: Reporter,
  ) {
    for (const step of graph.order.steps)
      for (const { to, refresh } of step.out) if (refresh) append(this.notifiers, to, step);
  }

  say(resource: Resource, message: string, when?: 'unless refreshed'): void {
    if (when && this.refreshes.isOwed(resource)) return;
    this.explained.add(resource);
    this.results.note(resource, message);
  }

  /** Call as its refresh begins. */
  sayRefreshed(step: Step): void {
    const { resource } = step;
    for (const { cause, since } of this.refreshes.owedFromEarlier(resource))
      this.say(resource, `refreshed, because an earlier run still owes that for a change of ${cause} at ${since}`);
    const causes = this.causesOf(step);
    const more = causes.length > MOST_CAUSES ? ` and ${causes.length - MOST_CAUSES} more` : '';
    if (causes.length > 0) this.say(resource, `refreshed by ${causes.slice(0, MOST_CAUSES).join(', ')}${more}`);
    this.refreshed.add(resource);
  }

  /** Call at the end, since the final look may still change something. */
  sayInSync(): void {
    const { results } = this;
    const { catalog } = this.graph;
    // What a part asks for shows on the resource that is built from it.
    const parts = new Set(catalog.resources.flatMap((each) => each.provider?.builtFrom?.(each, catalog) ?? []));
    const idle = catalog.resources.filter(
      (resource) =>
        results.outcomeOf(resource) === 'applied' &&
        !results.hasMark(resource, 'outOfSync') &&
        !resource.provider?.judgesRun &&
        !parts.has(resource) &&
        !this.explained.has(resource),
    );
    if (idle.length <= MOST_IN_SYNC) {
      for (const resource of idle) this.say(resource, 'in sync');
      return;
    }
    const counts = [...groupBy(idle, ({ type }) => type)].map(([type, { length }]) => `${length} ${type}`);
    this.reporter.emit({ kind: 'note', message: `${idle.length} resources are in sync: ${counts.join(', ')}` });
  }

  private causesOf(step: Step): string[] {
    const { results } = this;
    const reached = new Set(this.notifiers.get(step));
    for (const each of reached)
      if (each.resource.container) for (const notifier of this.notifiers.get(each) ?? []) reached.add(notifier);
    const hasNotified = (resource: Resource): boolean =>
      results.outcomeOf(resource) !== 'simulated' &&
      (this.refreshed.has(resource) ||
        results.hasMark(resource, 'changed') ||
        results.hasMark(resource, 'wouldChange'));
    const causes = new Set([...reached].map(({ resource }) => resource).filter(hasNotified));
    return [...causes].sort((a, b) => a.index - b.index).map(({ ref }) => ref);
  }
}
