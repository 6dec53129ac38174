import type { Phase } from '../sdk/capabilities.ts';
import type { ExtraStep, Resource } from '../sdk/contract.ts';

/**
 * A node of the graph. A container is two: its `start` and its `end`. A `junction` stands for an edge from each step before
 * it to each step after it. Its resource is a container that is in no catalog, so failures and refreshes pass through it.
 */
export interface Step {
  id: number;
  resource: Resource;
  role: 'main' | 'extra' | 'start' | 'end' | 'junction';
  extra: ExtraStep | undefined;
  /** Of the steps that are ready, the lowest goes first. */
  priority: number;
  phase: Phase | undefined;
  out: Edge[];
}

export interface Edge {
  from: Step;
  to: Step;
  why: string;
  /** A change at `from` refreshes `to`. */
  refresh: boolean;
  /** A failure at `from` does not skip `to`. */
  orderOnly: boolean;
  /** Zero if the catalog demands it; otherwise it may be dropped, the highest first. */
  dropRank: number;
}

/** How readily each kind of edge gives way to avoid a cycle. */
export const DROP_RANK = { never: 0, firm: 1, completion: 2, ordinary: 3, weak: 4 };

/** Whether the catalog asks for it. The step that completes a resource has copies of such edges. */
export function isDeclared({ dropRank }: Edge): boolean {
  return dropRank === DROP_RANK.never || dropRank === DROP_RANK.completion;
}

/** A step's edges as if there were no junctions. Those through the junctions in `passed` are left out, and the others join it. */
export function directEdges(from: Step, passed = new Set<Step>()): Edge[] {
  return from.out.flatMap((edge) => {
    if (edge.to.role !== 'junction') return edge;
    if (passed.has(edge.to)) return [];
    passed.add(edge.to);
    return edge.to.out.map((onward) => ({ ...onward, from }));
  });
}

export function stepLabel({ resource, role, extra }: Step): string {
  return role === 'main' ? resource.ref : `${resource.ref} (${extra?.name ?? role})`;
}
