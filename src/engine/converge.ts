import { unique } from '../common/collections.ts';
import { Failure, problemFrom } from '../common/problem.ts';
import type { Graph } from '../graph/build.ts';
import { PredictedHost } from '../host/dry-run/predicted-host.ts';
import { isRoot } from '../host/own-process.ts';
import type { SourceRequest } from '../host/web/file-server.ts';
import type { Reporter } from '../report/reporter.ts';
import type { Resource } from '../sdk/contract.ts';
import { type BackupLimits, Backups, DEFAULT_BACKUP_LIMITS } from '../store/backups.ts';
import { Drift } from '../store/drift.ts';
import type { RunCommandName } from '../store/journal/format.ts';
import { JournalWriter } from '../store/journal/writer.ts';
import { ScheduleRecord } from '../store/schedules.ts';
import { SecretFiles } from '../store/secret-files.ts';
import { StagingRecord } from '../store/staging-record.ts';
import { UnjudgedEntries } from '../store/unjudged.ts';
import { UnsyncedRecord } from '../store/unsynced-record.ts';
import { Applier } from './applier.ts';
import { Calls } from './calls.ts';
import { Causes } from './causes.ts';
import { Departures } from './departures.ts';
import type { RunEnvironment } from './environment.ts';
import { loginsOf } from './logins.ts';
import type { Prepared } from './prepare.ts';
import { Recorder } from './recorder.ts';
import { Refreshes } from './refreshes.ts';
import { Results } from './results.ts';
import { Scheduler } from './scheduler.ts';
import { Schedules } from './schedules.ts';
import { Selection } from './selection.ts';
import { leftBehind, traceOf } from './traces.ts';
import { turnTrace } from './turn-trace.ts';
import { forgetUndone } from './undone.ts';
import { Verdicts } from './verdicts.ts';
import { Why } from './why.ts';
import { WriterGuard } from './writer-guard.ts';

export interface ConvergeOptions {
  noop: boolean;
  /** In a real run, only what is marked `noop => false` is applied. */
  isNoopByDefault?: boolean;
  showDiff: boolean;
  /** Whether changes carry what a report to a server needs. */
  reportsToServer?: boolean;
  /** Says when each turn begins and ends. */
  evaltrace?: boolean;
  /** Says why each resource runs, is refreshed or is left alone. */
  explains?: boolean;
  tags: string[];
  skipTags: string[];
  ignoreSchedules?: boolean;
  backupLimits?: BackupLimits;
  /** `false` keeps no copies, and lets no change wait for a record. */
  backup?: boolean;
  /** Ends the run once the step in hand is done, where `stop` would end its command. */
  finish?: AbortSignal;
  /** For the journal; by default `apply`. */
  command?: RunCommandName;
}

