// The differences as text, Markdown or JSON. A catalog's text must stay text in each.
import { printable } from '../../report/stdio.ts';
import { DIFF_VERSION, type ParameterDifference, type ResourceDifference } from './differences.ts';

const SIGNS = { added: '+', changed: '~', removed: '-' };
const VERBS = { added: 'Added', changed: 'Changed', removed: 'Removed' };
const STAYS = 'no longer managed, and stays on the host unless a purge takes it';
const COLOURS: Record<string, number> = { '+': 32, '-': 31, '~': 33, '@': 36 };

function totalsOf(differences: ResourceDifference[]): Record<ResourceDifference['change'], number> {
  const totals = { added: 0, changed: 0, removed: 0 };
  for (const { change } of differences) totals[change]++;
  return totals;
}

function summaryOf(differences: ResourceDifference[]): string {
  if (differences.length === 0) return 'No differences';
  const { added, changed, removed } = totalsOf(differences);
  return `${added} added, ${changed} changed, ${removed} removed`;
}

/** In quotes where it could be misread. */
function valueText(value: unknown): string {
  if (value === undefined) return '(not set)';
  if (Array.isArray(value)) return value.length === 1 ? valueText(value[0]) : `[${value.map(valueText).join(', ')}]`;
  return typeof value === 'string' && !/^$|^[\s(["]|\s$|, | -> /.test(value) ? value : JSON.stringify(value);
}

const labelOf = ({ name, path }: ParameterDifference): string => (path === undefined ? name : `${name} of ${path}`);

/** For a parameter that has no values to show. */
function remarkOn({ hidden, note }: ParameterDifference, isAdded: boolean): string | undefined {
  if (hidden) return isAdded ? '(secret)' : 'changed (secret)';
  return note && `(${note})`;
}

export function asText(differences: ResourceDifference[], isColoured: boolean): string {
  const line = (indent: string, text: string): string => {
    const colour = isColoured && COLOURS[text.charAt(0)];
    return colour ? `${indent}\x1b[${colour}m${printable(text)}\x1b[0m` : indent + printable(text);
  };
  const lines: string[] = [];
  for (const { resource, change, staysOnHost, parameters } of differences) {
    lines.push(line('', `${SIGNS[change]} ${resource}${staysOnHost ? `: ${STAYS}` : ''}`));
    for (const each of parameters) {
      if (each.diff !== undefined) {
        lines.push(line('    ', `${labelOf(each)}:`));
        for (const text of each.diff.split('\n')) lines.push(line('      ', text));
        continue;
      }
      const isAdded = change === 'added';
      const values = remarkOn(each, isAdded) ?? `${isAdded ? '' : `${valueText(each.old)} -> `}${valueText(each.new)}`;
      lines.push(line('    ', `${labelOf(each)}: ${values}`));
    }
  }
  return [...lines, summaryOf(differences)].join('\n');
}

/** More backticks than any run of them in the text, so that it cannot end its span or its block. */
function fenceFor(text: string, least: number): string {
  return '`'.repeat((text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length + 1), least));
}

function diffLines(each: ParameterDifference, isAdded: boolean): string[] {
  const label = labelOf(each);
  if (each.diff !== undefined) return [`${isAdded ? '+' : ' '}${label}:`, ...each.diff.split('\n')];
  const remark = remarkOn(each, isAdded);
  if (remark) return [`${isAdded ? '+' : '!'}${label}: ${remark}`];
  return [
    ...(each.old === undefined ? [] : [`-${label}: ${valueText(each.old)}`]),
    ...(each.new === undefined ? [] : [`+${label}: ${valueText(each.new)}`]),
  ];
}

/** All that comes from a catalog is in a code span or a fenced block, where no HTML, link or mention takes effect. */
export function asMarkdown(differences: ResourceDifference[]): string {
  const blocks = differences.flatMap(({ resource, change, staysOnHost, parameters }) => {
    const ref = printable(resource);
    const ticks = fenceFor(ref, 1);
    const padding = ticks.length > 1 ? ' ' : '';
    const heading = `**${VERBS[change]}** ${ticks}${padding}${ref}${padding}${ticks}${staysOnHost ? `: ${STAYS}` : ''}`;
    if (parameters.length === 0) return heading;
    const body = parameters.flatMap((each) => diffLines(each, change === 'added').map(printable)).join('\n');
    const fence = fenceFor(body, 3);
    return [heading, `${fence}diff\n${body}\n${fence}`];
  });
  return [`${summaryOf(differences)}.`, ...blocks].join('\n\n');
}

export function asJson(differences: ResourceDifference[]): string {
  return JSON.stringify({ version: DIFF_VERSION, totals: totalsOf(differences), resources: differences }, undefined, 2);
}
