import { Failure, reasonOf } from '../common/problem.ts';
import { disableRuns, enableRuns, whyDisabled } from '../engine/disable.ts';
import { runInProgress } from '../engine/lock.ts';
import { State, StateDirectory } from '../engine/state.ts';
import { isRoot } from '../host/environment.ts';
import { describeSummary } from '../report/describe.ts';
import { REPORT_FILE, type RunReport } from '../report/run-report.ts';
import { print, printable } from '../report/stdio.ts';
import { EXIT } from './exit-codes.ts';
import { type HostFlags, stateDirectoryFrom } from './flags.ts';
import { terminalReporter, warningsTo } from './machine.ts';

const MOST_PROBLEMS_SHOWN = 10;
const NOT_ROOT = "this is your own state directory; the system's needs root";

export function status(flags: HostFlags & { maxAge?: number; json?: boolean }): number {
  const directory = new StateDirectory(stateDirectoryFrom(flags), true, warningsTo(terminalReporter()));
  const lastRun = directory.read(REPORT_FILE) as RunReport | undefined;
  const owed = [...new State(directory).owed].map(({ resource, cause, since, catalog }) => ({
    resource,
    cause,
    since,
    catalog,
  }));
  const disabled = whyDisabled(directory.path);
  const inProgress = runInProgress(directory.path);
  const ageSeconds = lastRun && Math.max(0, (Date.now() - Date.parse(lastRun.finishedAt)) / 1000);
  const tooOld = (ageSeconds ?? 0) > (flags.maxAge ?? Infinity);
  const healthy = !tooOld && (lastRun?.status === 'changed' || lastRun?.status === 'unchanged');

  const lines = lastRun
    ? [
        `Last run: ${lastRun.status}, at ${lastRun.finishedAt} (${Math.round(ageSeconds ?? 0)} s ago), of ${lastRun.catalog.file}`,
        describeSummary(lastRun),
        ...lastRun.problems
          .slice(0, MOST_PROBLEMS_SHOWN)
          .map((each) => `  ${[each.severity, each.resource, each.message].filter(Boolean).join(': ')}`),
      ]
    : [`No run is recorded in ${directory.path}${isRoot() || flags.stateDir ? '' : ` (${NOT_ROOT})`}`];
  if (tooOld) lines.push(`That is older than --max-age, ${flags.maxAge} s`);
  for (const { resource, cause, since } of owed) lines.push(`Refresh owed: ${resource}, for ${cause}, since ${since}`);
  if (disabled) lines.push(`Runs are disabled since ${disabled.since}: ${disabled.reason}`);
  if (inProgress) lines.push(`A run is in progress: ${inProgress}`);
  const fields = { healthy, tooOld, ageSeconds, owed, disabled, inProgress, lastRun };
  print(flags.json ? JSON.stringify(fields, undefined, 2) : lines.map(printable).join('\n'));
  return healthy ? EXIT.ok : EXIT.refused;
}

/** Disables runs with a reason, or enables them without one. */
export function setDisabled(reason: string | undefined, flags: HostFlags): number {
  const directory = stateDirectoryFrom(flags);
  try {
    if (reason === undefined) enableRuns(directory);
    else disableRuns(directory, reason);
  } catch (error) {
    throw new Failure(`cannot write in ${directory}: ${reasonOf(error)}`, {
      hint: isRoot() ? undefined : 'run it as root',
    });
  }
  print(reason === undefined ? 'Runs are enabled' : printable(`Runs are disabled: ${reason}`));
  if (!isRoot() && !flags.stateDir) warningsTo(terminalReporter())(`only your own runs are affected: ${NOT_ROOT}`);
  return EXIT.ok;
}
