import { existsSync } from 'node:fs';
import { uptime } from 'node:os';
import { join } from 'node:path';
import { reasonOf } from '../common/problem.ts';
import { isStream, removeOwnFile, writeOwnFile } from '../host/files/own-files.ts';
import { prometheusText, summaryYaml } from '../report/monitoring.ts';
import type { RunReport } from '../report/run-report.ts';
import { bootId } from './lock-holder.ts';
import type { StateDirectory } from './state.ts';

export const REPORT_FILE = 'last_run_report.json';
const DRY_REPORT_FILE = 'last_dry_run_report.json';
const REQUESTED = [
  ['json', jsonOf, 0o600],
  ['summary', summaryYaml, 0o644],
  ['prometheus', prometheusText, 0o644],
] as const;
/** How far a time daemon may set the clock back without that counting as a wrong clock. */
const CLOCK_SLACK_SECONDS = 60;

/** Where reports go besides the state directory. */
export interface ReportFiles {
  json?: string;
  summary?: string;
  prometheus?: string;
}

export function uptimeNow(): RunReport['uptime'] {
  return { boot: bootId(), seconds: uptime() };
}

/** The seconds since the run ended, at least. Undefined if it is dated in the future, which means a wrong clock. */
export function ageOf({ finishedAt, uptime: then }: RunReport): number | undefined {
  const byDate = (Date.now() - Date.parse(finishedAt)) / 1000;
  const atLeast = then?.boot === bootId() ? uptime() - then.seconds : 0;
  return byDate < -CLOCK_SLACK_SECONDS ? undefined : Math.max(0, byDate, atLeast);
}

function jsonOf(report: RunReport): string {
  return `${JSON.stringify(report, undefined, 2)}\n`;
}

export function readLastRun(directory: StateDirectory): RunReport | undefined {
  return (directory.read(DRY_REPORT_FILE) ?? directory.read(REPORT_FILE)) as RunReport | undefined;
}

/** Tells whether it was stored. A dry run's has a file of its own, as drift is dated from the last real run's. */
export function storeLastRun(report: RunReport, directory: StateDirectory): boolean {
  const own: [string, string, number][] = [
    [join(directory.path, report.noop ? DRY_REPORT_FILE : REPORT_FILE), jsonOf(report), 0o600],
    [join(directory.path, 'last_run_summary.yaml'), summaryYaml(report), 0o640],
  ];
  const write = (): void => {
    for (const [path, text, mode] of own) writeOwnFile(path, text, { mode });
  };
  return directory.attempt(() => {
    const dryReport = join(directory.path, DRY_REPORT_FILE);
    if (!report.noop && existsSync(dryReport)) removeOwnFile(dryReport);
    try {
      write();
    } catch {
      // The old reports go, so that they cannot pass for this run's. On a full disk that may also free enough room.
      for (const [path] of own) removeOwnFile(path);
      write();
    }
  });
}

/** Gives the files that were written, and can be written anew. */
export function writeRequestedReports(
  report: RunReport,
  files: ReportFiles,
  onError: (message: string) => void,
): ReportFiles {
  const written: ReportFiles = {};
  for (const [kind, render, mode] of REQUESTED) {
    const path = files[kind];
    try {
      if (path !== undefined) writeOwnFile(path, render(report), { mode });
      if (path !== undefined && !isStream(path)) written[kind] = path;
    } catch (error) {
      onError(`cannot write the report ${path}: ${reasonOf(error)}`);
    }
  }
  return written;
}
