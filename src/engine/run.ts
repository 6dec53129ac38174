// One run, as one function. It keeps nothing in the process, so it may be called any number of times.

import { hostname } from 'node:os';
import { resolve } from 'node:path';
import { version } from '../../package.json';
import type { Source } from '../catalog/source.ts';
import { Failure, type Problem, problemFrom } from '../common/problem.ts';
import { emptyTotals, type Sink } from '../report/events.ts';
import { EXIT, outcomeOf } from '../report/exit-codes.ts';
import { Reporter } from '../report/reporter.ts';
import { REPORT_VERSION, ReportSink, type RunReport } from '../report/run-report.ts';
import { type Disabled, whyDisabled } from '../store/disable.ts';
import { acquireLock, lockDirectories } from '../store/lock.ts';
import { type ReportFiles, writeReports } from '../store/reports.ts';
import type { StateDirectory } from '../store/state.ts';
import { type ConvergeOptions, converge } from './converge.ts';
import { type EnvironmentOptions, type RunEnvironment, withEnvironment } from './environment.ts';
import { type CatalogOptions, type Prepared, prepare } from './prepare.ts';
import type { Results } from './results.ts';

export interface RunOptions extends ConvergeOptions, Omit<EnvironmentOptions, 'writable'> {
  /** A path, `-` for stdin, the text itself, or who has it. */
  catalog: string | Source | CatalogSupplier | Preparer;
  /** Called once the run has the lock, so that a plug-in that does not load is recorded like a catalog that does not. */
  catalogOptions(): CatalogOptions | Promise<CatalogOptions>;
  /** Called once the catalog has been read, before anything changes. */
  onLoaded?(): void;
  waitForLockSeconds?: number;
  detailedExitCodes?: boolean;
  reportFiles?: ReportFiles;
}

/** Supplies the catalog once the run has the lock, and hears what became of it. Its calls come in this order. */
export interface CatalogSupplier {
  /** As messages name the catalog. */
  readonly file: string;
  fetch(directory: StateDirectory, reporter: Reporter): Promise<Source>;
  /** Only if the catalog is sound. If this throws, nothing is applied. */
  accept(directory: StateDirectory, reporter: Reporter): Promise<void>;
  conclude(reporter: Reporter): Promise<Conclusion>;
  publish(report: RunReport, attempt: Attempt, reporter: Reporter): Promise<void>;
}

/** Makes the graph itself, once the run has the lock. */
export interface Preparer {
  /** As messages name the catalog. */
  readonly file: string;
  prepare(environment: RunEnvironment, reporter: Reporter): Promise<Prepared | undefined>;
  /** Called after the run, which still has the lock. */
  review?(attempt: Attempt, environment: RunEnvironment): Review;
}

export interface Review {
  /** The run is a failure, even if no resource is. */
  failed: boolean;
  /** If not, it leaves the reports as they are and prints no summary. */
  isWorthReporting: boolean;
}

export interface Conclusion {
  /** The run is a failure, even if no resource is. */
  failed: boolean;
  server: RunReport['server'];
}

export interface Attempt {
  startedAt: Date;
  prepared?: Prepared;
  /** Undefined if nothing was applied. */
  results?: Results;
  conclusion?: Conclusion;
  review?: Review;
}

export function disabledWarning({ since, reason }: Disabled): Problem {
  const message = `nothing was applied: runs are disabled since ${since}: ${reason}`;
  return { severity: 'warning', message, hint: "'agent enable' allows them again" };
}

export function refuseToOverwrite(catalog: string, reportFiles: ReportFiles): void {
  if (Object.values(reportFiles).some((path) => path && resolve(path) === resolve(catalog)))
    throw new Failure(`a report would overwrite the catalog, ${catalog}`);
}

function isSupplier(catalog: RunOptions['catalog']): catalog is CatalogSupplier {
  return typeof catalog === 'object' && 'fetch' in catalog;
}

function isPreparer(catalog: RunOptions['catalog']): catalog is Preparer {
  return typeof catalog === 'object' && 'prepare' in catalog;
}

/** Whatever goes wrong is an event, and a problem in the report. */
export async function run(options: RunOptions, ...sinks: Sink[]): Promise<RunReport> {
  const { catalog, noop, stateDirectory, reportFiles = {} } = options;
  const collector = new ReportSink();
  const reporter = new Reporter([...sinks, collector]);
  const refusal = (): RunReport => reportOf({ startedAt: new Date() }, options, collector);
  let release: (() => void) | undefined;
  try {
    if (typeof catalog === 'string') refuseToOverwrite(catalog, reportFiles);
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
      const done = await attempt(options, environment, reporter);
      const report = reportOf(done, options, collector);
      if (done.review?.isWorthReporting === false) return report;
      if (isSupplier(catalog)) await catalog.publish(report, done, reporter);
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
  const { stop, host, directory } = environment;
  const { catalog } = options;
  try {
    if (isPreparer(catalog)) done.prepared = await catalog.prepare(environment, reporter);
    else {
      const input = isSupplier(catalog) ? await catalog.fetch(directory, reporter) : catalog;
      done.prepared = await prepare(input, await options.catalogOptions(), reporter, {
        host,
        noop: options.noop,
        stop,
        needsWhole: true,
      });
    }
    options.onLoaded?.();
    if (done.prepared && isSupplier(catalog)) await catalog.accept(directory, reporter);
    done.results = done.prepared && (await converge(done.prepared, environment, options, reporter));
  } catch (error) {
    reporter.problem(problemFrom(error));
  }
  await done.prepared?.close?.();
  if (isSupplier(catalog)) done.conclusion = await catalog.conclude(reporter);
  if (isPreparer(catalog)) done.review = catalog.review?.(done, environment);
  if (stop.aborted) reporter.problem({ severity: 'error', message: `the run was interrupted by ${stop.reason}` });
  return done;
}

function reportOf(
  { startedAt, prepared, results, conclusion, review }: Attempt,
  options: RunOptions,
  { lists }: ReportSink,
): RunReport {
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
      ? outcomeOf(results.totals, {
          noop,
          interrupted: stop?.aborted || results.isCutShort,
          detailed,
          failed: (conclusion ?? review)?.failed,
        })
      : { status: 'refused', exitCode: EXIT.refused }),
    noop,
    totals: results?.totals ?? emptyTotals(),
    ...lists,
    ...(conclusion && { server: conclusion.server }),
    ...(prepared?.close && {
      ruby: prepared.graph.catalog.resources.flatMap(({ ref, viaRuby }) =>
        viaRuby ? { resource: ref, needs: viaRuby } : [],
      ),
    }),
  };
}
