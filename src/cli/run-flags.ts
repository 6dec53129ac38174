// What the commands that make a run have in common.
import { type Command, Option } from 'commander';
import { version } from '../../package.json';
import { MIB } from '../common/bytes.ts';
import { Failure, REDACTED, reasonOf } from '../common/problem.ts';
import { startTracing, trace } from '../common/trace.ts';
import type { Asking } from '../features/ask/approval.ts';
import { Terminal } from '../features/ask/terminal.ts';
import type { GuardedRunOptions } from '../features/rollback/index.ts';
import type { Sink } from '../report/events.ts';
import { EXIT } from '../report/exit-codes.ts';
import { JsonSink } from '../report/json-log.ts';
import { LogDestinations } from '../report/log-destinations.ts';
import { QuietSink } from '../report/quiet.ts';
import { Reporter } from '../report/reporter.ts';
import { dropStalledOutput, isTerminal, STDOUT, takeLostOutput } from '../report/stdio.ts';
import { TerminalSink } from '../report/terminal.ts';
import { backupLimitsFrom, DEFAULT_BACKUP_LIMITS } from '../store/backups.ts';
import {
  type CatalogFlags,
  catalogOptionsFrom,
  commaList,
  duration,
  environmentFrom,
  type HostFlags,
  positiveDuration,
  positiveInteger,
  repeated,
  stateDirectoryFrom,
} from './flags.ts';

const MAY_HOLD_SECRETS = ['var', 'set', 'check', 'execute', 'repo'];

export interface RunFlags extends CatalogFlags, HostFlags {
  noop?: boolean;
  ask?: boolean;
  detailedExitcodes?: boolean;
  tags?: string[];
  skipTags?: string[];
  ignoreschedules?: boolean;
  showDiff?: boolean;
  color?: boolean;
  quiet?: boolean;
  verbose?: boolean;
  debug?: boolean;
  logdest?: string[];
  logFormat: 'text' | 'json';
  waitForLock?: number;
  rollback?: boolean;
  confirm?: number;
  report?: string;
  summary?: string;
  prometheus?: string;
  backupVersions: number;
  backup?: boolean;
  backupFileMib?: number;
  backupTotalMib: number;
}

export function withLockFlag(command: Command): Command {
  return command.option('--wait-for-lock <seconds>', 'wait this long for a run in progress', duration);
}

export function withDryRunFlag(command: Command): Command {
  return command.option('-n, --noop', 'show what would change, and change nothing');
}

export function withAskFlag(command: Command): Command {
  return command.option('--ask', 'show the plan on the terminal, and apply it only after a yes');
}

export function withExitCodeFlag(command: Command): Command {
  return command.option('--detailed-exitcodes', 'exit 2 on changes, 4 on failures, 6 on both');
}

function withSelectionFlags(command: Command): Command {
  return command
    .option('--tags <tags>', 'apply only resources with one of these tags', commaList)
    .option('--skip-tags <tags>', 'leave out resources with one of these tags', commaList)
    .option('--ignoreschedules', 'apply resources whether or not their schedule says so');
}

function beginDebugging(flags: RunFlags): void {
  if (!flags.debug) return;
  startTracing(new Reporter([outputFor(flags)]).debug);
  trace(`agent ${version}, on Node ${process.versions.node}`);
  for (const [name, value] of Object.entries({ ...flags, stateDir: stateDirectoryFrom(flags) }))
    trace(`option ${name} = ${MAY_HOLD_SECRETS.includes(name) ? REDACTED : value}`);
}

export function withOutputFlags(command: Command): Command {
  return command
    .option('--show-diff', 'show how files change (default on a terminal)')
    .option('--no-show-diff', 'never show diffs')
    .option('--color', 'colour the output on a terminal (default)')
    .option('--no-color', 'never colour the output')
    .option('-q, --quiet', 'print nothing unless something changes or fails')
    .option('-v, --verbose', 'also print what was left alone, and why')
    .option('-d, --debug', 'also print the settings, and each request, command and turn')
    .hook('preAction', (_, acting) => beginDebugging(acting.opts()))
    .addOption(new Option('--log-format <format>', 'how to print events').choices(['text', 'json']).default('text'))
    .option('--report <file>', 'also write the JSON report here')
    .option('--summary <file>', 'also write last_run_summary.yaml here, readable by all')
    .option('--prometheus <file>', "write metrics for node_exporter's textfile collector");
}

