import type { Graph } from './build.ts';
import { directEdges, type Edge, type Step, stepLabel } from './step.ts';

function stepsOf({ order }: Graph): Step[] {
  return order.steps.filter(({ role }) => role !== 'junction');
}

function edgesOf(steps: Step[]): Edge[] {
  const seen = new Set<string>();
  return steps
    .flatMap((step) => directEdges(step))
    .filter(({ from, to, why }) => !seen.has(`${from.id} ${to.id} ${why}`) && seen.add(`${from.id} ${to.id} ${why}`));
}

/** Steps are listed in the order they run. Automatic edges are dashed. */
export function renderDot(graph: Graph): string {
  const steps = stepsOf(graph);
  const quoted = (text: string): string => `"${text.replace(/["\\]/g, '\\$&').replace(/\r?\n/g, '\\n')}"`;
  const node = (step: Step): string =>
    `  n${step.id} [label=${quoted(stepLabel(step))}${step.resource.container ? ', shape=plaintext' : ''}];`;
  const edge = ({ from, to, why, dropRank }: Edge): string =>
    `  n${from.id} -> n${to.id} [label=${quoted(why)}${dropRank > 0 ? ', style=dashed' : ''}];`;
  return [
    'digraph catalog {',
    '  rankdir=LR;',
    '  node [shape=box];',
    ...steps.map(node),
    ...edgesOf(steps).map(edge),
    '}',
  ].join('\n');
}

export function renderMermaid(graph: Graph): string {
  const steps = stepsOf(graph);
  const quoted = (text: string): string => `"${text.replace(/["#<>&`|\r\n]/g, (found) => `#${found.charCodeAt(0)};`)}"`;
  const node = (step: Step): string => `  n${step.id}[${quoted(stepLabel(step))}]`;
  const edge = ({ from, to, why, dropRank }: Edge): string =>
    `  n${from.id} ${dropRank > 0 ? '-.->' : '-->'}|${quoted(why)}| n${to.id}`;
  return ['flowchart LR', ...steps.map(node), ...edgesOf(steps).map(edge)].join('\n');
}
