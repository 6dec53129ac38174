import { bytesToText, hasRawBytes, MIB } from '../common/bytes.ts';
import { errorCode, REDACTED } from '../common/problem.ts';
import { unifiedDiff } from '../common/unified-diff.ts';
import type { WriteFile } from '../host/actions.ts';
import type { Files } from '../host/files/files.ts';
import type { ChangeEvent } from '../report/events.ts';
import { printable } from '../report/stdio.ts';
import { isSecretByNature } from '../store/secret-files.ts';

const LARGEST = MIB;
const CRONTAB = /^\/var\/spool\/cron\/|^\/etc\/(cron\.d\/|(ana)?crontab$)/;
/** In a diff: a line that sets a variable, or did before it was commented out. */
const SETTING = /^([-+ ][ \t#]*["']?([A-Za-z_][\w.-]*)["']?[ \t]*=[ \t]*)\S[^\n]*/gm;
const HARMLESS = /^(PATH|SHELL|HOME|USER|LOGNAME|MAIL(TO|FROM)|LANG(UAGE)?|LC_[A-Z]+|(CRON_)?TZ|RANDOM_DELAY)$/;

export type Disclosure = Pick<ChangeEvent, 'diff' | 'excerpt' | 'forServer' | 'isWithheld'>;

export const WITHHELD: Disclosure = { isWithheld: true };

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
  if (sides.some((side) => isSecretByNature(path, side.toString('latin1')))) return WITHHELD;
  return { diff: diffOf(path, ...sides), excerpt };
}

function diffOf(path: string, old: Buffer, wanted: Buffer): string | undefined {
  if (old.equals(wanted)) return undefined;
  if (old.includes(0) || wanted.includes(0)) return '(binary content differs)';
  const diff = unifiedDiff(path, bytesToText(old), bytesToText(wanted));
  const masked = CRONTAB.test(path) ? withoutSettings(diff) : diff;
  // A stray byte would not be valid in the JSON that a server gets.
  return hasRawBytes(masked) ? masked.replace(/[\udc80-\udcff]/gu, printable) : masked;
}

function withoutSettings(diff: string): string {
  return diff.replace(SETTING, (line, start: string, name: string) => (HARMLESS.test(name) ? line : start + REDACTED));
}
