import { describeRevision } from '../../common/checkouts.ts';
import { formatLocation } from '../../common/problem.ts';
import { isRoot } from '../../host/own-process.ts';
import { describeSummary } from '../../report/describe.ts';
import { EXIT } from '../../report/exit-codes.ts';
import { print, printable } from '../../report/stdio.ts';
import { terminalReporter } from '../../report/terminal.ts';
import { whyDisabled } from '../../store/disable.ts';
import { lockDirectories, runInProgress } from '../../store/lock.ts';
import { readPending, secondsLeft } from '../../store/pending.ts';
import { describeRejection, readRejections } from '../../store/rejections.ts';
import { ageOf, readLastRun } from '../../store/reports.ts';
import { unreportedRun } from '../../store/run-marks.ts';
import { State, StateDirectory } from '../../store/state.ts';
import { type HostFlags, NOT_ROOT, stateDirectoryFrom } from '../flags.ts';

const MOST_PROBLEMS_SHOWN = 10;

interface PendingStatus {
  catalog: string;
  secondsLeft: number;
}

function pendingIn(directory: StateDirectory): PendingStatus | undefined {
  const pending = readPending(directory);
  const left = pending && secondsLeft(pending, directory);
  return pending && left !== undefined ? { catalog: pending.catalog.file, secondsLeft: Math.ceil(left) } : undefined;
}

function describePending({ catalog, secondsLeft: left }: PendingStatus): string {
  if (left > 0) return `The run of ${catalog} is taken back in ${left} s, unless 'agent confirm' comes first`;
  return `The run of ${catalog} should have been taken back; the next run or 'agent undo' does it`;
}

export function status(flags: HostFlags & { maxAge?: number; json?: boolean }): number {
  const directory = new StateDirectory(stateDirectoryFrom(flags), true, terminalReporter().warn);
  const lastRun = readLastRun(directory);
  const owed = [...new State(directory).owed].map(({ resource, cause, since, catalog }) => ({
    resource,
    cause,
    since,
    catalog,
  }));
  const disabled = whyDisabled(directory.path);
  const inProgress = runInProgress(lockDirectories(directory.path));
  const ageSeconds = lastRun && ageOf(lastRun);
  const tooOld = lastRun !== undefined && (ageSeconds ?? Infinity) > (flags.maxAge ?? Infinity);
  const age = ageSeconds === undefined ? 'in the future, so a clock was wrong' : `${Math.round(ageSeconds)} s ago`;
  const unreported = unreportedRun(directory.path, inProgress !== undefined);
  const rejections = readRejections(directory).filter(({ isOutdated }) => !isOutdated);
  const pending = inProgress ? undefined : pendingIn(directory);
  const isHeldUp = disabled !== undefined || rejections.length > 0 || pending?.secondsLeft === 0;
  const hasSucceeded = lastRun?.status === 'changed' || lastRun?.status === 'unchanged';
  const healthy = hasSucceeded && !tooOld && !unreported && !isHeldUp;

  const lines = lastRun
    ? [
        `Last run: ${lastRun.status}, at ${lastRun.finishedAt} (${age}), of ${lastRun.catalog.file}`,
        ...(lastRun.catalog.revision ? [`Commit: ${describeRevision(lastRun.catalog.revision)}`] : []),
        describeSummary(lastRun),
        ...lastRun.problems
          .slice(0, MOST_PROBLEMS_SHOWN)
          .map(
            (each) =>
              `  ${[each.severity, each.location && formatLocation(each.location), each.resource, each.message].filter(Boolean).join(': ')}`,
          ),
      ]
    : [`No run is recorded in ${directory.path}${isRoot() || flags.stateDir ? '' : ` (${NOT_ROOT})`}`];
  if (unreported) lines.push(`A later run, begun at ${unreported}, was killed or could not store its report`);
  if (tooOld) lines.push(`That ${ageSeconds === undefined ? 'may be' : 'is'} older than --max-age, ${flags.maxAge} s`);
  for (const { resource, cause, since } of owed) lines.push(`Refresh owed: ${resource}, for ${cause}, since ${since}`);
  if (disabled) lines.push(`Runs are disabled since ${disabled.since}: ${disabled.reason}`);
  for (const each of rejections) lines.push(`Refused until it changes: ${describeRejection(each)}`);
  if (pending) lines.push(describePending(pending));
  if (inProgress) lines.push(`A run is in progress: ${inProgress}`);
  const rejected = rejections.map(({ file, run, since, cause, why, isComplete }) => ({
    catalog: file,
    run,
    since,
    cause,
    why,
    isComplete,
  }));
  const fields = { healthy, tooOld, ageSeconds, unreported, owed, disabled, rejected, pending, inProgress, lastRun };
  print(flags.json ? JSON.stringify(fields, undefined, 2) : lines.map(printable).join('\n'));
  return healthy ? EXIT.ok : EXIT.refused;
}
