import { CONTAINERS, isImplicit } from '../catalog/containers.ts';
import type { DeclaredCatalog, EdgeKind, Reference } from '../catalog/declaration.ts';
import { formatReference, parseReference, RELATIONSHIPS, type Relationship } from '../catalog/reference.ts';
import { append, getOrCompute } from '../common/collections.ts';
import type { Problem } from '../common/problem.ts';
import { didYouMean } from '../common/suggest.ts';
import type { ExtraStep, ReadContext, Relation, Resource } from '../sdk/contract.ts';
import { AHEAD_OF, bringForward } from './bring-forward.ts';
import type { CatalogIndex } from './catalog-index.ts';
import { breakCycles, cycleIn, cycleProblem, cyclicComponents } from './cycles.ts';
import { type Order, orderSteps } from './order.ts';
import { DROP_RANK, directEdges, type Step } from './step.ts';

const PHASE_RANK = { first: -1, purge: 1 };
const MOST_SUGGESTIONS = 50;
const FEWEST_FOR_JUNCTION = 8;

export interface Graph {
  catalog: CatalogIndex;
  order: Order;
  /** The step that a resource's `plan` runs in; for a container, its start. */
  mainStep(resource: Resource): Step;
  containers: Map<Resource, Resource[]>;
}

/** Without a context there is no host to ask, and only the declared edges are checked. */
export function buildGraph(
  catalog: CatalogIndex,
  declared: DeclaredCatalog,
  context: ReadContext | undefined,
  problems: Problem[],
): Graph {
  const builder = new Builder(catalog, problems);
  builder.addDeclared(declared);
  if (context) builder.addAutomatic(context);
  return builder.finish();
}

class Builder {
  private readonly steps: Step[] = [];
  /** By resource index: where edges into it end, where declared edges out of it start, and what completes it. */
  private readonly first: Step[] = [];
  private readonly last: Step[] = [];
  private readonly completing = new Map<Resource, Step>();
  private readonly containers = new Map<Resource, Resource[]>();
  /** By the text of a reference. */
  private readonly found = new Map<string, Resource>();
  /** By relationship, the long lists that have been met. Resources that have the same collector share one. */
  private readonly lists = new Map<Relationship, Map<readonly string[], Step | undefined>>();
  private readonly junctions: Step[] = [];
  private hasAheadOf = false;

  constructor(
    private readonly catalog: CatalogIndex,
    private readonly problems: Problem[],
  ) {
    for (const resource of catalog.resources) {
      const first = this.addStep(resource, resource.container ? 'start' : 'main');
      const last = resource.container ? this.addStep(resource, 'end') : first;
      if (last !== first) connect(first, last, 'starts', false);
      this.first.push(first);
      this.last.push(last);
    }
  }

  addDeclared({ edges, file }: DeclaredCatalog): void {
    for (const { source, target, kind } of edges) {
      const from = this.catalog.find(source.type, source.title);
      const to = this.catalog.find(target.type, target.title);
      // PuppetDB exports can hold an edge from a resource to itself, which orders nothing.
      if (from && from === to) continue;
      if (from && to) this.relate(from, to, kind, kind);
      else if (kind !== 'contains' || !(from || isImplicit(source)) || !(to || isImplicit(target))) {
        const message = `an edge names ${formatReference(from || (!to && isImplicit(source)) ? target : source)}, which is not in the catalog`;
        this.problems.push({
          severity: 'error',
          resource: (from ?? to)?.ref,
          location: (from ?? to)?.place.locate() ?? { file },
          message,
        });
      }
    }
    for (const resource of this.catalog.resources) {
      const { require, subscribe, before, notify, stage } = resource.meta;
      if (stage !== undefined && resource.container && !this.containers.has(resource)) this.addToStage(resource, stage);
      if (require ?? subscribe ?? before ?? notify) this.addRelationships(resource);
      if ((resource.unsupported && !resource.isAwaiting) || resource.leftOut) continue;
      for (const { other, ...why } of resource.provider?.validation?.dooms?.(resource, this.catalog) ?? [])
        other.doomed ??= [{ severity: 'error', resource: other.ref, location: other.place.locate(), ...why }];
    }
  }

