// What `apply`, `pull`, `watch` and the API add to a run: it may be taken back by itself, and it heeds one that was.

import { digestOf } from '../../catalog/digest.ts';
import { Failure, problemFrom } from '../../common/problem.ts';
import {
  type Attempt,
  type CatalogSource,
  type Conclusion,
  type LazyCatalogOptions,
  prepareAndAccept,
} from '../../engine/catalog-source.ts';
import type { RunEnvironment } from '../../engine/environment.ts';
import type { Prepared } from '../../engine/prepare.ts';
import { performRun, type RunOptions } from '../../engine/run.ts';
import type { Sink } from '../../report/events.ts';
import type { Reporter } from '../../report/reporter.ts';
import type { RunReport } from '../../report/run-report.ts';
import { noteGoodCommit } from '../../store/commits.ts';
import { endingNow, type Pending, readPending, secondsLeft, writePending } from '../../store/pending.ts';
import { describeRejection, readRejections, writeRejections } from '../../store/rejections.ts';
import { StateDirectory } from '../../store/state.ts';
import { awaitedConfirmation } from './confirm.ts';
import { afterAdmitting, fingerprintOf, isSameCatalog } from './fingerprint.ts';
import { PendingRun, type TrialOptions } from './pending-run.ts';
import { runsOf, settle } from './settle.ts';
import { TakeBackSource, takeBackNow, verdictOn } from './take-back.ts';

export interface GuardedRunOptions extends RunOptions, TrialOptions {
  catalogOptions: LazyCatalogOptions;
}

export function performGuardedRun(
  source: CatalogSource,
  options: GuardedRunOptions,
  ...sinks: Sink[]
): Promise<RunReport> {
  return performRun(new GuardedSource(source, options), options, ...sinks);
}

class GuardedSource implements CatalogSource {
  /** A run under `--rollback` that was interrupted before its verdict. */
  private interrupted: Pending | undefined;
  private trial: PendingRun | undefined;
  private awaiting: { pending: Pending; directory: StateDirectory } | undefined;

  constructor(
    private readonly inner: CatalogSource,
    private readonly options: GuardedRunOptions,
  ) {}

  get file(): string {
    return this.inner.file;
  }

  obstacle(): Failure | undefined {
    return awaitedConfirmation(this.options.stateDirectory);
  }

  /** Finishes a rollback that was killed, or whose timer was lost. */
  async makeWay(reporter: Reporter): Promise<void> {
    const { options } = this;
    const directory = new StateDirectory(options.stateDirectory, false, reporter.warn);
    const pending = readPending(directory);
    if (!pending || secondsLeft(pending, directory) === undefined) this.interrupted = pending;
    else {
      const { providers } = await options.catalogOptions();
      await takeBackNow(new TakeBackSource(pending, verdictOn(pending), providers), options, reporter);
    }
  }

  async prepare(environment: RunEnvironment, reporter: Reporter): Promise<Prepared | undefined> {
    const prepared = await prepareAndAccept(this.inner, environment, reporter);
    if (!prepared) return undefined;
    try {
      await this.refuseIfRejected(prepared, environment, reporter);
      this.trial = await this.trialFor(prepared, environment, reporter);
      const { revision } = prepared.declared;
      if (revision) noteGoodCommit(environment.directory, revision, this.interrupted !== undefined);
      return { ...prepared, trial: this.trial };
    } catch (error) {
      await prepared.close?.();
      throw error;
    }
  }

  async conclude(done: Attempt, environment: RunEnvironment, reporter: Reporter): Promise<Conclusion> {
    const own = await this.judge(done, environment, reporter).catch((error) => reporter.problem(problemFrom(error)));
    return { ...(await this.inner.conclude?.(done, environment, reporter)), ...own };
  }

  async publish(report: RunReport, done: Attempt, reporter: Reporter): Promise<void> {
    await this.inner.publish?.(report, done, reporter);
    if (this.awaiting) writePending(this.awaiting.directory, { ...this.awaiting.pending, ended: endingNow() });
  }

  private async refuseIfRejected(
    prepared: Prepared,
    { directory, host }: RunEnvironment,
    reporter: Reporter,
  ): Promise<void> {
    const rejections = readRejections(directory);
    if (rejections.length === 0) return;
    const alike = rejections.filter(({ digest }) => digest === digestOf(prepared.declared));
    const fingerprint = alike.length > 0 ? await fingerprintOf(prepared, host) : undefined;
    const rejection = fingerprint && alike.find((each) => isSameCatalog(fingerprint, each));
    if (rejection) {
      const message = `${describeRejection(rejection)}, and the catalog has not changed since`;
      const hint = "correct the catalog or its sources; 'agent enable' lets it be tried again as it is";
      if (!this.options.noop) throw new Failure(message, { hint });
      reporter.problem({ severity: 'warning', message: `a real run would be refused: ${message}`, hint });
      return;
    }
    // The last good commit is no correction of the one that was taken back.
    if (prepared.declared.revision?.isFallback) return;
    const standing = afterAdmitting(
      prepared.graph.catalog.origin,
      this.options.confirmSeconds !== undefined,
      rejections,
    );
    if (JSON.stringify(standing) !== JSON.stringify(rejections)) writeRejections(directory, standing);
  }

  private async trialFor(
    prepared: Prepared,
    environment: RunEnvironment,
    reporter: Reporter,
  ): Promise<PendingRun | undefined> {
    const { options, interrupted } = this;
    const isWanted = options.rollback === true || options.confirmSeconds !== undefined;
    const { origin } = prepared.graph.catalog;
    const isOwn = ({ catalog }: Pending): boolean =>
      origin === undefined ? catalog.digest === digestOf(prepared.declared) : catalog.origin === origin;
    const goesOn = isWanted && interrupted !== undefined && isOwn(interrupted);
    if (interrupted && !goesOn) await settle(interrupted, environment.directory, reporter.warn);
    if (!isWanted) return undefined;
    const trial = new PendingRun(prepared, environment, options, goesOn ? interrupted : undefined);
    if (goesOn) await trial.begin();
    return trial;
  }

  /** Takes the run back, keeps it, or leaves it pending. */
  private async judge(
    { prepared, results }: Attempt,
    { directory, disk, host, stop }: RunEnvironment,
    reporter: Reporter,
  ): Promise<Conclusion> {
    const { options } = this;
    const pending = this.trial?.record;
    if (!pending || !prepared) return {};
    const isInterrupted = stop.aborted || !results || results.isCutShort;
    const [culprit] = results?.atFault ?? [];
    if (options.rollback && culprit && !isInterrupted) {
      const verdict = { cause: 'failed', why: `${culprit.ref} failed` } as const;
      // An open directory would keep the undo from unmounting its filesystem.
      disk.closeHandles();
      const source = new TakeBackSource(pending, verdict, prepared.graph.catalog.providers);
      const { rollback } = (await takeBackNow(source, options, reporter, host)) ?? {};
      return { rollback };
    }
    const { confirmSeconds } = pending;
    const hasChanged = runsOf(pending, directory).length > 0;
    if (hasChanged && confirmSeconds !== undefined) {
      this.awaiting = { pending, directory };
      const message = `This run is taken back unless 'agent confirm' comes within ${confirmSeconds} s`;
      reporter.emit({ kind: 'note', isImportant: true, message });
      return { confirmSeconds, isSilent: false };
    }
    if (!hasChanged || !isInterrupted) await settle(pending, directory, reporter.warn);
    return {};
  }
}
