const TIMEOUT_MS = 2000;
export const CONTEXT = 3;

const range = (start: number, lines: number): string => `${lines === 0 ? start - 1 : start},${lines}`;

/** As `diff -u` prints it, without the last newline. Both sides are headed `name`, and lack their first `skipped` lines. */
export function unifiedDiff(name: string, old: string, wanted: string, skipped = 0): string {
  if (old === '' && wanted !== '') return `--- ${name}\n+++ ${name}\n${allAdded(wanted)}`;
  const hunk = oneReplacement(old, wanted, skipped);
  if (hunk) return `--- ${name}\n+++ ${name}\n${hunk}`;
  const { structuredPatch }: typeof import('diff') = require('diff');
  const patch = structuredPatch(name, name, old, wanted, '', '', { context: CONTEXT, timeout: TIMEOUT_MS });
  if (!patch) return '(too different to show a diff)';
  const hunks = patch.hunks.flatMap((hunk) => [
    `@@ -${range(skipped + hunk.oldStart, hunk.oldLines)} +${range(skipped + hunk.newStart, hunk.newLines)} @@`,
    ...hunk.lines,
  ]);
  return [`--- ${name}`, `+++ ${name}`, ...hunks].join('\n');
}

/** Most edits replace one run of lines with others. That needs no search, which is slow for thousands of files. */
function oneReplacement(old: string, wanted: string, skipped: number): string | undefined {
  if (old === wanted || !old.endsWith('\n') || !wanted.endsWith('\n')) return undefined;
  const [from, to] = [old.slice(0, -1).split('\n'), wanted.slice(0, -1).split('\n')];
  const shorter = Math.min(from.length, to.length);
  let [head, tail] = [0, 0];
  while (head < shorter && from[head] === to[head]) head++;
  while (head + tail < shorter && from.at(-1 - tail) === to.at(-1 - tail)) tail++;
  const [gone, added] = [from.slice(head, from.length - tail), to.slice(head, to.length - tail)];
  const goneLines = new Set(gone);
  if (added.some((line) => goneLines.has(line))) return undefined;
  const [start, end] = [Math.max(head - CONTEXT, 0), head + gone.length];
  const [above, below] = [from.slice(start, head), from.slice(end, end + CONTEXT)];
  const span = (lines: string[]): string => range(skipped + start + 1, above.length + lines.length + below.length);
  const marked = (sign: string, lines: string[]): string =>
    lines.length > 0 ? `\n${sign}${lines.join(`\n${sign}`)}` : '';
  return `@@ -${span(gone)} +${span(added)} @@${marked(' ', above)}${marked('-', gone)}${marked('+', added)}${marked(' ', below)}`;
}

/** Needs no comparison, which would be slow for a tree of new files. */
function allAdded(text: string): string {
  const lines = text.replace(/\n$/, '').split('\n');
  const ending = text.endsWith('\n') ? '' : '\n\\ No newline at end of file';
  return `@@ -0,0 +1,${lines.length} @@\n+${lines.join('\n+')}${ending}`;
}