  addAutomatic(context: ReadContext): void {
    /** By step id. */
    const wanted: (readonly Relation[] | undefined)[] = this.steps.map(() => undefined);
    for (const resource of this.catalog.resources) {
      const { provider } = resource;
      if (!provider || (resource.unsupported && !resource.viaRuby)) continue;
      for (const { other, ...why } of provider.dooms?.(resource, context) ?? [])
        other.doomed ??= [{ severity: 'error', resource: other.ref, ...why }];
      const relations = provider.relations?.(resource, context);
      wanted[this.firstOf(resource).id] = relations;
      relations?.forEach(({ other, replacesDeclared }) => {
        if (replacesDeclared) this.disconnect(resource, other);
      });
      provider.steps?.(resource, context).forEach((extra) => {
        const step = this.addStep(resource, 'extra', extra);
        wanted[step.id] = extra.relations;
        if (extra.completes) this.completing.set(resource, step);
      });
    }
    for (const [resource, step] of this.completing) {
      for (const edge of directEdges(this.firstOf(resource)))
        step.out.push({ ...edge, from: step, dropRank: DROP_RANK.completion });
    }
    for (const step of this.steps) {
      if (step.extra)
        connect(this.firstOf(step.resource), step, 'continues', false, DROP_RANK.never, step.extra.despiteFailure);
      wanted[step.id]?.forEach(({ direction, other, why, strength, orderOnly, refresh = false }) => {
        if (other === step.resource) return;
        const dropRank = DROP_RANK[strength ?? 'ordinary'];
        if (direction === 'before') {
          connect(step, this.firstOf(other), why, refresh, dropRank, orderOnly);
          return;
        }
        // From both, so that the main step still comes first where the edge from the other has to be dropped.
        const completing = this.completing.get(other);
        connect(this.lastOf(other), step, why, refresh, dropRank, orderOnly);
        if (completing) connect(completing, step, why, refresh, dropRank, orderOnly);
      });
    }
  }

  finish(): Graph {
    // Last, so that the numbers of the other steps do not depend on them.
    for (const junction of this.junctions) junction.id = this.steps.push(junction) - 1;
    let order = orderSteps(this.steps);
    if (order.steps.length < this.steps.length) {
      breakCycles(this.steps);
      order = orderSteps(this.steps);
    }
    if (order.steps.length < this.steps.length) {
      for (const step of this.steps) step.out = directEdges(step);
      for (const component of cyclicComponents(this.steps)) this.problems.push(cycleProblem(cycleIn(component)));
    } else if (this.hasAheadOf && bringForward(order.steps)) {
      order = orderSteps(this.steps);
    }
    return {
      catalog: this.catalog,
      order,
      containers: this.containers,
      mainStep: (resource) => this.firstOf(resource),
    };
  }

  private addStep(resource: Resource, role: Step['role'], extra?: ExtraStep): Step {
    const count = this.catalog.resources.length;
    const phase = resource.container ? 'first' : (extra ?? resource.provider)?.phase;
    // Containers do no work, so they open and close at once and never hold a ready resource back.
    const priority = resource.index + (phase ? PHASE_RANK[phase] * count : 0) + (extra ? 0.5 : 0);
    const step = { id: this.steps.length, resource, role, extra, priority, phase, out: [] };
    this.steps.push(step);
    return step;
  }

  private firstOf(resource: Resource): Step {
    return this.first[resource.index] as Step;
  }

  private lastOf(resource: Resource): Step {
    return this.last[resource.index] as Step;
  }

  /** A compiler writes this as an edge, but not every envelope keeps the edges. */
  private addToStage(resource: Resource, title: string): void {
    const stage = { type: CONTAINERS.stage, title };
    const found = isImplicit(stage)
      ? this.catalog.find(CONTAINERS.stage, title)
      : this.lookUp(resource, 'stage', stage);
    if (found) this.relate(found, resource, 'contains', 'stage');
  }

  private addRelationships(resource: Resource): void {
    for (const relationship of RELATIONSHIPS) {
      const list = resource.meta[relationship];
      if (!list) continue;
      const junction = list.length >= FEWEST_FOR_JUNCTION && this.junctionFor(list, relationship, resource);
      const [first, last] = [this.firstOf(resource), this.lastOf(resource)];
      if (junction) connectBy(relationship, first, last, junction, junction);
      else this.addList(list, relationship, resource, first, last);
    }
  }

