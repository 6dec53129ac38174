import type { Graph } from '../graph/build.ts';
import type { RunEvent } from '../report/events.ts';
import type { Resource } from '../sdk/contract.ts';

/** What a repair is about. All are by reference. */
export interface RepairRequest {
  /** Something that they manage has changed. */
  suspects: ReadonlySet<string>;
  /** The resources whose file is gone, and that cannot make it whole by themselves. */
  vanished: ReadonlySet<string>;
  /** The resources whose drift a watch would show. They are cheap to check, as they run no command unless they have drifted. */
  watched: ReadonlySet<string>;
  /** The errors, skips and changes not made that the last run left. */
  findings: ReadonlyMap<string, readonly RunEvent[]>;
}

/** The resources that a repair checks. The others are taken to be as the last run found them. */
export class RepairScope {
  private readonly checked = new Set<Resource>();
  private readonly downstream = new Set<Resource>();

  constructor(
    graph: Graph,
    private readonly request: RepairRequest,
  ) {
    const { suspects, vanished, watched, findings } = request;
    const { steps } = graph.order;
    const reached = new Set(steps.filter(({ resource }) => suspects.has(resource.ref)));
    for (const step of reached) for (const { to } of step.out) reached.add(to);
    for (const { resource } of reached) this.downstream.add(resource);
    const isCheap = (resource: Resource): boolean => watched.has(resource.ref) && !this.hasFailed(resource);
    const had = ({ ref }: Resource, wanted: RunEvent['kind']): boolean =>
      findings.get(ref)?.some(({ kind }) => kind === wanted) ?? false;
    for (const resource of graph.catalog.resources) {
      // What was skipped gets its turn if the failure before it is mended.
      const isDue = suspects.has(resource.ref) || had(resource, 'skip');
      if (isDue || (isCheap(resource) && (this.downstream.has(resource) || had(resource, 'change'))))
        this.checked.add(resource);
    }
    // A command that `creates` the file must come first, or it would find an empty one there and never run.
    for (const { resource, out } of vanished.size > 0 ? steps : [])
      if (out.some(({ to, dropRank }) => dropRank === 0 && vanished.has(to.resource.ref))) this.checked.add(resource);
    // A purge counts on all that is declared being in place.
    if (steps.some(({ phase, resource }) => phase === 'purge' && this.checked.has(resource)))
      for (const resource of graph.catalog.resources.filter(isCheap)) this.checked.add(resource);
  }

  checks(resource: Resource): boolean {
    return this.checked.has(resource);
  }

  follows(resource: Resource): boolean {
    return this.downstream.has(resource);
  }

  hasFailed(resource: Resource): boolean {
    return this.findingsOf(resource).some(({ kind }) => kind === 'problem');
  }

  findingsOf({ ref }: Resource): readonly RunEvent[] {
    return this.request.findings.get(ref) ?? [];
  }
}
