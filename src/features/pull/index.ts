// `agent pull`: an ordinary run, with Puppet's lock around it and the server as the source of its catalog.
import { setPriority } from 'node:os';
import { Busy, Failure, type Problem, problemFrom, reasonOf } from '../../common/problem.ts';
import { type ReportOptions, recordRefusal } from '../../engine/reporting.ts';
import { disabledWarning } from '../../engine/run.ts';
import { LONGEST_TIMER_MS } from '../../host/commands/waiting.ts';
import type { Sink } from '../../report/events.ts';
import { EXIT } from '../../report/exit-codes.ts';
import { Reporter } from '../../report/reporter.ts';
import { whyDisabled } from '../../store/disable.ts';
import { type Asking, askingFirst } from '../ask/index.ts';
import { type GuardedRunOptions, performGuardedRun } from '../rollback/index.ts';
import { Client } from './client.ts';
import type { FactOptions } from './facts/index.ts';
import { obtainIdentity } from './identity/enrol.ts';
import { takePuppetLock, whyPuppetIsDisabled } from './puppet-state.ts';
import { ServerReport } from './report.ts';
import { ServerSource } from './server-source.ts';
import type { Settings } from './settings/index.ts';

export interface PullOptions extends Omit<GuardedRunOptions, 'site' | 'stop'>, FactOptions {
  settings: Settings;
  waitForCertificateSeconds: number;
  trustFirstCa?: boolean;
  /** Whether `show_diff` asks for diffs in the report. */
  reportsDiffs: boolean;
  jobId?: string;
  /** False with --no-ruby. */
  ruby?: boolean;
  asking?: Asking;
  stop: AbortSignal;
}

/** Gives the exit code. */
export async function pull(options: PullOptions, output: Sink): Promise<number> {
  const { settings, waitForCertificateSeconds: waitSeconds, trustFirstCa } = options;
  const serverReport = new ServerReport(options.reportsDiffs);
  const reporter = new Reporter([output, serverReport]);
  const controller = new AbortController();
  const stop = controller.signal;
  const interrupt = (): void => controller.abort(options.stop.reason);
  if (options.stop.aborted) interrupt();
  options.stop.addEventListener('abort', interrupt);
  const client = new Client(settings.network, {}, stop, reporter.warn);
  let release: (() => void) | undefined;
  let timer: NodeJS.Timeout | undefined;
  try {
    if (isDisabled(options, reporter)) return EXIT.refused;
    prepareProcess(settings.run);
    // Before the locks, since it may wait for days. Its failure is the run's, so that `agent status` shows it.
    const enrolment = { client, settings: settings.identity, waitSeconds, trustFirstCa, stop, tell: reporter.warn };
    const identity = await obtainIdentity(enrolment).catch((error: Error) => error);
    const waitForLockSeconds = options.waitForLockSeconds ?? settings.run.waitForLockSeconds;
    reporter.progress("Waiting for Puppet's lock");
    release = await takePuppetLock(settings.puppetFiles.runLock, waitForLockSeconds, stop);
    if (isDisabled(options, reporter)) return EXIT.refused;
    reporter.progress('Preparing the run');
    const { timeoutSeconds } = settings.run;
    timer = setTimeout(
      () => controller.abort(`runtimeout, after ${timeoutSeconds} s`),
      Math.min(timeoutSeconds * 1000, LONGEST_TIMER_MS),
    );
    const source = new ServerSource(client, identity, serverReport, { ...options, stop });
    const startedAt = new Date();
    const runOptions = {
      ...options,
      ...(options.noop && { startedAt }),
      ...(options.noop && !settings.run.isNoopFlag && (await source.noopHostMode(options.stateDirectory))),
      reportsToServer: true,
      evaltrace: settings.run.evaltrace,
      site: source.site,
      waitForLockSeconds,
      stop,
    };
    const asked = askingFirst(source, runOptions, options.asking);
    return (await performGuardedRun(asked, { ...runOptions, command: 'pull' }, output, serverReport)).exitCode;
  } catch (error) {
    reporter.problem(problemFrom(error));
    if (!(error instanceof Busy)) refuse(problemFrom(error), options);
    return EXIT.refused;
  } finally {
    clearTimeout(timer);
    options.stop.removeEventListener('abort', interrupt);
    client.close();
    release?.();
    reporter.flush();
  }
}

/** For a pull that ends before its run begins. */
export function refuse(problem: Problem, options: ReportOptions): void {
  recordRefusal('<catalog of this node>', problem, options);
}

/** As for Puppet itself, its switch stops dry runs too. */
function isDisabled(options: PullOptions, reporter: Reporter): boolean {
  const { settings, noop, stateDirectory } = options;
  const { disabledLock } = settings.puppetFiles;
  const reason = whyPuppetIsDisabled(disabledLock);
  const own = noop ? undefined : whyDisabled(stateDirectory);
  if (own) reporter.problem(disabledWarning(own));
  if (reason !== undefined) {
    const hint = `'puppet agent --enable', 'agent pull --enable' or removing ${disabledLock} allows runs again`;
    const problem: Problem = {
      severity: 'warning',
      message: `nothing was applied: Puppet is disabled: ${reason}`,
      hint,
    };
    reporter.problem(problem);
    refuse(problem, options);
  }
  return own !== undefined || reason !== undefined;
}

function prepareProcess({ path, priority }: Settings['run']): void {
  if (path !== undefined) process.env.PATH = path;
  try {
    if (priority !== undefined) setPriority(priority);
  } catch (error) {
    throw new Failure(`cannot take the priority ${priority}: ${reasonOf(error)}`);
  }
}