  private addList(
    list: readonly string[],
    relationship: Relationship,
    holder: Resource,
    first: Step,
    last: Step,
  ): void {
    for (const text of list) {
      let other = this.found.get(text);
      if (!other) {
        other = this.lookUp(holder, relationship, parseReference(text));
        if (!other) continue;
        this.found.set(text, other);
      }
      connectBy(relationship, first, last, this.firstOf(other), this.lastOf(other));
    }
  }

  /** Undefined for the first resource that has a list, and for a list with a mistake, which each resource reports. */
  private junctionFor(list: readonly string[], relationship: Relationship, holder: Resource): Step | undefined {
    const known = getOrCompute(this.lists, relationship, () => new Map<readonly string[], Step | undefined>());
    let junction = known.get(list);
    if (!junction && known.has(list) && list.every((text) => this.found.has(text))) {
      junction = newJunction(holder);
      this.junctions.push(junction);
      this.addList(list, relationship, holder, junction, junction);
    }
    known.set(list, junction);
    return junction;
  }

  private relate(from: Resource, to: Resource, kind: EdgeKind, why: string): void {
    if (kind === 'before' || kind === 'notifies') {
      connect(this.lastOf(from), this.firstOf(to), why, kind === 'notifies');
    } else if (kind === 'ahead-of') {
      connect(this.lastOf(from), this.firstOf(to), AHEAD_OF, false, DROP_RANK.weak);
      this.hasAheadOf = true;
    } else if (!from.container) {
      // Such as a fragment that Puppet lists inside the file it generated.
      connect(this.lastOf(from), this.firstOf(to), 'contains', false, DROP_RANK.weak);
    } else {
      append(this.containers, to, from);
      connect(
        this.firstOf(from),
        this.firstOf(to),
        'contains',
        true,
        kind === 'shares' ? DROP_RANK.weak : DROP_RANK.never,
      );
      connect(
        this.lastOf(to),
        this.lastOf(from),
        'contains',
        true,
        kind === 'shares' ? DROP_RANK.firm : DROP_RANK.never,
      );
    }
  }

  private disconnect(a: Resource, b: Resource): void {
    this.lastOf(a).out = directEdges(this.lastOf(a)).filter((edge) => edge.to.resource !== b);
    this.lastOf(b).out = directEdges(this.lastOf(b)).filter((edge) => edge.to.resource !== a);
  }

  private lookUp(resource: Resource, parameter: string, target: Reference | undefined): Resource | undefined {
    const found = target && this.catalog.find(target.type, target.title);
    if (found || !target) return found;
    const ref = formatReference(target);
    const sameType = this.catalog.all(target.type);
    const candidates = (): string[] =>
      (sameType.length > 0 ? sameType : this.catalog.resources).map((each) => each.ref);
    const ambiguous = (): boolean => sameType.some((each) => each.name === target.title);
    const detailed = this.problems.length < MOST_SUGGESTIONS;
    this.problems.push({
      severity: 'error',
      resource: resource.ref,
      location: resource.place.locate(parameter),
      message: `'${parameter}' names ${ref}, which ${detailed && ambiguous() ? 'is the name of several resources; use a title' : 'is not in the catalog'}`,
      hint: detailed ? didYouMean(ref, candidates()) : undefined,
    });
    return undefined;
  }
}

/** It goes as soon as it is ready, so it changes no order. */
function newJunction({ place }: Resource): Step {
  const names = { index: -1, type: '', title: '', ref: '', name: '' };
  const contents = { params: {}, meta: {}, sensitive: [], tags: undefined, provider: undefined };
  const resource = { ...names, ...contents, place, container: true };
  return { id: -1, resource, role: 'junction', extra: undefined, priority: -Infinity, phase: 'first', out: [] };
}

/** `first` and `last` are the steps of what has the relationship. */
function connectBy(relationship: Relationship, first: Step, last: Step, otherFirst: Step, otherLast: Step): void {
  const refresh = relationship === 'notify' || relationship === 'subscribe';
  if (relationship === 'before' || relationship === 'notify') connect(last, otherFirst, relationship, refresh);
  else connect(otherLast, first, relationship, refresh);
}

function connect(
  from: Step,
  to: Step,
  why: string,
  refresh: boolean,
  dropRank = DROP_RANK.never,
  orderOnly = false,
): void {
  const edge = { from, to, why, refresh, dropRank, orderOnly };
  // Most steps have one edge, and a first push would reserve room for seventeen.
  if (from.out.length === 0) from.out = [edge];
  else from.out.push(edge);
}
