// From journals to the graph that takes them back.
import { shortCommit } from '../../common/checkouts.ts';
import { counted, unique } from '../../common/collections.ts';
import { Failure, unlessFailing } from '../../common/problem.ts';
import type { RunEnvironment } from '../../engine/environment.ts';
import { loginsOf } from '../../engine/logins.ts';
import type { Prepared } from '../../engine/prepare.ts';
import { buildGraph } from '../../graph/build.ts';
import { CatalogIndex } from '../../graph/catalog-index.ts';
import type { Host } from '../../host/host.ts';
import type { Reporter } from '../../report/reporter.ts';
import type { Entrant } from '../../sdk/capabilities.ts';
import type { Plan, PlanContext, ProviderTable, ReadContext } from '../../sdk/contract.ts';
import { type Backup, Backups } from '../../store/backups.ts';
import { journalledRuns } from '../../store/journal/format.ts';
import { endOf, type Journal, readHeader, readJournal } from '../../store/journal/reader.ts';
import { SecretFiles } from '../../store/secret-files.ts';
import { type CommandChange, isRefresh, netChangesOf, type Reversible, timingOf } from './net-changes.ts';
import { type Undoing, UndoPlan } from './plan.ts';
import { rehearse } from './rehearsal.ts';
import { hideSecrets } from './secrets.ts';
import { inOrderOfUndo, resourcesFor, takeSteps, type UndoStep } from './steps.ts';
import { type Choice, chooseChanges, wholly } from './way-in.ts';

const MOST_NAMED = 50;

export interface UndoRequest {
  /** At least one, oldest first. Each goes on from the one before. */
  journals: Journal[];
  providers: ProviderTable;
  mayDowngrade?: boolean;
  /** What has closed a way in stays, unless nobody could then log in. */
  keepsRevocations?: boolean;
  /** Whether there have been later runs, none of which changed anything. */
  hasIdleRunsSince?: boolean;
}

/** `isEmpty` if there is nothing that could be taken back. */
export async function prepareUndo(
  request: UndoRequest,
  environment: RunEnvironment,
  reporter: Reporter,
): Promise<{ prepared: Prepared; isEmpty: boolean }> {
  const { journals, providers, mayDowngrade = false } = request;
  const { directory, disk, host } = environment;
  const [first, last] = [journals[0], journals.at(-1)] as [Journal, Journal];
  const { backupLimits, settings = {} } = last.header;
  const lines = journals.flatMap((journal) => journal.lines);
  const { reversible, irreversible } = netChangesOf(lines);
  const isOnlyNamed = (command: CommandChange): boolean => leavesNoKnownState(command, providers);
  const backups = new Backups(directory.path, disk, host);
  const undoing: Undoing = {
    providers,
    real: host,
    stateDirectory: directory.path,
    copyOf: ({ copy }) => copyToPutBack(copy, backups),
    hadCommands: irreversible.length > 0,
    hasRoomFor: (size) => backups.hasRoomFor(size),
    period: periodSince(Date.parse(first.header.startedAt)),
    mayDowngrade,
    isRedo: last.header.undoes !== undefined,
    resumes: hasIncompleteUndo(directory.path, last.run),
  };
  const choice = await choose(reversible, request, undoing, environment);
  const changes = inOrderOfUndo(choice.changes);
  const plan = new UndoPlan(choice.changes, undoing);
  const sensitiveOf = hideSecrets(lines, inOrderOfUndo(reversible), new SecretFiles(directory), reporter);
  announce(request, irreversible.filter(isOnlyNamed), plan, reporter);
  for (const warning of choice.warnings) reporter.warn(warning);
  const staying = new Map(irreversible.filter((each) => !isOnlyNamed(each)).map((each) => [labelOf(each), each]));
  const declared = { file: `undo of run ${last.run}`, resources: [], edges: [] };
  const own = [...choice.held.map((resource) => refusalFor(resource, last.run, choice.heldFor)), ...choice.edits];
  const resources = resourcesFor([...staying.values(), ...own, ...changes], plan, declared.file, sensitiveOf);
  const graph = buildGraph(new CatalogIndex(resources, providers, host, []), declared, undefined, []);
  const isEmpty = own.length === 0 && changes.every((change) => change.kind === 'memory' || isRefresh(change));
  const refreshing = resources.filter(({ params }) =>
    params.some((step) => step.kind === 'command' && isRefresh(step)),
  );
  const isWhole = choice.changes.length === reversible.length && irreversible.every(({ hasFailed }) => hasFailed);
  const undoes = { run: last.run, startedAt: first.header.startedAt, backupLimits, isWhole, refreshing };
  return { prepared: { declared, graph, settings, undoes }, isEmpty };
}

async function choose(
  reversible: readonly Reversible[],
  { journals, providers, keepsRevocations = false }: UndoRequest,
  undoing: Undoing,
  environment: RunEnvironment,
): Promise<Choice> {
  const logins = loginsOf(providers);
  if (!logins) return wholly(reversible);
  const settings = journals.at(-1)?.header.settings ?? {};
  const contextOn = (host: Host): ReadContext => ({
    catalog: new CatalogIndex([], providers, host, []),
    host,
    settings,
  });
  const leavesWayIn = ({ changes, edits }: Choice, who?: Entrant): Promise<boolean> => {
    const steps = [...edits, ...inOrderOfUndo(changes).filter((change) => !timingOf(change))];
    const start = (context: PlanContext): Plan => takeSteps(steps, new UndoPlan(changes, undoing), context);
    const ask = (context: ReadContext): boolean => unlessFailing(() => logins.hasWayIn(context, who)) === true;
    return rehearse(start, ask, contextOn, environment);
  };
  const { hadWayIn } = journals.flatMap(({ lines }) => lines).find((line) => line.kind === 'logins') ?? {};
  const context = contextOn(environment.host);
  return chooseChanges(reversible, {
    logins,
    context,
    copyOf: undoing.copyOf,
    hadWayIn,
    keepsRevocations,
    leavesWayIn,
  });
}

function refusalFor(resource: string, run: number, who: Entrant = 'anyone'): UndoStep {
  const [nobody, hint] =
    who === 'anyone'
      ? ['nobody', `give an account another key or a password, and run 'agent undo ${run}' again`]
      : ['no administrator', `'agent undo ${run}' takes it back, and lets the former administrator in again`];
  const failure = new Failure(`it stays as the run left it, because ${nobody} could log in without it`, { hint });
  return { kind: 'refusal', resource, failure };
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

function announce(
  { journals, hasIdleRunsSince }: UndoRequest,
  named: CommandChange[],
  plan: UndoPlan,
  reporter: Reporter,
): void {
  for (const journal of journals.toReversed()) {
    const { command, catalog, startedAt } = journal.header;
    const what = command === 'undo' ? catalog.file : `${command} of ${catalog.file}`;
    const commit = catalog.revision ? ` from commit ${shortCommit(catalog.revision.commit)}` : '';
    const since = hasIdleRunsSince ? '; it is not the latest run, but the last that changed something' : '';
    const message = `Taking back run ${journal.run}, the ${what}${commit} at ${startedAt}${since}`;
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
