// An undo is a run whose graph comes from a journal.
import { NO_SECRETS } from '../../catalog/declaration.ts';
import { counted, unique } from '../../common/collections.ts';
import { Failure, reasonOf, unlessFailing } from '../../common/problem.ts';
import { buildGraph } from '../../graph/build.ts';
import { CatalogIndex } from '../../graph/catalog-index.ts';
import type { Sink } from '../../report/events.ts';
import type { Reporter } from '../../report/reporter.ts';
import type { RunReport } from '../../report/run-report.ts';
import type { Resource } from '../../sdk/catalog.ts';
import type { Provider } from '../../sdk/contract.ts';
import { Backups } from '../../store/backups.ts';
import { disableRuns, whyDisabled } from '../../store/disable.ts';
import { journalledRuns } from '../../store/journal/format.ts';
import { type Journal, readJournal } from '../../store/journal/reader.ts';
import type { RunEnvironment } from '../environment.ts';
import type { Prepared } from '../prepare.ts';
import { type Preparer, type RunOptions, run } from '../run.ts';
import { type NetChanges, netChangesOf, type Reversible } from './net-changes.ts';
import { UndoPlan } from './plan.ts';

const MOST_NAMED = 50;

export interface UndoOptions extends Omit<RunOptions, 'catalog'> {
  /** By default the latest. */
  run: number | undefined;
}

export function undo(options: UndoOptions, ...sinks: Sink[]): Promise<RunReport> {
  return run({ ...options, command: 'undo', catalog: new UndoPreparer(options) }, ...sinks);
}

class UndoPreparer implements Preparer {
  file = 'undo';

  constructor(private readonly options: UndoOptions) {}

  async prepare({ directory, disk, host }: RunEnvironment, reporter: Reporter): Promise<Prepared> {
    const { options } = this;
    const number = options.run ?? journalledRuns(directory.path)[0];
    if (number === undefined) throw new Failure(`there is no run to undo: ${directory.path} has no journal`);
    this.file = `undo of run ${number}`;
    const journal = readJournal(directory.path, number);
    const { backupLimits, startedAt } = journal.header;
    const net = netChangesOf(journal.lines);
    const changes = net.reversible.toReversed();
    const backups = new Backups(directory.path, disk, host.files, backupLimits);
    const { providers, settings } = await options.catalogOptions();
    const plan = new UndoPlan(changes, {
      providers,
      real: host,
      copyOf: ({ path, copy }) => (copy === undefined ? undefined : backups.contentOf(path, copy)),
      hadCommands: net.irreversible.length > 0,
      largestCopy: backupLimits.fileBytes,
      // The kernel's clock for files is a little behind.
      period: { from: Date.parse(startedAt), to: Date.now() - 20 },
    });
    for (const change of changes) if (change.kind === 'command' && change.secrets) reporter.addSecret(change.secrets);
    announce(journal, net, plan, reporter);
    if (changes.length === 0) pointToEarlierRun(directory.path, number, reporter);
    if (!options.noop) disable(directory.path, number, reporter);
    const declared = { file: this.file, resources: [], edges: [] };
    const catalog = new CatalogIndex(resourcesFor(changes, plan, this.file), providers, host, []);
    const graph = buildGraph(catalog, declared, undefined, []);
    return { declared, graph, settings, undoes: { run: number, backupLimits } };
  }
}

/** Before the first change, so that no timer or watcher repeats the run even if the undo is killed. */
function disable(stateDirectory: string, number: number, reporter: Reporter): void {
  try {
    if (!whyDisabled(stateDirectory)) disableRuns(stateDirectory, `by an undo of run ${number}`);
  } catch (error) {
    throw new Failure(`cannot disable runs, so the next would repeat run ${number}: ${reasonOf(error)}`);
  }
  reporter.emit({ kind: 'note', isImportant: true, message: "Runs are disabled until 'agent enable'" });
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
function resourcesFor(changes: readonly Reversible[], plan: UndoPlan, file: string): Resource<Reversible[]>[] {
  const memories = changes.filter((change) => change.kind === 'memory');
  const provider: Provider<Reversible[]> = {
    type: 'Undo',
    summary: 'Takes back what a resource did.',
    parameters: {},
    plan: ({ params }, context) => plan.takeBack(params, context),
    hooks: { finish: (context) => plan.finish(memories, context) },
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
        sensitive: NO_SECRETS,
        tags: undefined,
        place: { locate: () => ({ file }) },
        provider,
        container: false,
      });
    }
  }
  return resources;
}
