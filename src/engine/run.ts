// One run, as one function. It keeps nothing in the process, so it may be called any number of times.

import { hostname } from 'node:os';
import { resolve } from 'node:path';
import { version } from '../../package.json';
import { Failure, type Problem, problemFrom } from '../common/problem.ts';
import { emptyTotals, type Sink } from '../report/events.ts';
import { EXIT, outcomeOf } from '../report/exit-codes.ts';
import { Reporter } from '../report/reporter.ts';
import { REPORT_VERSION, ReportSink, type RunReport } from '../report/run-report.ts';
import { type Disabled, whyDisabled } from '../store/disable.ts';
import { acquireLock, lockDirectories } from '../store/lock.ts';
import { type ReportFiles, writeReports } from '../store/reports.ts';
import type { Attempt, CatalogSource } from './catalog-source.ts';
import { type ConvergeOptions, converge } from './converge.ts';
import { type EnvironmentOptions, type RunEnvironment, withEnvironment } from './environment.ts';

export interface RunOptions extends ConvergeOptions, Omit<EnvironmentOptions, 'writable'> {
  waitForLockSeconds?: number;
  detailedExitCodes?: boolean;
  reportFiles?: ReportFiles;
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
  const reporter = new Reporter([...sinks, collector]);
  const refusal = (): RunReport => reportOf({ startedAt: new Date() }, source, options, collector);
  let release: (() => void) | undefined;
  try {
    refuseToOverwrite(source.file, reportFiles);
    // A dry run changes nothing, so it neither takes the lock nor minds being disabled.
    if (!noop) {
      const { waitForLockSeconds: waitSeconds = 0, finish: stop = options.stop } = options;
      release = await acquireLock(lockDirectories(stateDirectory), { waitSeconds, stop, warn: reporter.warn });
      const disabled = options.command !== 'undo' && whyDisabled(stateDirectory);
      if (disabled) {
        reporter.problem(disabledWarning(disabled));
        return refusal();
      }
    }
    return await withEnvironment({ ...options, writable: !noop }, reporter, async (environment) => {
      const done = await attempt(source, options, environment, reporter);
      const report = reportOf(done, source, options, collector);
      if (done.conclusion?.isSilent) return report;
      await source.publish?.(report, done, reporter);
      writeReports(report, reportFiles, environment.directory, (problem) => reporter.problem(problem));
      reporter.emit({ kind: 'summary', status: report.status, noop, seconds: report.seconds, totals: report.totals });
      return report;
    });
  } catch (error) {
    reporter.problem(problemFrom(error));
    return refusal();
  } finally {
    reporter.flush();
    release?.();
  }
}

async function attempt(
  source: CatalogSource,
  options: RunOptions,
  environment: RunEnvironment,
  reporter: Reporter,
): Promise<Attempt> {
  const done: Attempt = { startedAt: new Date() };
  const { stop } = environment;
  try {
    done.prepared = await source.prepare(environment, reporter);
    done.results = done.prepared && (await converge(done.prepared, environment, options, reporter));
  } catch (error) {
    reporter.problem(problemFrom(error));
  }
  await done.prepared?.close?.();
  done.conclusion = await source.conclude?.(done, environment, reporter);
  if (stop.aborted) reporter.problem({ severity: 'error', message: `the run was interrupted by ${stop.reason}` });
  return done;
}

function reportOf(
  { startedAt, prepared, results, conclusion }: Attempt,
  { file }: CatalogSource,
  options: RunOptions,
  { lists }: ReportSink,
): RunReport {
  const { noop, stop, detailedExitCodes: detailed = false } = options;
  const finishedAt = new Date();
  const secondsByType = Object.entries(results?.secondsByType ?? {}).map(([type, seconds]) => [
    type,
    Number(seconds.toFixed(6)),
  ]);
  return {
    version: REPORT_VERSION,
    agentVersion: version,
    host: hostname(),
    catalog: {
      file,
      version: prepared?.declared.version,
      environment: prepared?.declared.environment,
    },
    startedAt: startedAt.toISOString(),
    finishedAt: finishedAt.toISOString(),
    seconds: (finishedAt.getTime() - startedAt.getTime()) / 1000,
    secondsByType: Object.fromEntries(secondsByType),
    ...(results
      ? outcomeOf(results.totals, {
          noop,
          interrupted: stop?.aborted || results.isCutShort,
          detailed,
          failed: conclusion?.failed,
        })
      : { status: 'refused', exitCode: EXIT.refused }),
    noop,
    totals: results?.totals ?? emptyTotals(),
    ...lists,
    ...(conclusion?.server && { server: conclusion.server }),
    ...(prepared?.close && {
      ruby: prepared.graph.catalog.resources.flatMap(({ ref, viaRuby }) =>
        viaRuby ? { resource: ref, needs: viaRuby } : [],
      ),
    }),
  };
}
