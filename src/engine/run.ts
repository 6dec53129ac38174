// One run, as one function. It keeps nothing in the process, so it may be called any number of times.

import { resolve } from 'node:path';
import { listenToActivity } from '../common/activity.ts';
import { Failure, type Problem, problemFrom } from '../common/problem.ts';
import { divertTrace } from '../common/trace.ts';
import type { Sink } from '../report/events.ts';
import { Reporter } from '../report/reporter.ts';
import { ReportSink, type RunReport } from '../report/run-report.ts';
import { type Disabled, whyDisabled } from '../store/disable.ts';
import { acquireLock, lockDirectories } from '../store/lock.ts';
import { type ReportFiles, uptimeNow } from '../store/reports.ts';
import { type ReportFate, RunMark } from '../store/run-marks.ts';
import { StateDirectory } from '../store/state.ts';
import { type Attempt, type CatalogSource, prepareAndAccept } from './catalog-source.ts';
import { type ConvergeOptions, converge } from './converge.ts';
import { type EnvironmentOptions, type RunEnvironment, withEnvironment } from './environment.ts';
import { buildReport, deliver, isStored, type ReportOptions } from './reporting.ts';

export interface RunOptions extends ConvergeOptions, Omit<EnvironmentOptions, 'writable'>, ReportOptions {
  waitForLockSeconds?: number;
  /** If the source has begun its work before the run. */
  startedAt?: Date;
  /** Rewrites the paths in messages. */
  shortenPaths?(text: string): string;
}

export function disabledWarning({ since, reason }: Disabled): Problem {
  const message = `nothing was applied: runs are disabled since ${since}: ${reason}`;
  return { severity: 'warning', message, hint: "'agent enable' allows them again" };
}

export function refuseToOverwrite(catalog: string, reportFiles: ReportFiles): void {
  if (Object.values(reportFiles).some((path) => path && resolve(path) === resolve(catalog)))
    throw new Failure(`a report would overwrite the catalog, ${catalog}`);
}

/** Whatever goes wrong is an event, and a problem in the report. */
export async function performRun(source: CatalogSource, options: RunOptions, ...sinks: Sink[]): Promise<RunReport> {
  const { noop, stateDirectory, reportFiles = {} } = options;
  const collector = new ReportSink();
  const reporter = new Reporter([...sinks, collector], options.shortenPaths);
  const reportOf = (done: Attempt): RunReport => buildReport(done, source, options, collector, reporter.errors > 0);
  let release: (() => void) | undefined;
  let mark: RunMark | undefined;
  let fate: ReportFate = 'lost';
  const endTrace = divertTrace(reporter.debug);
  const endActivity = listenToActivity(reporter.activity);
  try {
    // A dry run changes nothing, so it neither takes the lock nor minds being disabled.
    if (!noop) {
      const { waitForLockSeconds: waitSeconds = 0, finish: stop = options.stop } = options;
      const request = { waitSeconds, stop, warn: reporter.warn, obstacle: () => source.obstacle?.() };
      reporter.progress('Waiting for the lock');
      release = await acquireLock(lockDirectories(stateDirectory), request);
      await source.makeWay?.(reporter);
      const disabled = options.command !== 'undo' && whyDisabled(stateDirectory);
      if (disabled) {
        reporter.problem(disabledWarning(disabled));
        return reportOf({ startedAt: new Date() });
      }
    }
    if (isStored(options)) mark = new RunMark(stateDirectory);
    refuseToOverwrite(source.file, reportFiles);
    return await withEnvironment({ ...options, writable: !noop }, reporter, async (environment) => {
      const done = await attempt(source, options, environment, reporter);
      if (done.conclusion?.isSilent) fate = 'silent';
      else {
        await source.publish?.(reportOf(done), done, reporter);
        const directory = noop ? new StateDirectory(stateDirectory, false, reporter.warn) : environment.directory;
        fate = deliver(() => reportOf(done), options, directory, reporter);
      }
      return reportOf(done);
    });
  } catch (error) {
    reporter.problem(problemFrom(error));
    return reportOf({ startedAt: new Date() });
  } finally {
    mark?.end(fate);
    endTrace();
    endActivity();
    reporter.flush();
    release?.();
  }
}

/** The part of a run that lies between its lock and its report. */
export async function attempt(
  source: CatalogSource,
  options: RunOptions,
  environment: RunEnvironment,
  reporter: Reporter,
): Promise<Attempt> {
  const done: Attempt = { startedAt: options.startedAt ?? new Date() };
  const { stop } = environment;
  try {
    reporter.progress('Preparing the run');
    done.prepared = await prepareAndAccept(source, environment, reporter);
    done.results = done.prepared && (await converge(done.prepared, environment, options, reporter));
  } catch (error) {
    reporter.problem(problemFrom(error));
  }
  reporter.progress('Finishing the run');
  await done.prepared?.close?.();
  done.conclusion = await source.conclude?.(done, environment, reporter);
  if (stop.aborted) reporter.problem({ severity: 'error', message: `the run was interrupted by ${stop.reason}` });
  done.finishedAt = new Date();
  done.uptime = uptimeNow();
  return done;
}