function withBackupFlags(command: Command): Command {
  const { versions, totalBytes } = DEFAULT_BACKUP_LIMITS;
  return command
    .option('--no-backup', 'keep no copies, and make changes even if they cannot be recorded')
    .option('--backup-versions <count>', 'versions to keep of each file', positiveInteger, versions)
    .option('--backup-file-mib <size>', 'keep no copy of a larger file', positiveInteger)
    .option(
      '--backup-total-mib <size>',
      "size of the backup store above which older runs' copies go",
      positiveInteger,
      totalBytes / MIB,
    );
}

function withRollbackFlags(command: Command): Command {
  return command
    .option('--check <command>', 'fail the run unless this command succeeds at its end; repeatable', repeated)
    .option('--rollback', 'take the run back if a resource or a check fails')
    .option('--confirm <duration>', "take the run back unless 'agent confirm' comes in this time", positiveDuration);
}

export function withRunFlags(command: Command): Command {
  const basics = [withLockFlag, withDryRunFlag, withExitCodeFlag, withSelectionFlags];
  return [...basics, withRollbackFlags, withOutputFlags, withBackupFlags].reduce((built, add) => add(built), command);
}

export function runOptionsFrom(flags: RunFlags): GuardedRunOptions {
  return {
    ...environmentFrom(flags),
    catalogOptions: () => catalogOptionsFrom(flags),
    noop: flags.noop === true,
    showDiff: flags.showDiff ?? (!flags.ask && isTerminal(STDOUT)),
    explains: flags.verbose || flags.debug,
    tags: flags.tags ?? [],
    skipTags: flags.skipTags ?? [],
    ignoreSchedules: flags.ignoreschedules,
    waitForLockSeconds: flags.waitForLock,
    rollback: flags.rollback,
    confirmSeconds: flags.confirm,
    detailedExitCodes: flags.detailedExitcodes,
    reportFiles: { json: flags.report, summary: flags.summary, prometheus: flags.prometheus },
    lostOutput: takeLostOutput,
    backup: flags.backup,
    backupLimits: backupLimitsFrom(flags),
  };
}

/** Throws if there is nobody to ask, so call it before any other work. */
export function askingFrom(flags: RunFlags): Asking | undefined {
  if (!flags.ask) return undefined;
  if (flags.noop) throw new Failure('give --ask or --noop, but not both', { hint: '--ask shows the plan too' });
  return {
    terminal: Terminal.open(),
    showsDiffs: flags.showDiff !== false,
    output: () => outputFor({ ...flags, logFormat: 'text', logdest: undefined, quiet: false, confirm: undefined }),
  };
}

/** From here on, a signal ends the run with a report. */
export function stopOnSignals(controller: AbortController): void {
  for (const signal of ['SIGTERM', 'SIGINT', 'SIGHUP']) process.on(signal, () => controller.abort(signal));
  // A stray error, as from a plug-in's promise, stops the run. Exiting at once would not report what has changed.
  process.removeAllListeners('uncaughtException').on('uncaughtException', (error) => {
    process.exitCode = EXIT.failed;
    controller.abort(`an error outside any resource: ${reasonOf(error)}`);
  });
}

export function outputFor(flags: RunFlags): Sink {
  const { logFormat, debug = false, logdest, color, quiet, confirm } = flags;
  const verbose = flags.verbose || debug;
  // The timer cannot take a run back before it has ended.
  if (confirm !== undefined) dropStalledOutput();
  const onConsole = (): Sink =>
    logFormat === 'json'
      ? new JsonSink(verbose)
      : new TerminalSink({
          verbose,
          colour: color,
          progress: !quiet && !debug,
          listsEdits: flags.showDiff || flags.ask,
        });
  const sink = logdest ? new LogDestinations(logdest, verbose, onConsole) : onConsole();
  return quiet && !debug ? new QuietSink(sink) : sink;
}
