// The end of a run: its report, and where that goes.

import { hostname } from 'node:os';
import { version } from '../../package.json';
import type { Problem } from '../common/problem.ts';
import { emptyTotals } from '../report/events.ts';
import { EXIT, outcomeOf } from '../report/exit-codes.ts';
import type { Reporter } from '../report/reporter.ts';
import { REPORT_VERSION, ReportSink, type RunReport } from '../report/run-report.ts';
import { type ReportFiles, storeLastRun, uptimeNow, writeRequestedReports } from '../store/reports.ts';
import { type ReportFate, RunMark } from '../store/run-marks.ts';
import { StateDirectory } from '../store/state.ts';
import type { Attempt, CatalogSource } from './catalog-source.ts';

export interface ReportOptions {
  noop: boolean;
  stateDirectory: string;
  stop?: AbortSignal;
  detailedExitCodes?: boolean;
  reportFiles?: ReportFiles;
  /** For a host whose every run is dry: its report is stored for `agent status` all the same. */
  isNoopHost?: boolean;
  /** Asked at the end, for output that could not be written. */
  lostOutput?(): Problem | undefined;
}

export function isStored({ noop, isNoopHost }: ReportOptions): boolean {
  return !noop || isNoopHost === true;
}

/** Writes the reports and the summary. If one of them cannot be written, the run fails, and the others say so. */
export function deliver(
  current: () => RunReport,
  options: ReportOptions,
  directory: StateDirectory,
  reporter: Reporter,
): ReportFate {
  const store = (): boolean => isStored(options) && storeLastRun(current(), directory);
  const errorsBefore = reporter.errors;
  const written = writeRequestedReports(current(), options.reportFiles ?? {}, reporter.error);
  let wasStored = store();
  const { status, noop, seconds, totals, rollback } = current();
  reporter.emit({ kind: 'summary', status, noop, seconds, totals, ...(rollback && { rollback }) });
  const lost = options.lostOutput?.();
  if (lost) reporter.problem(lost);
  if (reporter.errors > errorsBefore) {
    writeRequestedReports(current(), written, reporter.error);
    wasStored = store();
  }
  return wasStored ? 'stored' : 'lost';
}

/** For what stops a run before it has a source, so that `agent status` does not go on vouching for the run before. */
export function recordRefusal(file: string, problem: Problem, options: ReportOptions): void {
  if (!isStored(options)) return;
  const collector = new ReportSink();
  collector.write({ kind: 'problem', ...problem });
  const mark = new RunMark(options.stateDirectory);
  const report = buildReport({ startedAt: new Date() }, { file }, options, collector, true);
  mark.end(storeLastRun(report, new StateDirectory(options.stateDirectory, false, () => {})) ? 'stored' : 'lost');
}

export function buildReport(
  { startedAt, finishedAt = startedAt, uptime = uptimeNow(), prepared, results, conclusion }: Attempt,
  { file }: Pick<CatalogSource, 'file'>,
  options: ReportOptions,
  { lists }: ReportSink,
  hasErrors: boolean,
): RunReport {
  const { noop, stop, detailedExitCodes: detailed = false } = options;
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
      revision: prepared?.declared.revision,
    },
    startedAt: startedAt.toISOString(),
    finishedAt: finishedAt.toISOString(),
    uptime,
    seconds: (finishedAt.getTime() - startedAt.getTime()) / 1000,
    secondsByType: Object.fromEntries(secondsByType),
    ...(results
      ? outcomeOf(results.totals, {
          noop,
          interrupted: stop?.aborted || results.isCutShort,
          detailed,
          failed: hasErrors,
        })
      : { status: 'refused', exitCode: EXIT.refused }),
    noop,
    totals: results?.totals ?? emptyTotals(),
    ...lists,
    ...(conclusion?.server && { server: conclusion.server }),
    ...(conclusion?.rollback && { rollback: conclusion.rollback }),
    ...(conclusion?.confirmSeconds && { confirmSeconds: conclusion.confirmSeconds }),
    ...(prepared?.close && {
      ruby: prepared.graph.catalog.resources.flatMap(({ ref, viaRuby }) =>
        viaRuby ? { resource: ref, needs: viaRuby } : [],
      ),
    }),
  };
}
