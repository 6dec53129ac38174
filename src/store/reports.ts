import { uptime } from 'node:os';
import { join } from 'node:path';
import { type Problem, reasonOf } from '../common/problem.ts';
import { removeOwnFile, writeOwnFile } from '../host/files/own-files.ts';
import { prometheusText, summaryYaml } from '../report/monitoring.ts';
import type { RunReport } from '../report/run-report.ts';
import { bootId } from './lock-holder.ts';
import type { StateDirectory } from './state.ts';

export const REPORT_FILE = 'last_run_report.json';
/** How far a time daemon may set the clock back without that counting as a wrong clock. */
const CLOCK_SLACK_SECONDS = 60;

/** Where reports go besides the state directory. */
export interface ReportFiles {
  json?: string;
  summary?: string;
  prometheus?: string;
}

/** The report in the state directory. Older ones lack `uptime`. */
export interface LastRun extends RunReport {
  /** When the run ended, by a clock that cannot be set. */
  uptime?: { boot: string; seconds: number };
}

/** The seconds since the run ended, at least. Undefined if it is dated in the future, which means a wrong clock. */
export function ageOf({ finishedAt, uptime: then }: LastRun): number | undefined {
  const byDate = (Date.now() - Date.parse(finishedAt)) / 1000;
  const atLeast = then?.boot === bootId() ? uptime() - then.seconds : 0;
  return byDate < -CLOCK_SLACK_SECONDS ? undefined : Math.max(0, byDate, atLeast);
}

/** A dry run's directory is read-only, so it writes only the files asked for, and never hides the last real run. */
export function writeReports(
  report: RunReport,
  files: ReportFiles,
  directory: StateDirectory,
  onProblem: (problem: Problem) => void,
): void {
  const lastRun: LastRun = { ...report, uptime: { boot: bootId(), seconds: uptime() } };
  const json = `${JSON.stringify(lastRun, undefined, 2)}\n`;
  directory.attempt(() => {
    const own: [string, string, number][] = [
      [join(directory.path, REPORT_FILE), json, 0o600],
      [join(directory.path, 'last_run_summary.yaml'), summaryYaml(report), 0o640],
    ];
    const write = (): void => {
      for (const [path, text, mode] of own) writeOwnFile(path, text, { mode });
    };
    try {
      write();
    } catch {
      // The old reports go, so that they cannot pass for this run's. On a full disk that may also free enough room.
      for (const [path] of own) removeOwnFile(path);
      write();
    }
  });
  const requested: [string | undefined, (report: RunReport) => string, number][] = [
    [files.json, () => json, 0o600],
    [files.summary, summaryYaml, 0o644],
    [files.prometheus, prometheusText, 0o644],
  ];
  for (const [path, render, mode] of requested) {
    try {
      if (path !== undefined) writeOwnFile(path, render(report), { mode });
    } catch (error) {
      onProblem({ severity: 'error', message: `cannot write the report ${path}: ${reasonOf(error)}` });
    }
  }
}
