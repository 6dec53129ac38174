import type { Phase } from '../sdk/capabilities.ts';
import type { ExtraStep, Resource } from '../sdk/contract.ts';

/** A node of the graph. A container is two: its `start` and its `end`. */
export interface Step {
  id: number;
  resource: Resource;
  role: 'main' | 'extra' | 'start' | 'end';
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

export function stepLabel({ resource, role, extra }: Step): string {
  return role === 'main' ? resource.ref : `${resource.ref} (${extra?.name ?? role})`;
}
