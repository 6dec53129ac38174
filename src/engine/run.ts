// One run, as one function. It keeps nothing in the process, so it may be called any number of times.

import { hostname } from 'node:os';
import { resolve } from 'node:path';
import { version } from '../../package.json';
import type { Source } from '../catalog/source.ts';
import { Failure, problemFrom } from '../common/problem.ts';
import { emptyTotals, type Sink } from '../report/events.ts';
import { EXIT, outcomeOf } from '../report/exit-codes.ts';
import { Reporter } from '../report/reporter.ts';
import { REPORT_VERSION, ReportSink, type RunReport } from '../report/run-report.ts';
import { whyDisabled } from '../store/disable.ts';
import { acquireLock, lockDirectories } from '../store/lock.ts';
import { type ReportFiles, writeReports } from '../store/reports.ts';
import { type ConvergeOptions, converge } from './converge.ts';
import { type EnvironmentOptions, type RunEnvironment, withEnvironment } from './environment.ts';
import { type CatalogOptions, type Prepared, prepare } from './prepare.ts';
import type { Results } from './results.ts';

export interface RunOptions extends ConvergeOptions, Omit<EnvironmentOptions, 'writable'> {
  /** A path, `-` for stdin, or the text itself. */
  catalog: string | Source;
  /** Called once the run has the lock, so that a plug-in that does not load is recorded like a catalog that does not. */
  catalogOptions(): CatalogOptions | Promise<CatalogOptions>;
  /** Called once the catalog has been read, before anything changes. */
  onLoaded?(): void;
  waitForLockSeconds?: number;
  detailedExitCodes?: boolean;
  reportFiles?: ReportFiles;
}

interface Attempt {
  startedAt: Date;
  prepared?: Prepared;
  /** Undefined if nothing was applied. */
  results?: Results;
}

/** Whatever goes wrong is an event, and a problem in the report. */
export async function run(options: RunOptions, sink: Sink): Promise<RunReport> {
  const { catalog, noop, stateDirectory, reportFiles = {} } = options;
  const collector = new ReportSink();
  const reporter = new Reporter([sink, collector]);
  const refusal = (): RunReport => reportOf({ startedAt: new Date() }, options, collector);
  let release: (() => void) | undefined;
  try {
    if (
      typeof catalog === 'string' &&
      Object.values(reportFiles).some((path) => path && resolve(path) === resolve(catalog))
    )
      throw new Failure(`a report would overwrite the catalog, ${catalog}`);
    // A dry run changes nothing, so it neither takes the lock nor minds being disabled.
    if (!noop) {
      const { waitForLockSeconds: waitSeconds = 0, stop } = options;
      release = await acquireLock(lockDirectories(stateDirectory), { waitSeconds, stop, warn: reporter.warn });
      const disabled = whyDisabled(stateDirectory);
      if (disabled) {
        const message = `nothing was applied: runs are disabled since ${disabled.since}: ${disabled.reason}`;
        reporter.problem({ severity: 'warning', message, hint: "'agent enable' allows them again" });
        return refusal();
      }
    }
    return await withEnvironment({ ...options, writable: !noop }, reporter, async (environment) => {
      const report = reportOf(await attempt(options, environment, reporter), options, collector);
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

async function attempt(options: RunOptions, environment: RunEnvironment, reporter: Reporter): Promise<Attempt> {
  const done: Attempt = { startedAt: new Date() };
  const { stop, host } = environment;
  try {
    done.prepared = await prepare(options.catalog, await options.catalogOptions(), reporter, {
      host,
      noop: options.noop,
      stop,
    });
    options.onLoaded?.();
    done.results = done.prepared && (await converge(done.prepared, environment, options, reporter));
  } catch (error) {
    reporter.problem(problemFrom(error));
  }
  await done.prepared?.close?.();
  if (stop.aborted) reporter.problem({ severity: 'error', message: `the run was interrupted by ${stop.reason}` });
  return done;
}

function reportOf({ startedAt, prepared, results }: Attempt, options: RunOptions, { lists }: ReportSink): RunReport {
  const { catalog, noop, stop, detailedExitCodes: detailed = false } = options;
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
      file: typeof catalog === 'string' ? catalog : catalog.file,
      version: prepared?.declared.version,
      environment: prepared?.declared.environment,
    },
    startedAt: startedAt.toISOString(),
    finishedAt: finishedAt.toISOString(),
    seconds: (finishedAt.getTime() - startedAt.getTime()) / 1000,
    secondsByType: Object.fromEntries(secondsByType),
    ...(results
      ? outcomeOf(results.totals, { noop, interrupted: stop?.aborted === true, detailed })
      : { status: 'refused', exitCode: EXIT.refused }),
    noop,
    totals: results?.totals ?? emptyTotals(),
    ...lists,
    ...(prepared?.close && {
      ruby: prepared.graph.catalog.resources.flatMap(({ ref, viaRuby }) =>
        viaRuby ? { resource: ref, needs: viaRuby } : [],
      ),
    }),
  };
}
