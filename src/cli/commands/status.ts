import { isRoot } from '../../host/own-process.ts';
import { describeSummary } from '../../report/describe.ts';
import { EXIT } from '../../report/exit-codes.ts';
import { print, printable } from '../../report/stdio.ts';
import { terminalReporter } from '../../report/terminal.ts';
import { whyDisabled } from '../../store/disable.ts';
import { lockDirectories, runInProgress } from '../../store/lock.ts';
import { ageOf, readLastRun } from '../../store/reports.ts';
import { unreportedRun } from '../../store/run-marks.ts';
import { State, StateDirectory } from '../../store/state.ts';
import { type HostFlags, NOT_ROOT, stateDirectoryFrom } from '../flags.ts';

const MOST_PROBLEMS_SHOWN = 10;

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
  const healthy = !tooOld && !unreported && (lastRun?.status === 'changed' || lastRun?.status === 'unchanged');

  const lines = lastRun
    ? [
        `Last run: ${lastRun.status}, at ${lastRun.finishedAt} (${age}), of ${lastRun.catalog.file}`,
        describeSummary(lastRun),
        ...lastRun.problems
          .slice(0, MOST_PROBLEMS_SHOWN)
          .map((each) => `  ${[each.severity, each.resource, each.message].filter(Boolean).join(': ')}`),
      ]
    : [`No run is recorded in ${directory.path}${isRoot() || flags.stateDir ? '' : ` (${NOT_ROOT})`}`];
  if (unreported) lines.push(`A later run, begun at ${unreported}, was killed or could not store its report`);
  if (tooOld) lines.push(`That ${ageSeconds === undefined ? 'may be' : 'is'} older than --max-age, ${flags.maxAge} s`);
  for (const { resource, cause, since } of owed) lines.push(`Refresh owed: ${resource}, for ${cause}, since ${since}`);
  if (disabled) lines.push(`Runs are disabled since ${disabled.since}: ${disabled.reason}`);
  if (inProgress) lines.push(`A run is in progress: ${inProgress}`);
  const fields = { healthy, tooOld, ageSeconds, unreported, owed, disabled, inProgress, lastRun };
  print(flags.json ? JSON.stringify(fields, undefined, 2) : lines.map(printable).join('\n'));
  return healthy ? EXIT.ok : EXIT.refused;
}
