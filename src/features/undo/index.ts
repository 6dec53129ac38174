// An undo is a run whose graph comes from a journal.
import { Failure, reasonOf, unlessFailing } from '../../common/problem.ts';
import type { CatalogSource, Conclusion, LazyCatalogOptions } from '../../engine/catalog-source.ts';
import type { RunEnvironment } from '../../engine/environment.ts';
import type { Prepared } from '../../engine/prepare.ts';
import type { RunOptions } from '../../engine/run.ts';
import type { Reporter } from '../../report/reporter.ts';
import { forgetCommits } from '../../store/commits.ts';
import { disableRuns, whyDisabled } from '../../store/disable.ts';
import { journalledRuns } from '../../store/journal/format.ts';
import { hasGapAfter } from '../../store/journal/gap.ts';
import { endOf, readHeader, readJournal } from '../../store/journal/reader.ts';
import { refuseToGuess, reportAfter } from './later-runs.ts';
import { netChangesOf } from './net-changes.ts';
import { prepareUndo } from './prepare.ts';

export interface UndoOptions extends RunOptions {
  catalogOptions: LazyCatalogOptions;
  /** By default the latest. */
  run: number | undefined;
  mayDowngrade?: boolean;
}

export class JournalSource implements CatalogSource {
  file = 'undo';
  /** Set if runs could not be disabled beforehand, or not with their reason. */
  private disableAgain: (() => void) | undefined;

  /** `runs`, oldest first, stand or fall together, and are taken back in place of the option's. */
  constructor(
    private readonly options: UndoOptions,
    private readonly runs: number[] = [],
  ) {}

  async prepare(environment: RunEnvironment, reporter: Reporter): Promise<Prepared> {
    const { run, noop, mayDowngrade, catalogOptions } = this.options;
    const { path } = environment.directory;
    const number = this.runs.at(-1) ?? run ?? latestRun(path);
    this.file = `undo of run ${number}`;
    const { providers } = await catalogOptions();
    const runs = [...this.runs.slice(0, -1), number];
    const journals = runs.map((each) => readJournal(path, each));
    const journal = this.runs.length === 0 ? journals[0] : undefined;
    const later = journal && reportAfter(journal, environment.directory);
    const isNewest = journalledRuns(path)[0] === number;
    if (journal && run === undefined && isNewest) refuseToGuess(journal, later);
    const request = { journals, providers, mayDowngrade, hasIdleRunsSince: isNewest && later !== undefined };
    const { prepared, isEmpty } = await prepareUndo(request, environment, reporter);
    if (isEmpty) pointToEarlierRun(path, number, reporter);
    if (!noop) this.disable(path, number, reporter);
    const revision = journals.at(-1)?.header.catalog.revision;
    if (revision && !noop && !isEmpty) forgetCommits(environment.directory, revision, runs);
    return prepared;
  }

  conclude(): Conclusion {
    this.disableAgain?.();
    return {};
  }

  /** Before the first change, so that no timer or watcher repeats the run even if the undo is killed. */
  private disable(stateDirectory: string, number: number, reporter: Reporter): void {
    const reason = `by an undo of run ${number}`;
    const announce = (): void =>
      reporter.emit({ kind: 'note', isImportant: true, message: "Runs are disabled until 'agent enable'" });
    try {
      if (whyDisabled(stateDirectory) || disableRuns(stateDirectory, reason)) {
        announce();
        return;
      }
    } catch {
      // The undo may be what frees the disk, and holds the lock until then.
    }
    this.disableAgain = () => {
      try {
        disableRuns(stateDirectory, reason);
        announce();
      } catch (error) {
        reporter.error(`cannot disable runs, so the next would repeat run ${number}: ${reasonOf(error)}`);
      }
    };
  }
}

/** If the latest is an undo that did not get to its end, gives the run that it was taking back. */
function latestRun(stateDirectory: string): number {
  const [number] = journalledRuns(stateDirectory);
  if (number === undefined) throw new Failure(`there is no run to undo: ${stateDirectory} has no journal`);
  if (hasGapAfter(stateDirectory, number)) {
    throw new Failure('the latest changes could not be written to a journal, so they cannot be taken back', {
      hint: `'agent undo ${number}' takes back the last that were recorded; 'agent history' shows them`,
    });
  }
  const { undoes, isRollback } = readHeader(stateDirectory, number);
  if (undoes === undefined) return number;
  if (isRollback) {
    throw new Failure(`the latest change is the rollback of run ${undoes}`, {
      hint: `'agent undo ${undoes}' takes back what may be left of that run; 'agent undo ${number}' would apply it again`,
    });
  }
  return ['unfinished', 'interrupted'].includes(endOf(readJournal(stateDirectory, number))) ? undoes : number;
}

/** A command that runs every time would otherwise hide the run that is meant. */
function pointToEarlierRun(stateDirectory: string, number: number, reporter: Reporter): void {
  const hasChanges = (run: number): boolean =>
    run < number && !!unlessFailing(() => netChangesOf(readJournal(stateDirectory, run).lines).reversible.length);
  const earlier = journalledRuns(stateDirectory).find(hasChanges);
  const hint = earlier === undefined ? undefined : `'agent undo ${earlier}' takes back the last run before it that has`;
  reporter.problem({ severity: 'warning', message: `run ${number} has nothing that can be taken back`, hint });
}
