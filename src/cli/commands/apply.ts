import { reasonOf } from '../../common/problem.ts';
import { type RunOptions, run } from '../../engine/run.ts';
import type { Sink } from '../../report/events.ts';
import { EXIT } from '../../report/exit-codes.ts';
import { JsonSink } from '../../report/json-log.ts';
import { QuietSink } from '../../report/quiet.ts';
import { isTerminal, STDOUT } from '../../report/stdio.ts';
import { TerminalSink } from '../../report/terminal.ts';
import { backupLimitsFrom } from '../../store/backups.ts';
import { type CatalogFlags, catalogOptionsFrom, environmentFrom, type HostFlags } from '../flags.ts';

export interface ApplyFlags extends CatalogFlags, HostFlags {
  noop?: boolean;
  detailedExitcodes?: boolean;
  tags?: string[];
  skipTags?: string[];
  ignoreschedules?: boolean;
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
  const controller = new AbortController();
  const options: RunOptions = {
    ...environmentFrom(flags),
    catalog: file,
    catalogOptions: () => catalogOptionsFrom(flags),
    noop: flags.noop === true,
    showDiff: flags.showDiff ?? isTerminal(STDOUT),
    tags: flags.tags ?? [],
    skipTags: flags.skipTags ?? [],
    ignoreSchedules: flags.ignoreschedules,
    waitForLockSeconds: flags.waitForLock,
    detailedExitCodes: flags.detailedExitcodes,
    reportFiles: { json: flags.report, summary: flags.summary, prometheus: flags.prometheus },
    backupLimits: backupLimitsFrom(flags),
    stop: controller.signal,
    // Only now, so that a wait for a catalog on stdin can still be broken off.
    onLoaded() {
      for (const signal of ['SIGTERM', 'SIGINT', 'SIGHUP']) process.on(signal, () => controller.abort(signal));
      // Such as a promise that a plug-in left behind. To exit at once would report nothing of what has changed.
      process.removeAllListeners('uncaughtException').on('uncaughtException', (error) => {
        process.exitCode = EXIT.failed;
        controller.abort(`an error outside any resource: ${reasonOf(error)}`);
      });
    },
  };
  return (await run(options, outputFor(flags))).exitCode;
}

function outputFor({ logFormat, verbose = false, color, quiet }: ApplyFlags): Sink {
  const sink =
    logFormat === 'json' ? new JsonSink(verbose) : new TerminalSink({ verbose, colour: color, progress: !quiet });
  return quiet ? new QuietSink(sink) : sink;
}
