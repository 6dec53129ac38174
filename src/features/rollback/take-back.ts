// A rollback is an undo of the pending run, after which its catalog is rejected.

import { Failure, reasonOf } from '../../common/problem.ts';
import type { Attempt, CatalogSource, Conclusion } from '../../engine/catalog-source.ts';
import { type RunEnvironment, withEnvironment } from '../../engine/environment.ts';
import type { Prepared } from '../../engine/prepare.ts';
import { attempt, type RunOptions } from '../../engine/run.ts';
import type { LiveHost } from '../../host/live-host.ts';
import type { Reporter } from '../../report/reporter.ts';
import type { ProviderTable } from '../../sdk/contract.ts';
import { forgetCommits } from '../../store/commits.ts';
import { readJournal } from '../../store/journal/reader.ts';
import { type Pending, writePending } from '../../store/pending.ts';
import { readRejections, type Verdict, writeRejections } from '../../store/rejections.ts';
import type { StateDirectory } from '../../store/state.ts';
import { prepareUndo } from '../undo/prepare.ts';
import { runsOf, settle } from './settle.ts';

/** The verdict on a run whose time is up, or that was being taken back already. */
export function verdictOn({ verdict, confirmSeconds }: Pending): Verdict {
  return verdict ?? { cause: 'unconfirmed', why: `it was not confirmed within ${confirmSeconds} s` };
}

export class TakeBackSource implements CatalogSource {
  file = 'undo';
  private runs: number[] = [];
  private isEmpty = false;
  private errorsBefore = 0;

  constructor(
    private readonly pending: Pending,
    private readonly verdict: Verdict,
    private readonly providers: ProviderTable,
  ) {}

  async prepare(environment: RunEnvironment, reporter: Reporter): Promise<Prepared | undefined> {
    const { pending, verdict, providers } = this;
    const { directory } = environment;
    this.errorsBefore = reporter.errors;
    this.runs = runsOf(pending, directory);
    if (this.runs.length === 0) return undefined;
    this.file = `undo of run ${this.runs.at(-1)}`;
    // If this undo is killed, the next run finishes it.
    writePending(directory, { ...pending, verdict });
    reporter.emit({ kind: 'note', isImportant: true, message: `Rolling back, because ${verdict.why}` });
    const journals = this.runs.map((run) => readJournal(directory.path, run));
    const request = { journals, providers, keepsRevocations: verdict.cause === 'failed' };
    const { prepared, isEmpty } = await prepareUndo(request, environment, reporter);
    this.isEmpty = isEmpty;
    return { ...prepared, undoes: prepared.undoes && { ...prepared.undoes, isRollback: true } };
  }

  async conclude({ results }: Attempt, { directory, stop }: RunEnvironment, reporter: Reporter): Promise<Conclusion> {
    const run = this.runs.at(-1);
    if (directory.readOnly || stop.aborted) return {};
    const isComplete = reporter.errors === this.errorsBefore && !this.isEmpty;
    // A failed command may work next time, but one that was never confirmed may have cut the host off.
    const isRejected = run !== undefined && (!this.isEmpty || this.verdict.cause === 'unconfirmed');
    try {
      if (isRejected) this.reject(run, isComplete, directory, reporter);
      await settle(this.pending, directory, reporter.warn, reporter.errors > this.errorsBefore);
    } catch (error) {
      reporter.error(`the end of the rollback cannot be stored, so the next run repeats it: ${reasonOf(error)}`);
    }
    if (run === undefined) return { isSilent: true };
    return isRejected ? { rollback: { run, isComplete, changes: results?.totals.changes ?? 0 } } : {};
  }

  private reject(run: number, isComplete: boolean, directory: StateDirectory, reporter: Reporter): void {
    const { catalog, confirmSeconds } = this.pending;
    const others = readRejections(directory).filter(({ origin }) => origin === undefined || origin !== catalog.origin);
    const about = { since: new Date().toISOString(), run, isComplete, isLatestToConfirm: confirmSeconds !== undefined };
    const rejection = { ...catalog, ...this.verdict, ...about };
    if (!writeRejections(directory, [...others, rejection])) throw new Failure(reasonOf(directory.lastObstacle));
    if (catalog.revision) forgetCommits(directory, catalog.revision, this.runs);
    const outcome = isComplete ? 'has been taken back' : 'has been taken back only in part';
    const message = `Run ${run} ${outcome}. ${catalog.file} is refused until it changes, or until 'agent enable'`;
    reporter.emit({ kind: 'note', isImportant: true, message });
  }
}

/** Within a run, which has the lock and writes the report. No signal stops it, since that would leave the host broken. */
export function takeBackNow(
  source: TakeBackSource,
  options: RunOptions,
  reporter: Reporter,
  hostOfRun?: LiveHost,
): Promise<Conclusion | undefined> {
  const undoing: RunOptions = {
    ...options,
    command: 'undo',
    tags: [],
    skipTags: [],
    stop: undefined,
    finish: undefined,
  };
  return withEnvironment({ ...undoing, writable: true }, reporter, async (environment) => {
    if (hostOfRun) environment.host.listeners.push((action) => hostOfRun.noteDone(action));
    return (await attempt(source, undoing, environment, reporter)).conclusion;
  });
}
