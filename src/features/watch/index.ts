// `agent watch`: a loop of runs. Each is an ordinary one, with its own lock, journal and report.

import { hasChanged } from '../../catalog/inputs.ts';
import { elapsed } from '../../common/clock.ts';
import { append } from '../../common/collections.ts';
import { unlessFailing } from '../../common/problem.ts';
import type { CatalogSource } from '../../engine/catalog-source.ts';
import { DEFAULT_PROBE_SECONDS } from '../../engine/environment.ts';
import type { CatalogOptions, Prepared } from '../../engine/prepare.ts';
import { RepairScope } from '../../engine/repair-scope.ts';
import type { RunOptions } from '../../engine/run.ts';
import { WriterGuard } from '../../engine/writer-guard.ts';
import type { Graph } from '../../graph/build.ts';
import { Disk } from '../../host/files/disk.ts';
import type { Host } from '../../host/host.ts';
import { LiveHost } from '../../host/live-host.ts';
import { isStillOpen, OpenFiles, type OpenForWriting } from '../../host/watch/writers.ts';
import type { RunEvent, Sink } from '../../report/events.ts';
import { EXIT } from '../../report/exit-codes.ts';
import { type GuardedRunOptions, performGuardedRun } from '../rollback/index.ts';
import { Agenda, type Task } from './agenda.ts';
import { Findings } from './findings.ts';
import { type Followed, FollowedCatalog } from './followed-catalog.ts';
import { Holds } from './holds.ts';
import { LoadedCatalog, type Watched } from './loaded-catalog.ts';
import { Observer } from './observer.ts';
import { type Unfinished, writerOf } from './unfinished.ts';
import { type Interest, WatchSet } from './watch-set.ts';

const WHILE_HELD_MS = 1000;
const NO_MEMORY = { recall: (): undefined => undefined, remember(): void {} };

export interface WatchOptions extends Omit<GuardedRunOptions, 'catalogOptions'> {
  catalog: Watched | Followed;
  catalogOptions: CatalogOptions;
  /** Asked before each reading of the catalog, for options that may have changed. */
  configure?(): Promise<Partial<RunOptions>>;
  intervalSeconds: number;
  /** Ends the watch, once the step in hand is done. */
  finish: AbortSignal;
  /** A new one for each run. */
  output(): Sink;
  /** For what the watcher has to say between runs. */
  announce(event: RunEvent): void;
}

function vanishedIn({ paths }: Task, host: Host): Set<string> {
  const isGone = (path: string): boolean =>
    !host.mounts.mayHang(path) && unlessFailing(() => !host.cachedEntry(path)) === true;
  const interests = [...paths.values()].flat();
  return new Set(
    interests.flatMap(({ resource, irreplaceable }) => (irreplaceable && isGone(irreplaceable) && resource) || []),
  );
}

export class Watcher {
  private readonly catalog: LoadedCatalog | FollowedCatalog;
  private readonly agenda: Agenda;
  private readonly observer: Observer;
  private findings: Findings | undefined;
  /** The graph that the watches were made for. */
  private graph: Graph | undefined;
  /** By the path that a run had to leave alone, the writer that was in the way. */
  private readonly refused = new Map<string, OpenForWriting>();
  /** What kept the catalog from loading, if that was a writer. */
  private unfinished: Unfinished | undefined;
  private readonly holds: Holds;
  private wake = (): void => {};

  constructor(private readonly options: WatchOptions) {
    const { catalog, catalogOptions } = options;
    const isFollowed = typeof catalog === 'object' && 'repository' in catalog;
    this.catalog = isFollowed ? new FollowedCatalog(catalog) : new LoadedCatalog(catalog, catalogOptions);
    this.holds = new Holds(options, () => this.catalog.digest);
    this.agenda = new Agenda(options.intervalSeconds * 1000);
    const warn = (message: string): void => this.options.announce({ kind: 'problem', severity: 'warning', message });
    this.observer = new Observer(() => this.wake(), warn);
    options.finish.addEventListener('abort', () => this.wake());
  }

  /** Loads the catalog again, and applies all of it. */
  reload(): void {
    this.agenda.askForWhole();
    this.wake();
  }

