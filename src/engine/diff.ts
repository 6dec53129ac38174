import { bytesToText, hasRawBytes, MIB } from '../common/bytes.ts';
import type { Stretch } from '../common/line-file.ts';
import { errorCode, REDACTED } from '../common/problem.ts';
import { unifiedDiff } from '../common/unified-diff.ts';
import type { WriteFile } from '../host/actions.ts';
import type { Files } from '../host/files/files.ts';
import type { ChangeEvent } from '../report/events.ts';
import { printable } from '../report/stdio.ts';
import type { Change } from '../sdk/contract.ts';
import { isSecretByNature } from '../store/secret-files.ts';

const LARGEST = MIB;
const CRONTAB = /^\/var\/spool\/cron\/|^\/etc\/(cron\.d\/|(ana)?crontab$)/;
/** In a diff: a line that sets a variable, or did before it was commented out. */
const SETTING = /^([-+ ][ \t#]*["']?([A-Za-z_][\w.-]*)["']?[ \t]*=[ \t]*)\S[^\n]*/gm;
const HARMLESS = /^(PATH|SHELL|HOME|USER|LOGNAME|MAIL(TO|FROM)|LANG(UAGE)?|LC_[A-Z]+|(CRON_)?TZ|RANDOM_DELAY)$/;

export type Disclosure = Pick<ChangeEvent, 'diff' | 'excerpt' | 'forServer' | 'isWithheld'>;

export const WITHHELD: Disclosure = { isWithheld: true };

/**
 * What may be shown of a write: `excerpt`, and a diff, against nothing for a new file. Nothing, if either side holds a secret.
 * For a write that `isShared`, the diff is left empty for `partOf`.
 */
export function disclosureOf(
  { path, content, as }: WriteFile,
  excerpt: Disclosure['excerpt'],
  files: Files,
  isShared: boolean,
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
  if (sides.some((side) => isSecretByNature(path, side.toString('latin1')))) return WITHHELD;
  const [old, wanted] = sides;
  if (!isShared && old.equals(wanted)) return { excerpt };
  if (old.includes(0) || wanted.includes(0)) return { diff: '(binary content differs)', excerpt };
  if (isShared) return { diff: '', excerpt };
  return { diff: diffOf(path, { skipped: 0, old: bytesToText(old), wanted: bytesToText(wanted) }), excerpt };
}

/** The file is judged once, and each change gets the diff of its own lines. */
export function disclosuresOfParts(
  changes: Change[],
  shared: Map<Change, Stretch | undefined>,
  disclose: (change: Change) => Disclosure | undefined,
): (Disclosure | undefined)[] {
  const [carrier] = shared.keys();
  const [write] = carrier?.actions ?? [];
  const whole = carrier && disclose(carrier);
  return changes.map((change) => {
    const stretch = shared.get(change);
    return whole && stretch && write?.kind === 'write' ? partOf(whole, write.path, stretch, change.excerpt) : undefined;
  });
}

/** What may be shown of one edit, given what may be of the `whole` write that it shares. */
function partOf(whole: Disclosure, path: string, stretch: Stretch, excerpt: Disclosure['excerpt']): Disclosure {
  if (!('excerpt' in whole)) return whole;
  // A later edit may have taken the secret out again.
  if (isSecretByNature(path, stretch.old + stretch.wanted)) return WITHHELD;
  return { ...whole, excerpt, diff: whole.diff || diffOf(path, stretch) };
}

function diffOf(path: string, { skipped, old, wanted }: Stretch): string {
  const diff = unifiedDiff(path, old, wanted, skipped);
  const masked = CRONTAB.test(path) ? withoutSettings(diff) : diff;
  // A stray byte would not be valid in the JSON that a server gets.
  return hasRawBytes(masked) ? masked.replace(/[\udc80-\udcff]/gu, printable) : masked;
}

function withoutSettings(diff: string): string {
  return diff.replace(SETTING, (line, start: string, name: string) => (HARMLESS.test(name) ? line : start + REDACTED));
}