/** Applies a checked catalog. Throws only if nothing was applied. */
export async function converge(
  { declared, graph, settings, undoes, scope, writerGuard, trial, functions, forbidsChanges }: Prepared,
  { disk, host, directory, state, stop, site }: RunEnvironment,
  options: ConvergeOptions,
  reporter: Reporter,
): Promise<Results> {
  const { resources } = graph.catalog;
  const scheduleRecord = new ScheduleRecord(directory);
  const schedules = new Schedules(graph, scheduleRecord, options.ignoreSchedules === true);
  const selection = new Selection(graph, options.tags, options.skipTags, schedules, options.isNoopByDefault);
  if (!options.noop && !isRoot()) refuseWithoutRoot(graph, selection);
  for (const tag of selection.unmatched)
    reporter.problem({ severity: 'warning', message: `no resource has the tag '${tag}'` });

  const results = new Results(resources, reporter, () => loginsOf(graph.catalog.providers));
  const backupLimits = undoes?.backupLimits ?? options.backupLimits ?? DEFAULT_BACKUP_LIMITS;
  const limits = trial ? { ...backupLimits, fileBytes: undefined } : backupLimits;
  // The limits that an undo knows may no longer be the site's.
  const backups = new Backups(directory.path, disk, host, undoes ? undefined : limits);
  const { version, environment, revision } = declared;
  const file = revision?.path ?? declared.file;
  const about = { command: options.command ?? 'apply', catalog: { file, version, environment, revision } };
  const kin = { undoes: undoes?.run, isRollback: undoes?.isRollback, trial: trial?.id };
  const { backup } = options;
  const header = { startedAt: new Date().toISOString(), ...about, ...kin, backupLimits, backup, settings };
  const journal = new JournalWriter(directory.path, header, reporter.warn);
  reporter.addSink(journal);
  const staging = new StagingRecord(directory);
  const refreshes = new Refreshes(state, declared.file);
  const drift = new Drift(directory, state, graph.catalog, declared.stamp);
  const secretFiles = new SecretFiles(directory);
  const keepsCopies = backup !== false;
  const policy = { keepsCopies, requiresRecords: (keepsCopies || trial !== undefined) && !undoes, trial };
  const recorder = new Recorder(journal, { catalog: graph.catalog, host, settings }, reporter);
  const verdicts = new Verdicts(new UnjudgedEntries(directory, disk, host), host);
  const applier = new Applier(backups, staging, stop, policy, recorder, verdicts);
  let predicted: PredictedHost | undefined;
  const simulated = (): PredictedHost => {
    predicted ??= new PredictedHost(disk, state, stop, site);
    // In a real run the machine has moved on since it was last looked at.
    if (!options.noop) predicted.forget();
    return predicted;
  };

  if (selection.hasNoop) host.listeners.push((action) => predicted?.dropPredictionsFor(action));
  staging.clear(host.writer);
  const { unsynced } = host.writer;
  const unsyncedRecord = new UnsyncedRecord(directory, unsynced, file);
  unsyncedRecord.finishEarlier((problem) => reporter.problem(problem));
  // A rollback after a power cut would take a torn file for someone's later work, and a service that
  // starts with an empty secret may ask for none.
  unsynced.announce = trial ? undefined : (point, path) => !secretFiles.has(path) && unsyncedRecord.note(point);
  disk.plainFiles.declared = () => graph.catalog.paths.all.flatMap(({ kind, path }) => (kind === 'owns' ? path : []));
  for (const ref of undoes ? [] : refreshes.resume(resources)) {
    reporter.problem({ severity: 'warning', message: `${ref} was owed a refresh, but is no longer in the catalog` });
  }
  secretFiles.markDeclared(graph.catalog);
  const dry = options.noop ? new PredictedHost(disk, state, stop, site) : undefined;
  if (dry && selection.hasNoop) dry.follower = simulated();
  const hosts = { main: dry ?? host, simulated };
  const why = options.explains && !undoes ? new Why(graph, results, refreshes, reporter) : undefined;
  const services = {
    reporter,
    applier,
    writerGuard:
      writerGuard ??
      new WriterGuard(host, { isPurged: () => graph.order.steps.some(({ phase }) => phase === 'purge') }),
    secretFiles,
    refreshes,
    causes: new Causes(graph, drift, settings),
    why,
    stop,
    scope,
    calls: functions && new Calls(functions, graph, results, secretFiles),
    finish: options.finish,
    showDiff: options.showDiff,
    reportsToServer: options.reportsToServer,
    turnTrace: turnTrace(graph.catalog, reporter, options.evaltrace === true),
    isUndo: undoes !== undefined,
    forbidsChanges,
  };
  const wasApplied = (resource: Resource): boolean =>
    (scope?.checks(resource) ?? true) &&
    results.outcomeOf(resource) === 'applied' &&
    !results.hasMark(resource, 'failed');
  let unnamed: ReturnType<Drift['departed']> = [];
  try {
    await verdicts.takeBackLeftOvers(hosts.main, reporter.warn);
    site?.fileServer?.expect?.(servedRequests(graph, selection, settings), stop);
    await new Scheduler(graph, selection, hosts, settings, results, services).execute();
    if (!scope) why?.sayInSync();
    if (!undoes) unnamed = drift.departed(wasApplied, (each, trace) => leftBehind(each, trace, graph.catalog));
    // A part of a run cannot tell what the purges of a whole one would remove.
    if (unnamed.length > 0 && !scope && !stop.aborted && !results.isCutShort) {
      const departures = new Departures({ catalog: graph.catalog, host: hosts.main, settings }, why !== undefined);
      for (const event of await departures.describe(unnamed)) reporter.emit(event);
      if (!stop.aborted) unnamed = [];
    }
  } finally {
    for (const each of [dry, predicted]) each?.web.close();
    const lost = unsynced.syncFiles();
    if (lost) reporter.problem(problemFrom(lost));
    unsyncedRecord.close();
    reporter.removeSink(journal);
    journal.close(
      stop.aborted || results.isCutShort ? 'interrupted' : lost || results.totals.failed > 0 ? 'failed' : 'changed',
    );
  }

  if (undoes && !options.noop)
    forgetUndone(undoes, resources, results, { refreshes, schedules: scheduleRecord, drift });
  refreshes.save();
  secretFiles.save();
  staging.close();
  directory.attempt(() => backups.prune());
  if (!options.noop && !undoes) drift.record(wasApplied, (resource) => traceOf(resource, graph, reporter), unnamed);
  schedules.save(wasApplied);
  if (results.denied && !isRoot()) {
    reporter.problem({
      severity: 'warning',
      message: 'this run is not root, which is probably why access was denied',
      hint: 'run it with sudo',
    });
  }
  return results;
}

/** A schedule is judged in its resource's turn, so what has one is left out. */
function servedRequests({ order }: Graph, selection: Selection, settings: Prepared['settings']): SourceRequest[] {
  return order.steps.flatMap(({ resource, role }) => {
    if (role !== 'main' || resource.unsupported || resource.doomed || resource.meta.schedule !== undefined) return [];
    const request = resource.provider?.servedRequest?.(resource, settings);
    return request && selection.includes(resource) ? request : [];
  });
}

function refuseWithoutRoot({ catalog }: Graph, selection: Selection): void {
  const needing = catalog.resources.filter(
    (resource) => resource.provider?.needsRoot && selection.includes(resource) && !selection.isNoop(resource),
  );
  if (needing.length === 0) return;
  throw new Failure(
    `only root can apply this catalog, because it has ${unique(needing.map(({ type }) => type)).join(', ')} resources`,
    {
      hint: 'run it with sudo; --noop and validate need no root',
    },
  );
}