  /** Resolves to the exit code. */
  async watch(): Promise<number> {
    const { agenda, observer, options, holds } = this;
    try {
      while (!options.finish.aborted) {
        for (const path of observer.take((use) => this.withHost(use)))
          agenda.noteChange(path, observer.set.interestsIn(path), elapsed());
        this.noticeClosedFiles();
        if (holds.isRejectionLifted()) agenda.askForWhole();
        const due = this.withoutWritten(agenda.next(elapsed()));
        // A rollback has taken back all of the catalog, so a repair of one part would not do.
        const task = due && holds.isRejected ? { ...due, isWhole: true, reloads: true } : due;
        const outcome = task && (holds.isDisabled() ? 'held' : await this.perform(task));
        if (outcome) holds.readRejection();
        if (outcome === 'done' && !this.catalog.exists && !this.unfinished) return EXIT.refused;
        const nextLook = outcome === 'held' || holds.mayChange ? elapsed() + WHILE_HELD_MS : Infinity;
        await this.sleepUntil(outcome === 'held' ? nextLook : Math.min(agenda.dueAt, observer.dueAt, nextLook));
      }
      return EXIT.ok;
    } finally {
      observer.close();
    }
  }

  private noticeClosedFiles(): void {
    const { agenda, refused, unfinished } = this;
    for (const [path, writer] of refused) {
      if (isStillOpen(writer)) continue;
      refused.delete(path);
      agenda.noteChange(path, this.observer.set.interestsIn(path), elapsed());
    }
    if (!unfinished || (unfinished.writer && isStillOpen(unfinished.writer))) return;
    this.unfinished = undefined;
    agenda.noteCatalogChange(elapsed());
  }

  /** Leaves out the resources that edit a file which another program has open for writing. */
  private withoutWritten(task: Task | undefined): Task | undefined {
    if (!task || ![...task.paths.values()].flat().some(({ isShared }) => isShared)) return task;
    const editorsOf = (path: string): string[] =>
      this.observer.set.interestsIn(path).flatMap(({ isShared, resource }) => (isShared && resource) || []);
    const open = new OpenFiles();
    const edited = [...task.paths.keys(), ...open.paths].filter((path) => editorsOf(path).length > 0);
    const written = this.withHost((host) => edited.filter((path) => writerOf(path, open, host)));
    const editors = new Set(written.flatMap(editorsOf));
    const waits = ([path, interests]: [string, Interest[]]): boolean =>
      interests.some(({ resource = '' }) => editors.has(resource)) && this.agenda.awaitWriter(path, elapsed());
    const paths = new Map([...task.paths].filter((each) => !waits(each)));
    return paths.size > 0 || task.reloads ? { ...task, paths, held: editors } : undefined;
  }

  /** A run is `held` if it does not get to start, and `put off` if its catalog is still being written. */
  private async perform(task: Task): Promise<'done' | 'held' | 'put off'> {
    const { options, agenda, observer, catalog } = this;
    if (task.reloads) Object.assign(options, await options.configure?.());
    const output = options.output();
    const progress = { hasLock: false, isPutOff: false, isWhole: task.isWhole, hasNewGraph: true };
    // To be stopped while waiting for the lock is no error.
    const write = (event: RunEvent): void => {
      if (progress.hasLock || !options.finish.aborted) output.write(event);
    };
    const findings = new Findings({ write, progress: output.progress, flush: () => output.flush?.() }, this.findings);
    const source: CatalogSource = {
      file: catalog.file,
      prepare: async (environment, reporter) => {
        progress.hasLock = true;
        if (task.isWhole) findings.startAfresh();
        const purpose = { host: environment.host, noop: options.noop, stop: environment.stop };
        findings.holdBack();
        const reloads = task.reloads || (catalog instanceof FollowedCatalog && catalog.isStale(purpose));
        const reading = reloads ? await catalog.read(reporter, purpose) : undefined;
        // The mistakes in half a catalog are none.
        findings.release({ discard: reading?.unfinished !== undefined });
        progress.isPutOff = reading?.unfinished !== undefined && agenda.awaitCatalog(elapsed());
        if (progress.isPutOff) return undefined;
        agenda.start(task, elapsed());
        if (reading) this.unfinished = reading.unfinished;
        const differs = reading !== undefined && catalog.adopt(reading, reporter);
        const isAlike = !reading && observer.isHostAlike(environment.host);
        const prepared = reading?.prepared ?? (await catalog.reuse(reporter, purpose, isAlike));
        if (!prepared) return undefined;
        progress.hasNewGraph = prepared.graph !== this.graph;
        if (progress.hasNewGraph) observer.startAfresh();
        progress.isWhole ||= differs;
        return this.beginRun(prepared, { ...task, isWhole: progress.isWhole }, findings, environment.host);
      },
      conclude: ({ prepared }, { host }) => {
        if (progress.isPutOff) return { isSilent: true };
        if (prepared && (progress.hasNewGraph || !observer.isHostAlike(host))) this.watchFor(prepared, host, false);
        if (task.reloads) this.noticeChangedInput(progress.isWhole);
        return { isSilent: !progress.isWhole && !findings.isNews };
      },
    };
    const runOptions = { ...options, catalogOptions: () => options.catalogOptions, waitForLockSeconds: Infinity };
    const report = await performGuardedRun(source, { ...runOptions, command: 'watch' }, findings);
    observer.endRun();
    if (!progress.hasLock) return 'held';
    if (progress.isPutOff) return 'put off';
    if (report.status !== 'refused') this.findings = findings;
    const { changed, failed } = findings;
    for (const [path, pause] of agenda.finish(task, { wasWhole: progress.isWhole, changed, failed }, elapsed())) {
      const message = `${path} keeps changing back, so its next repair waits for ${pause / 1000} s`;
      this.options.announce({ kind: 'problem', severity: 'warning', message, hint: 'find out what else writes to it' });
    }
    return 'done';
  }

