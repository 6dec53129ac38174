import { hostname } from 'node:os';
import { join, resolve } from 'node:path';
import { version } from '../../package.json';
import type { DeclaredCatalog } from '../catalog/declaration.ts';
import { MIB } from '../common/bytes.ts';
import { Failure, problemFrom, reasonOf } from '../common/problem.ts';
import { converge, type Machine } from '../engine/converge.ts';
import { whyDisabled } from '../engine/disable.ts';
import type { Ledger } from '../engine/ledger.ts';
import { acquireLock } from '../engine/lock.ts';
import { writeOwnFile } from '../host/own-files.ts';
import { emptyTotals, type Sink } from '../report/events.ts';
import { JsonSink } from '../report/json-log.ts';
import { prometheusText, summaryYaml } from '../report/monitoring.ts';
import { QuietSink } from '../report/quiet.ts';
import { Reporter } from '../report/reporter.ts';
import { REPORT_FILE, REPORT_VERSION, ReportSink, type RunReport } from '../report/run-report.ts';
import { isTerminal, STDOUT } from '../report/stdio.ts';
import { TerminalSink } from '../report/terminal.ts';
import { EXIT, outcomeOf } from './exit-codes.ts';
import { type CatalogFlags, type HostFlags, settingsFrom, stateDirectoryFrom } from './flags.ts';
import { warningsTo, withMachine } from './machine.ts';
import { prepare } from './prepare.ts';

export interface ApplyFlags extends CatalogFlags, HostFlags {
  noop?: boolean;
  detailedExitcodes?: boolean;
  tags?: string[];
  skipTags?: string[];
  showDiff?: boolean;
  color?: boolean;
  quiet?: boolean;
  verbose?: boolean;
  logFormat: 'text' | 'json';
  waitForLock?: number;
  report?: string;
  summary?: string;
  prometheus?: string;
  backupVersions: number;
  backupFileMib: number;
  backupTotalMib: number;
}

export async function apply(file: string, flags: ApplyFlags): Promise<number> {
  const collector = new ReportSink();
  const reporter = new Reporter([outputFor(flags), collector]);
  const stateDirectory = stateDirectoryFrom(flags);
  let release: (() => void) | undefined;
  try {
    if ([flags.report, flags.summary, flags.prometheus].some((path) => path && resolve(path) === resolve(file)))
      throw new Failure(`a report would overwrite the catalog, ${file}`);
    // A dry run changes nothing, so it neither takes the lock nor minds being disabled.
    if (!flags.noop) {
      release = await acquireLock(stateDirectory, flags.waitForLock ?? 0, warningsTo(reporter));
      const disabled = whyDisabled(stateDirectory);
      if (disabled) {
        const message = `nothing was applied: runs are disabled since ${disabled.since}: ${disabled.reason}`;
        reporter.problem({ severity: 'warning', message, hint: "'agent enable' allows them again" });
        return EXIT.refused;
      }
    }
    return await withMachine(flags, reporter, { writable: !flags.noop }, async (machine) => {
      const report = await run(file, flags, machine, reporter, collector);
      writeReports(report, flags, machine, reporter);
      reporter.emit({
        kind: 'summary',
        status: report.status,
        noop: report.noop,
        seconds: report.seconds,
        totals: report.totals,
      });
      return report.exitCode;
    });
  } catch (error) {
    reporter.problem(problemFrom(error));
    return EXIT.refused;
  } finally {
    reporter.flush();
    release?.();
  }
}

function outputFor({ logFormat, verbose = false, color, quiet }: ApplyFlags): Sink {
  const sink =
    logFormat === 'json' ? new JsonSink(verbose) : new TerminalSink({ verbose, colour: color, progress: !quiet });
  return quiet ? new QuietSink(sink) : sink;
}

async function run(
  file: string,
  flags: ApplyFlags,
  machine: Machine,
  reporter: Reporter,
  collector: ReportSink,
): Promise<RunReport> {
  const started = new Date();
  const noop = flags.noop === true;
  let declared: DeclaredCatalog | undefined;
  let ledger: Ledger | undefined;
  try {
    const prepared = prepare(file, flags, reporter, machine.host);
    declared = prepared?.declared;
    // Only now, so that a wait for a catalog on stdin can still be broken off.
    for (const signal of ['SIGTERM', 'SIGINT', 'SIGHUP']) process.on(signal, () => machine.interrupt(signal));
    const options = {
      noop,
      showDiff: flags.showDiff ?? isTerminal(STDOUT),
      tags: flags.tags ?? [],
      skipTags: flags.skipTags ?? [],
      settings: settingsFrom(flags),
      backupLimits: {
        versions: flags.backupVersions,
        fileBytes: flags.backupFileMib * MIB,
        totalBytes: flags.backupTotalMib * MIB,
      },
    };
    ledger = prepared && (await converge(prepared.declared, prepared.graph, machine, options, reporter));
  } catch (error) {
    reporter.problem(problemFrom(error));
  }
  const interrupted = machine.stop.aborted;
  if (interrupted)
    reporter.problem({ severity: 'error', message: `the run was interrupted by ${machine.stop.reason}` });
  const finished = new Date();
  const secondsByType = Object.entries(ledger?.secondsByType ?? {}).map(([type, seconds]) => [
    type,
    Number(seconds.toFixed(6)),
  ]);
  const detailed = flags.detailedExitcodes === true;
  return {
    version: REPORT_VERSION,
    agentVersion: version,
    host: hostname(),
    catalog: { file, version: declared?.version, environment: declared?.environment },
    startedAt: started.toISOString(),
    finishedAt: finished.toISOString(),
    seconds: (finished.getTime() - started.getTime()) / 1000,
    secondsByType: Object.fromEntries(secondsByType),
    ...(ledger
      ? outcomeOf(ledger.totals, { noop, interrupted, detailed })
      : { status: 'refused', exitCode: EXIT.refused }),
    noop,
    totals: ledger?.totals ?? emptyTotals(),
    ...collector.lists,
  };
}

/** A dry run writes only the files that flags name, and so never hides the last real run. */
function writeReports(report: RunReport, flags: ApplyFlags, { directory }: Machine, reporter: Reporter): void {
  const json = `${JSON.stringify(report, undefined, 2)}\n`;
  directory.attempt(() => {
    writeOwnFile(join(directory.path, REPORT_FILE), json);
    writeOwnFile(join(directory.path, 'last_run_summary.yaml'), summaryYaml(report), { mode: 0o640 });
  });
  const requested: [string | undefined, (report: RunReport) => string, number][] = [
    [flags.report, () => json, 0o600],
    [flags.summary, summaryYaml, 0o644],
    [flags.prometheus, prometheusText, 0o644],
  ];
  for (const [path, render, mode] of requested) {
    try {
      if (path !== undefined) writeOwnFile(path, render(report), { mode });
    } catch (error) {
      reporter.problem({ severity: 'error', message: `cannot write the report ${path}: ${reasonOf(error)}` });
    }
  }
}
