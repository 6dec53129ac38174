// The end of a pending run, whether it is kept or has been taken back.
import { reasonOf, unlessFailing } from '../../common/problem.ts';
import { CopyIndex } from '../../store/copies/copy-index.ts';
import { journalledRuns } from '../../store/journal/format.ts';
import { readHeader, searchJournal } from '../../store/journal/reader.ts';
import { clearPending, type Pending } from '../../store/pending.ts';
import type { StateDirectory } from '../../store/state.ts';
import { clearTimer } from './timer.ts';

/** Oldest first. There are several if a run was interrupted, and the next went on with its work. */
export function runsOf({ id, firstRun }: Pending, { path }: StateDirectory): number[] {
  const mayBeOwn = (run: number): boolean => {
    const header = unlessFailing(() => readHeader(path, run));
    return !header || header.trial === id;
  };
  return journalledRuns(path)
    .filter((run) => run >= firstRun && mayBeOwn(run))
    .reverse();
}

/** The copies that were kept only because the run might be taken back. */
function unwantedCopies(run: number, { path }: StateDirectory): string[] {
  const { backup, backupLimits } = readHeader(path, run);
  const mayBeAny = backup === false || backupLimits.fileBytes !== undefined;
  const { lines } = searchJournal(path, run, mayBeAny ? '"copy":' : '"backup":false');
  return lines.flatMap((line) => {
    if (line.kind !== 'entry' || line.copy === undefined) return [];
    const isTooLarge = (line.before.size ?? 0) > (backupLimits.fileBytes ?? Infinity);
    return backup === false || line.backup === false || isTooLarge ? line.copy : [];
  });
}

/** Throws unless the run is no longer pending. `keepsCopies` is for an undo that someone may yet have to finish. */
export async function settle(
  pending: Pending,
  directory: StateDirectory,
  warn: (message: string) => void,
  keepsCopies = false,
): Promise<void> {
  clearPending(directory);
  try {
    if (pending.confirmSeconds !== undefined) await clearTimer(pending.id);
    const ids = keepsCopies ? [] : runsOf(pending, directory).flatMap((run) => unwantedCopies(run, directory));
    if (ids.length > 0) CopyIndex.of(directory.path).discard(ids);
  } catch (error) {
    warn(`cannot tidy up after the run: ${reasonOf(error)}`);
  }
}