  /** Starts to follow the run's actions, and gives a repair its scope. */
  private beginRun(prepared: Prepared, task: Task, findings: Findings, host: LiveHost): Prepared {
    const { observer } = this;
    const { isWhole } = task;
    const writerGuard = this.writerGuardFor(prepared, host);
    findings.repeats ||= isWhole;
    observer.startRun(isWhole, task.ownChanges.size > 0);
    const suspects = new Map<string, string[]>();
    for (const [path, interests] of task.paths)
      for (const { resource } of interests) if (resource !== undefined) append(suspects, resource, path);
    const standing = new Set(isWhole ? [] : [...(this.findings?.failed ?? [])].filter((ref) => !suspects.has(ref)));
    host.listeners.push((action) => {
      observer.noteOwn(action, host);
      if (!('path' in action) || action.kind === 'check' || standing.size + findings.failed.size === 0) return;
      const hasFailed = ({ resource = '' }: Interest): boolean =>
        standing.has(resource) || findings.failed.has(resource);
      this.agenda.noteOwnChange(action.path, observer.set.interestsIn(action.path).filter(hasFailed));
    });
    if (isWhole) {
      this.watchFor(prepared, host, true);
      return { ...prepared, writerGuard };
    }
    const { resources: watched } = observer.set;
    const request = {
      suspects,
      vanished: vanishedIn(task, host),
      isWatched: (ref: string): boolean => watched.has(ref) && !task.held?.has(ref),
      findings: this.findings?.standing ?? new Map(),
    };
    return { ...prepared, writerGuard, scope: new RepairScope(prepared.graph, request) };
  }

  private writerGuardFor({ graph }: Prepared, host: LiveHost): WriterGuard {
    const isPurged = (path: string): boolean => {
      const concerned = new Set(this.observer.set.interestsIn(path).map(({ resource }) => resource));
      return graph.order.steps.some(({ phase, resource }) => phase === 'purge' && concerned.has(resource.ref));
    };
    return new WriterGuard(host, { isPurged, onRefused: (path, writer) => this.refused.set(path, writer) });
  }

  private noticeChangedInput(wasWhole: boolean): void {
    const changed = this.catalog.inputs.filter(hasChanged).map(({ path }) => path);
    if (changed.length === 0) return;
    this.agenda.noteCatalogChange(elapsed());
    const pause = wasWhole ? this.agenda.noteCatalogRewrite(changed, elapsed()) : 0;
    if (pause === 0) return;
    const message = `${changed.at(-1)} changes during each run, so the catalog is next loaded in ${pause / 1000} s`;
    this.options.announce({ kind: 'problem', severity: 'warning', message });
  }

  private watchFor({ graph, settings }: Prepared, host: Host, isBeforeWholeRun: boolean): void {
    const { catalog } = graph;
    this.graph = graph;
    const set = WatchSet.of(catalog.resources, this.catalog.inputs, { catalog, host, settings }, this.observer.set);
    this.observer.watch(set, host, isBeforeWholeRun);
  }

  private withHost<T>(use: (host: Host) => T): T {
    const { probeSeconds = DEFAULT_PROBE_SECONDS, finish } = this.options;
    const host = new LiveHost(new Disk(probeSeconds), NO_MEMORY, finish);
    try {
      return use(host);
    } finally {
      host.close();
    }
  }

  /** Always lets the event loop turn, since that is when events and signals come. */
  private sleepUntil(time: number): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, Math.max(0, this.options.finish.aborted ? 0 : time - elapsed()));
      this.wake = (): void => {
        clearTimeout(timer);
        resolve();
      };
    });
  }
}
