import { getOrCompute } from '../common/collections.ts';
import type { Problem } from '../common/problem.ts';
import type { Graph } from '../graph/build.ts';
import type { CatalogIndex } from '../graph/catalog-index.ts';
import type { IsDue } from '../sdk/capabilities.ts';
import type { Catalog, Resource } from '../sdk/contract.ts';
import type { ScheduleRecord } from '../store/schedules.ts';

function findSchedule(name: string, catalog: Catalog): IsDue | undefined {
  return catalog.providers.find(catalog.providers.scheduleType)?.findSchedule?.(name, catalog);
}

export function missingSchedules(catalog: CatalogIndex): Problem[] {
  return catalog.resources
    .filter(({ meta }) => meta.schedule !== undefined && !findSchedule(meta.schedule, catalog))
    .map(({ ref, meta, place }) => ({
      severity: 'error',
      resource: ref,
      location: place.locate('schedule'),
      message: `'schedule' names '${meta.schedule}', which is neither in the catalog nor built in`,
    }));
}

/** Which resources their schedules hold back in this run. A container passes its schedule to its contents. */
export class Schedules {
  private readonly names = new Map<Resource, string>();
  /** Each resource is judged once, when it is first asked about. Undefined if it was not due then. */
  private readonly dueAt = new Map<Resource, Date | undefined>();

  constructor(
    private readonly graph: Graph,
    private readonly record: ScheduleRecord,
    private readonly areIgnored: boolean,
  ) {
    if (!graph.catalog.resources.some(({ meta }) => meta.schedule !== undefined)) return;
    // In run order, a container comes before what it holds.
    for (const { resource } of graph.order.steps) {
      // A compiler has already passed schedules down, by its own rules.
      const holders = resource.tags ? undefined : graph.containers.get(resource);
      const inherited = holders?.flatMap((holder) => this.names.get(holder) ?? []);
      const name = resource.meta.schedule ?? inherited?.[0];
      if (name !== undefined) this.names.set(resource, name);
    }
  }

  /** The name of the schedule, if it does. */
  holdingBack(resource: Resource): string | undefined {
    const name = this.names.get(resource);
    if (name === undefined) return undefined;
    const dueAt = getOrCompute(this.dueAt, resource, () => {
      const now = new Date();
      const isDue = findSchedule(name, this.graph.catalog);
      return this.areIgnored || isDue?.(this.record.lastApplied(resource.ref), now) ? now : undefined;
    });
    return dueAt ? undefined : name;
  }

  /** A resource that failed or was skipped stays due. */
  save(wasApplied: (resource: Resource) => boolean): void {
    this.record.record(
      [...this.dueAt].flatMap(([resource, time]) => (time && wasApplied(resource) ? [[resource.ref, time]] : [])),
    );
  }
}
