import { isUtf8 } from 'node:buffer';
import { MIB } from '../common/bytes.ts';
import { errorCode } from '../common/problem.ts';
import type { WriteFile } from '../host/actions.ts';
import type { Files } from '../host/files/files.ts';
import type { ChangeEvent } from '../report/events.ts';
import { isSecretByNature } from '../store/secret-files.ts';

const LARGEST = MIB;
const TIMEOUT_MS = 2000;

export type Disclosure = Pick<ChangeEvent, 'diff' | 'excerpt' | 'forServer'>;

/** What may be shown of a write: a diff if the file exists, and `excerpt`. Nothing, if either side holds a secret. */
export function disclosureOf(
  { path, content, as }: WriteFile,
  excerpt: Disclosure['excerpt'],
  files: Files,
): Disclosure {
  let sides: Buffer[];
  try {
    const before = files.as(as, () =>
      files.entry(path)?.kind === 'file' ? [files.read({ file: path }, LARGEST)] : [],
    );
    if (before.length === 0 && !excerpt) return {};
    sides = [...before, files.read(content, LARGEST)];
  } catch (error) {
    // Any other error is the write's to report.
    return errorCode(error) === 'EFBIG' ? { diff: '(too large to show a diff)' } : {};
  }
  if (sides.some((side) => side.length > LARGEST)) return { diff: '(too large to show a diff)' };
  if (sides.some((side) => isSecretByNature(path, side.toString('latin1')))) return {};
  return { diff: sides.length > 1 ? unifiedDiff(path, sides) : undefined, excerpt };
}

function unifiedDiff(path: string, sides: Buffer[]): string {
  if (sides.some((side) => side.includes(0) || !isUtf8(side))) return '(binary content differs)';
  const [old = '', wanted = ''] = sides.map(String);
  const { structuredPatch }: typeof import('diff') = require('diff');
  const patch = structuredPatch(path, path, old, wanted, '', '', { context: 3, timeout: TIMEOUT_MS });
  if (!patch) return '(too different to show a diff)';
  const range = (start: number, lines: number): string => `${lines === 0 ? start - 1 : start},${lines}`;
  const hunks = patch.hunks.flatMap((hunk) => [
    `@@ -${range(hunk.oldStart, hunk.oldLines)} +${range(hunk.newStart, hunk.newLines)} @@`,
    ...hunk.lines,
  ]);
  return [`--- ${path}`, `+++ ${path}`, ...hunks].join('\n');
}
