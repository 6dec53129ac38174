const TIMEOUT_MS = 2000;

/** As `diff -u` prints it, without the last newline. Both sides are headed `name`. */
export function unifiedDiff(name: string, old: string, wanted: string): string {
  if (old === '' && wanted !== '') return `--- ${name}\n+++ ${name}\n${allAdded(wanted)}`;
  const { structuredPatch }: typeof import('diff') = require('diff');
  const patch = structuredPatch(name, name, old, wanted, '', '', { context: 3, timeout: TIMEOUT_MS });
  if (!patch) return '(too different to show a diff)';
  const range = (start: number, lines: number): string => `${lines === 0 ? start - 1 : start},${lines}`;
  const hunks = patch.hunks.flatMap((hunk) => [
    `@@ -${range(hunk.oldStart, hunk.oldLines)} +${range(hunk.newStart, hunk.newLines)} @@`,
    ...hunk.lines,
  ]);
  return [`--- ${name}`, `+++ ${name}`, ...hunks].join('\n');
}

/** Needs no comparison, which would be slow for a tree of new files. */
function allAdded(text: string): string {
  const lines = text.replace(/\n$/, '').split('\n');
  const ending = text.endsWith('\n') ? '' : '\n\\ No newline at end of file';
  return `@@ -0,0 +1,${lines.length} @@\n+${lines.join('\n+')}${ending}`;
}
