import { groupBy } from '../common/collections.ts';
import type { Graph } from '../graph/build.ts';
import type { Step } from '../graph/step.ts';
import type { RunEvent } from '../report/events.ts';
import type { Resource } from '../sdk/contract.ts';

/** What a repair is about. All are by reference. */
export interface RepairRequest {
  /** Something that they manage has changed, at these real paths. */
  suspects: ReadonlyMap<string, readonly string[]>;
  /** The resources whose file is gone, and that cannot make it whole by themselves. */
  vanished: ReadonlySet<string>;
  /** Whether a watch would show its drift. It is then cheap to check, as it runs no command unless it has drifted. */
  isWatched(ref: string): boolean;
  /** The errors, skips and changes not made that the last run left. */
  findings: ReadonlyMap<string, readonly RunEvent[]>;
}

const NONE: readonly RunEvent[] = [];
const indexes = new WeakMap<Graph, Map<string, Step[]>>();

/** A graph may serve many repairs. */
function stepsByRefIn(graph: Graph): Map<string, Step[]> {
  const index = indexes.get(graph) ?? groupBy(graph.order.steps, ({ resource }) => resource.ref);
  indexes.set(graph, index);
  return index;
}

/** The resources that a repair checks. The others are taken to be as the last run found them. */
export class RepairScope {
  private readonly checked = new Set<Resource>();
  private readonly downstream = new Set<Resource>();
  /** The suspects that are checked for no other reason than their own changed paths. */
  private readonly focused = new Set<Resource>();

  constructor(
    graph: Graph,
    private readonly request: RepairRequest,
  ) {
    const { suspects, vanished, isWatched, findings } = request;
    const stepsByRef = stepsByRefIn(graph);
    const stepsOf = (ref: string): Step[] => stepsByRef.get(ref) ?? [];
    const reached = new Set([...suspects.keys()].flatMap(stepsOf));
    for (const { resource } of reached) {
      this.checked.add(resource);
      if (!findings.has(resource.ref)) this.focused.add(resource);
    }
    const isCheap = (resource: Resource): boolean => isWatched(resource.ref) && !this.hasFailed(resource);
    for (const { resource, out } of reached) {
      this.downstream.add(resource);
      if (isCheap(resource)) this.checked.add(resource);
      for (const { to } of out) {
        reached.add(to);
        this.focused.delete(to.resource);
      }
    }
    for (const [ref, events] of findings) {
      const had = (wanted: RunEvent['kind']): boolean => events.some(({ kind }) => kind === wanted);
      // What was skipped gets its turn if the failure before it is mended.
      for (const { resource } of stepsOf(ref))
        if (had('skip') || (had('change') && isCheap(resource))) this.checked.add(resource);
    }
    // A command that `creates` the file must come first, or it would find an empty one there and never run.
    const needing = new Set([...vanished].flatMap(stepsOf));
    for (const step of vanished.size > 0 ? graph.order.steps.toReversed() : []) {
      if (!step.out.some(({ to, dropRank }) => dropRank === 0 && needing.has(to))) continue;
      if (step.role === 'junction') needing.add(step);
      else this.checked.add(step.resource);
    }
    // A purge counts on all that is declared being in place.
    if ([...this.checked].some(({ ref }) => stepsOf(ref).some(({ phase }) => phase === 'purge'))) {
      for (const resource of graph.catalog.resources.filter(isCheap)) this.checked.add(resource);
      this.focused.clear();
    }
  }

  /** The only paths at which a resource can have drifted. Undefined if all of it is to be checked. */
  changedPathsOf(resource: Resource): readonly string[] | undefined {
    return this.focused.has(resource) ? this.request.suspects.get(resource.ref) : undefined;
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

  findingsOf(resource: Resource): readonly RunEvent[] {
    const { findings } = this.request;
    return (findings.size > 0 && findings.get(resource.ref)) || NONE;
  }
}
