import { isUtf8 } from 'node:buffer';
import { MIB } from '../common/bytes.ts';
import { errorCode } from '../common/problem.ts';
import { unifiedDiff } from '../common/unified-diff.ts';
import type { WriteFile } from '../host/actions.ts';
import type { Files } from '../host/files/files.ts';
import type { ChangeEvent } from '../report/events.ts';
import { isSecretByNature } from '../store/secret-files.ts';

const LARGEST = MIB;

export type Disclosure = Pick<ChangeEvent, 'diff' | 'excerpt' | 'forServer'>;

/** What may be shown of a write: `excerpt`, and a diff, against nothing for a new file. Nothing, if either side holds a secret. */
export function disclosureOf(
  { path, content, as }: WriteFile,
  excerpt: Disclosure['excerpt'],
  files: Files,
): Disclosure {
  let sides: [Buffer, Buffer];
  try {
    const before = files.as(as, () =>
      files.entry(path)?.kind === 'file' ? files.read({ file: path }, LARGEST) : Buffer.alloc(0),
    );
    sides = [before, files.read(content, LARGEST)];
  } catch (error) {
    // Any other error is the write's to report.
    return errorCode(error) === 'EFBIG' ? { diff: '(too large to show a diff)' } : {};
  }
  if (sides.some((side) => side.length > LARGEST)) return { diff: '(too large to show a diff)' };
  if (sides.some((side) => isSecretByNature(path, side.toString('latin1')))) return {};
  return { diff: diffOf(path, ...sides), excerpt };
}

function diffOf(path: string, old: Buffer, wanted: Buffer): string | undefined {
  if (old.equals(wanted)) return undefined;
  if ([old, wanted].some((side) => side.includes(0) || !isUtf8(side))) return '(binary content differs)';
  return unifiedDiff(path, String(old), String(wanted));
}
