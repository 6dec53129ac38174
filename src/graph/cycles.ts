// Nothing here recurses: a chain may be 100,000 steps long.
import { append, groupBy } from '../common/collections.ts';
import { formatLocation, type Problem } from '../common/problem.ts';
import { type Edge, type Step, stepLabel } from './step.ts';

const LONGEST_CYCLE_SHOWN = 40;

/** The strongly connected components that hold a cycle (Tarjan's algorithm). */
export function cyclicComponents(steps: readonly Step[]): Step[][] {
  const marks = new Map<Step, { index: number; low: number; open: boolean }>();
  const pending: Step[] = [];
  const found: Step[][] = [];
  const enter = (step: Step): { step: Step; next: number; mark: { index: number; low: number }; base: number } => {
    const mark = { index: marks.size, low: marks.size, open: true };
    marks.set(step, mark);
    return { step, next: 0, mark, base: pending.push(step) - 1 };
  };
  for (const root of steps) {
    const path = marks.has(root) ? [] : [enter(root)];
    for (let frame = path.at(-1); frame; frame = path.at(-1)) {
      const { step, mark } = frame;
      const to = step.out[frame.next++]?.to;
      if (to) {
        const seen = marks.get(to);
        if (!seen) path.push(enter(to));
        else if (seen.open) mark.low = Math.min(mark.low, seen.index);
        continue;
      }
      path.pop();
      const caller = path.at(-1)?.mark;
      if (caller) caller.low = Math.min(caller.low, mark.low);
      if (mark.low !== mark.index) continue;
      const members = pending.splice(frame.base);
      for (const member of members) marks.set(member, { index: 0, low: 0, open: false });
      if (members.length > 1 || step.out.some((edge) => edge.to === step)) found.push(members);
    }
  }
  return found;
}

/** Drops the automatic edges that would close a cycle. Only cycles that the catalog itself declares remain. */
export function breakCycles(steps: readonly Step[]): void {
  for (const members of cyclicComponents(steps)) {
    const inside = new Set(members);
    const predecessors = new Map<Step, Step[]>();
    const candidates: Edge[] = [];
    for (const edge of members.flatMap((step) => step.out)) {
      if (!inside.has(edge.to)) continue;
      if (edge.dropRank > 0) candidates.push(edge);
      else append(predecessors, edge.to, edge.from);
    }
    candidates.sort((a, b) => a.dropRank - b.dropRank || a.from.id - b.from.id);
    const dropped = new Set<Edge>();
    // New edges out of a step do not change what leads to it, so one search serves them all.
    for (const edges of groupBy(candidates, (edge) => `${edge.dropRank} ${edge.from.id}`).values()) {
      const closing = leadingTo(edges, predecessors);
      for (const edge of edges) {
        if (closing.has(edge.to)) dropped.add(edge);
        else append(predecessors, edge.to, edge.from);
      }
    }
    for (const step of members) step.out = step.out.filter((edge) => !dropped.has(edge));
  }
}

/** Steps that lead to the edges' common source, searched only until all their targets are among them. */
function leadingTo(edges: Edge[], predecessors: Map<Step, Step[]>): Set<Step> {
  const sought = new Set(edges.map((edge) => edge.to));
  const reached = new Set(edges.slice(0, 1).map((edge) => edge.from));
  for (const step of reached) {
    sought.delete(step);
    if (sought.size === 0) break;
    for (const earlier of predecessors.get(step) ?? []) reached.add(earlier);
  }
  return reached;
}

/** A shortest cycle through the earliest step of a cyclic component. */
export function cycleIn(members: Step[]): Edge[] {
  const inside = new Set(members);
  const start = members.reduce((a, b) => (b.id < a.id ? b : a));
  const reachedBy = new Map<Step, Edge>();
  const queue = [start];
  for (const step of queue) {
    for (const edge of step.out) {
      if (!inside.has(edge.to) || reachedBy.has(edge.to)) continue;
      reachedBy.set(edge.to, edge);
      queue.push(edge.to);
    }
  }
  const cycle: Edge[] = [];
  for (let edge = reachedBy.get(start); edge; edge = edge.from === start ? undefined : reachedBy.get(edge.from))
    cycle.push(edge);
  return cycle.reverse();
}

export function cycleProblem(cycle: Edge[]): Problem {
  const steps = cycle.map((edge) => edge.from);
  const shown = steps.slice(0, LONGEST_CYCLE_SHOWN);
  const rest = steps.length > shown.length ? [`(${steps.length - shown.length} more)`] : [];
  const path = [...shown.map(stepLabel), ...rest, ...steps.slice(0, 1).map(stepLabel)].join(' -> ');
  const places = shown.map(({ resource }) => `${resource.ref} is at ${formatLocation(resource.place.locate())}`);
  return {
    severity: 'error',
    message: `dependency cycle: ${path}`,
    location: steps[0]?.resource.place.locate(),
    hint: 'each must come before the next; remove one of these relationships',
    output: [...new Set(places)].join('\n'),
  };
}
