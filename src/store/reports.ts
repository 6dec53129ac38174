import { join } from 'node:path';
import { type Problem, reasonOf } from '../common/problem.ts';
import { writeOwnFile } from '../host/files/own-files.ts';
import { prometheusText, summaryYaml } from '../report/monitoring.ts';
import type { RunReport } from '../report/run-report.ts';
import type { StateDirectory } from './state.ts';

export const REPORT_FILE = 'last_run_report.json';

/** Where reports go besides the state directory. */
export interface ReportFiles {
  json?: string;
  summary?: string;
  prometheus?: string;
}

/** A dry run's directory is read-only, so it writes only the files asked for, and never hides the last real run. */
export function writeReports(
  report: RunReport,
  files: ReportFiles,
  directory: StateDirectory,
  onProblem: (problem: Problem) => void,
): void {
  const json = `${JSON.stringify(report, undefined, 2)}\n`;
  directory.attempt(() => {
    writeOwnFile(join(directory.path, REPORT_FILE), json);
    writeOwnFile(join(directory.path, 'last_run_summary.yaml'), summaryYaml(report), { mode: 0o640 });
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
