// An undo is a run whose graph comes from a journal.
import { counted, unique } from '../../common/collections.ts';
import { Failure, reasonOf, unlessFailing } from '../../common/problem.ts';
import type { CatalogSource, Conclusion, LazyCatalogOptions } from '../../engine/catalog-source.ts';
import type { RunEnvironment } from '../../engine/environment.ts';
import type { Prepared } from '../../engine/prepare.ts';
import { performRun, type RunOptions } from '../../engine/run.ts';
import { buildGraph } from '../../graph/build.ts';
import { CatalogIndex } from '../../graph/catalog-index.ts';
import type { Sink } from '../../report/events.ts';
import type { Reporter } from '../../report/reporter.ts';
import type { RunReport } from '../../report/run-report.ts';
import type { Provider, Resource } from '../../sdk/contract.ts';
import { type Backup, Backups } from '../../store/backups.ts';
import { disableRuns, whyDisabled } from '../../store/disable.ts';
import { journalledRuns } from '../../store/journal/format.ts';
import { hasGapAfter } from '../../store/journal/gap.ts';
import { type Journal, readJournal } from '../../store/journal/reader.ts';
import { SecretFiles } from '../../store/secret-files.ts';
import { type NetChanges, netChangesOf, type Reversible } from './net-changes.ts';
import { UndoPlan } from './plan.ts';
import { hideSecrets } from './secrets.ts';

const MOST_NAMED = 50;

export interface UndoOptions extends RunOptions {
  catalogOptions: LazyCatalogOptions;
  /** By default the latest. */
  run: number | undefined;
}

export function undo(options: UndoOptions, ...sinks: Sink[]): Promise<RunReport> {
  return performRun(new JournalSource(options), { ...options, command: 'undo' }, ...sinks);
}

class JournalSource implements CatalogSource {
  file = 'undo';
  /** Set if runs could not be disabled beforehand, or not with their reason. */
  private disableAgain: (() => void) | undefined;

  constructor(private readonly options: UndoOptions) {}

  async prepare({ directory, disk, host }: RunEnvironment, reporter: Reporter): Promise<Prepared> {
    const { options } = this;
    const number = options.run ?? latestRun(directory.path);
    this.file = `undo of run ${number}`;
    const journal = readJournal(directory.path, number);
    const { backupLimits, startedAt } = journal.header;
    const net = netChangesOf(journal.lines);
    const changes = net.reversible.toReversed();
    const backups = new Backups(directory.path, disk, host);
    const { providers, settings } = await options.catalogOptions();
    const plan = new UndoPlan(changes, {
      providers,
      real: host,
      copyOf: ({ copy }) => copyToPutBack(copy, backups),
      hadCommands: net.irreversible.length > 0,
      hasRoomFor: (size) => backups.hasRoomFor(size),
      period: periodSince(Date.parse(startedAt)),
    });
    const sensitiveOf = hideSecrets(journal, changes, new SecretFiles(directory), reporter);
    announce(journal, net, plan, reporter);
    if (changes.length === 0) pointToEarlierRun(directory.path, number, reporter);
    if (!options.noop) this.disable(directory.path, number, reporter);
    const declared = { file: this.file, resources: [], edges: [] };
    const catalog = new CatalogIndex(resourcesFor(changes, plan, this.file, sensitiveOf), providers, host, []);
    const graph = buildGraph(catalog, declared, undefined, []);
    return { declared, graph, settings, undoes: { run: number, backupLimits } };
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

function latestRun(stateDirectory: string): number {
  const [number] = journalledRuns(stateDirectory);
  if (number === undefined) throw new Failure(`there is no run to undo: ${stateDirectory} has no journal`);
  if (!hasGapAfter(stateDirectory, number)) return number;
  throw new Failure('the latest changes could not be written to a journal, so they cannot be taken back', {
    hint: `'agent undo ${number}' takes back the last that were recorded; 'agent history' shows them`,
  });
}

function copyToPutBack(id: string | undefined, backups: Backups): Backup | undefined {
  const copy = id === undefined ? undefined : backups.find(id);
  if (!copy?.original || backups.hasRoomFor(copy.size)) return copy;
  return { ...copy, original: { ...copy.original, shouldMove: true } };
}

/** If the run is dated in the future, a clock was wrong, and any entry may have been written since. */
function periodSince(started: number): { from: number; to: number } {
  // The kernel's clock for files is a little behind.
  return { from: started > Date.now() ? 0 : started, to: Date.now() - 20 };
}

/** A command that runs every time would otherwise hide the run that is meant. */
function pointToEarlierRun(stateDirectory: string, number: number, reporter: Reporter): void {
  const hasChanges = (run: number): boolean =>
    run < number && !!unlessFailing(() => netChangesOf(readJournal(stateDirectory, run).lines).reversible.length);
  const earlier = journalledRuns(stateDirectory).find(hasChanges);
  const hint = earlier === undefined ? undefined : `'agent undo ${earlier}' takes back the last run before it that has`;
  reporter.problem({ severity: 'warning', message: `run ${number} has nothing that can be taken back`, hint });
}

function announce({ run: number, header, lines }: Journal, net: NetChanges, plan: UndoPlan, reporter: Reporter): void {
  const { command, catalog, startedAt } = header;
  const what = command === 'undo' ? catalog.file : `${command} of ${catalog.file}`;
  reporter.emit({ kind: 'note', isImportant: true, message: `Taking back run ${number}, the ${what} at ${startedAt}` });
  if (lines.at(-1)?.kind !== 'end')
    reporter.warn('its journal has no end, so the run is taken back as far as it is recorded');
  for (const { path } of plan.lost.slice(0, MOST_NAMED))
    reporter.warn(`there is no copy of ${path}, so it cannot be put back`);
  if (plan.lost.length > MOST_NAMED) reporter.warn(`nor of ${counted(plan.lost.length - MOST_NAMED, 'more file')}`);
  const commands = net.irreversible.filter(({ what: aspect }) => aspect !== 'refresh');
  for (const text of unique(commands.map((step) => `${step.resource} ${step.what}`)))
    reporter.warn(`cannot take back: ${text}`);
  for (const resource of net.reversible.length > 0 ? net.refreshed : [])
    reporter.warn(`${resource} may still use what is taken back; restart or run it again yourself`);
}

/** One for each stretch of changes by one resource, under that resource's reference. */
function resourcesFor(
  changes: readonly Reversible[],
  plan: UndoPlan,
  file: string,
  sensitiveOf: (ref: string) => readonly string[],
): Resource<Reversible[]>[] {
  const memories = changes.filter((change) => change.kind === 'memory');
  const provider: Provider<Reversible[]> = {
    type: 'Undo',
    summary: 'Takes back what a resource did.',
    parameters: {},
    plan: ({ params }, context) => plan.takeBack(params, context),
    isStateless: true,
    lastStep: (context) => plan.finish(memories, context),
  };
  const resources: Resource<Reversible[]>[] = [];
  for (const change of changes.filter(({ kind }) => kind !== 'memory')) {
    const [last, index] = [resources.at(-1), resources.length];
    if (last?.ref === change.resource) last.params.push(change);
    else {
      resources.push({
        index,
        type: provider.type,
        title: String(index),
        name: String(index),
        ref: change.resource,
        params: [change],
        meta: {},
        sensitive: sensitiveOf(change.resource),
        tags: undefined,
        place: { locate: () => ({ file }) },
        provider,
        container: false,
      });
    }
  }
  return resources;
}
