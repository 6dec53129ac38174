// From journals to the graph that takes them back.
import { counted, unique } from '../../common/collections.ts';
import { unlessFailing } from '../../common/problem.ts';
import type { RunEnvironment } from '../../engine/environment.ts';
import type { Prepared } from '../../engine/prepare.ts';
import { buildGraph } from '../../graph/build.ts';
import { CatalogIndex } from '../../graph/catalog-index.ts';
import type { Reporter } from '../../report/reporter.ts';
import type { ProviderTable } from '../../sdk/contract.ts';
import { type Backup, Backups } from '../../store/backups.ts';
import { journalledRuns } from '../../store/journal/format.ts';
import { endOf, type Journal, readHeader, readJournal } from '../../store/journal/reader.ts';
import { SecretFiles } from '../../store/secret-files.ts';
import { type CommandChange, isRefresh, netChangesOf } from './net-changes.ts';
import { UndoPlan } from './plan.ts';
import { hideSecrets } from './secrets.ts';
import { inOrderOfUndo, resourcesFor } from './steps.ts';

const MOST_NAMED = 50;

export interface UndoRequest {
  /** At least one, oldest first. Each goes on from the one before. */
  journals: Journal[];
  providers: ProviderTable;
  mayDowngrade?: boolean;
  /** What has closed a way in stays, unless nobody could then log in. */
  keepsRevocations?: boolean;
}

/** `isEmpty` if there is nothing that could be taken back. */
export async function prepareUndo(
  { journals, providers, mayDowngrade = false }: UndoRequest,
  { directory, disk, host }: RunEnvironment,
  reporter: Reporter,
): Promise<{ prepared: Prepared; isEmpty: boolean }> {
  const [first, last] = [journals[0], journals.at(-1)] as [Journal, Journal];
  const { backupLimits, settings = {} } = last.header;
  const lines = journals.flatMap((journal) => journal.lines);
  const { reversible, irreversible } = netChangesOf(lines);
  const isOnlyNamed = (command: CommandChange): boolean => leavesNoKnownState(command, providers);
  const changes = inOrderOfUndo(reversible);
  const backups = new Backups(directory.path, disk, host);
  const plan = new UndoPlan(reversible, {
    providers,
    real: host,
    copyOf: ({ copy }) => copyToPutBack(copy, backups),
    hadCommands: irreversible.length > 0,
    hasRoomFor: (size) => backups.hasRoomFor(size),
    period: periodSince(Date.parse(first.header.startedAt)),
    mayDowngrade,
    resumes: hasIncompleteUndo(directory.path, last.run),
  });
  const sensitiveOf = hideSecrets(lines, changes, new SecretFiles(directory), reporter);
  announce(journals, irreversible.filter(isOnlyNamed), plan, reporter);
  const staying = new Map(irreversible.filter((each) => !isOnlyNamed(each)).map((each) => [labelOf(each), each]));
  const declared = { file: `undo of run ${last.run}`, resources: [], edges: [] };
  const resources = resourcesFor([...staying.values(), ...changes], plan, declared.file, sensitiveOf);
  const graph = buildGraph(new CatalogIndex(resources, providers, host, []), declared, undefined, []);
  const isEmpty = changes.every((change) => change.kind === 'memory' || isRefresh(change));
  return { prepared: { declared, graph, settings, undoes: { run: last.run, backupLimits } }, isEmpty };
}

const labelOf = ({ resource, what }: CommandChange): string => `${resource} ${what}`;

/** A catalog's own command, a refresh and a command that failed are named, and fail no undo. */
function leavesNoKnownState({ resource, what, hasFailed }: CommandChange, providers: ProviderTable): boolean {
  const type = resource.slice(0, resource.indexOf('['));
  return hasFailed || what === 'refresh' || providers.find(type)?.isStateless === true;
}

/** Whether the latest undo of this run may have put files back without repeating the refreshes. */
function hasIncompleteUndo(stateDirectory: string, run: number): boolean {
  const takesItBack = (later: number): boolean =>
    later > run && unlessFailing(() => readHeader(stateDirectory, later))?.undoes === run;
  const undo = journalledRuns(stateDirectory).find(takesItBack);
  return undo !== undefined && unlessFailing(() => endOf(readJournal(stateDirectory, undo))) !== 'changed';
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

function announce(journals: Journal[], named: CommandChange[], plan: UndoPlan, reporter: Reporter): void {
  for (const journal of journals.toReversed()) {
    const { command, catalog, startedAt } = journal.header;
    const what = command === 'undo' ? catalog.file : `${command} of ${catalog.file}`;
    const message = `Taking back run ${journal.run}, the ${what} at ${startedAt}`;
    reporter.emit({ kind: 'note', isImportant: true, message });
    if (endOf(journal) === 'unfinished')
      reporter.warn('its journal has no end, so the run is taken back as far as it is recorded');
  }
  for (const { path } of plan.lost.slice(0, MOST_NAMED))
    reporter.warn(`there is no copy of ${path}, so it cannot be put back`);
  if (plan.lost.length > MOST_NAMED) reporter.warn(`nor of ${counted(plan.lost.length - MOST_NAMED, 'more file')}`);
  const describe = (command: CommandChange): string =>
    command.what === 'refresh'
      ? `${command.resource} may still use what is taken back; restart or run it again yourself`
      : `cannot take back: ${labelOf(command)}`;
  for (const message of unique(named.map(describe))) reporter.warn(message);
}
