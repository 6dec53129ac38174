// `agent undo`, on a host where a run may be pending.
import type { Failure } from '../../common/problem.ts';
import type { Attempt, CatalogSource, Conclusion } from '../../engine/catalog-source.ts';
import type { RunEnvironment } from '../../engine/environment.ts';
import type { Prepared } from '../../engine/prepare.ts';
import { performRun } from '../../engine/run.ts';
import type { Sink } from '../../report/events.ts';
import type { Reporter } from '../../report/reporter.ts';
import type { RunReport } from '../../report/run-report.ts';
import { type Pending, readPending } from '../../store/pending.ts';
import { type StateDirectory, stateToRead } from '../../store/state.ts';
import { JournalSource, type UndoOptions } from '../undo/index.ts';
import { awaitedConfirmation } from './confirm.ts';
import { runsOf, settle } from './settle.ts';
import { TakeBackSource } from './take-back.ts';

export function undoRun(options: UndoOptions, ...sinks: Sink[]): Promise<RunReport> {
  return performRun(new UndoSource(options), { ...options, command: 'undo' }, ...sinks);
}

/** An undo of the pending run settles it. If that run's rollback was killed, it is finished as one. */
export class UndoSource implements CatalogSource {
  private inner: CatalogSource;
  private toSettle: Pending | undefined;

  constructor(private readonly options: UndoOptions) {
    this.inner = new JournalSource(options);
  }

  get file(): string {
    return this.inner.file;
  }

  obstacle(): Failure | undefined {
    const { stateDirectory } = this.options;
    return this.pendingIn(stateToRead(stateDirectory)) ? undefined : awaitedConfirmation(stateDirectory);
  }

  async prepare(environment: RunEnvironment, reporter: Reporter): Promise<Prepared | undefined> {
    const pending = this.pendingIn(environment.directory);
    if (pending?.verdict)
      this.inner = new TakeBackSource(pending, pending.verdict, (await this.options.catalogOptions()).providers);
    else if (pending) {
      this.inner = new JournalSource(this.options, runsOf(pending, environment.directory));
      this.toSettle = pending;
    }
    return this.inner.prepare(environment, reporter);
  }

  async conclude(done: Attempt, environment: RunEnvironment, reporter: Reporter): Promise<Conclusion> {
    const { directory, stop } = environment;
    if (this.toSettle && done.results && !directory.readOnly && !stop.aborted)
      await settle(this.toSettle, directory, reporter.warn, reporter.errors > 0);
    return (await this.inner.conclude?.(done, environment, reporter)) ?? {};
  }

  /** The pending run, if that is the one to take back. */
  private pendingIn(directory: StateDirectory): Pending | undefined {
    const { run } = this.options;
    const pending = readPending(directory);
    const latest = pending && runsOf(pending, directory).at(-1);
    return latest !== undefined && (run ?? latest) === latest ? pending : undefined;
  }
}
