// `agent watch`: a loop of runs. Each is an ordinary one, with its own lock, journal and report.
import { hasChanged } from '../../catalog/inputs.ts';
import type { Source } from '../../catalog/source.ts';
import { elapsed } from '../../common/clock.ts';
import { unlessFailing } from '../../common/problem.ts';
import { Disk } from '../../host/files/disk.ts';
import type { Host } from '../../host/host.ts';
import { LiveHost } from '../../host/live-host.ts';
import { openForWriting } from '../../host/watch/writers.ts';
import type { RunEvent, Sink } from '../../report/events.ts';
import { EXIT } from '../../report/exit-codes.ts';
import type { Reporter } from '../../report/reporter.ts';
import { whyDisabled } from '../../store/disable.ts';
import { DEFAULT_PROBE_SECONDS, type RunEnvironment } from '../environment.ts';
import type { CatalogOptions, Prepared } from '../prepare.ts';
import { RepairScope } from '../repair-scope.ts';
import { disabledWarning, type Preparer, type RunOptions, run } from '../run.ts';
import { Agenda, type Task } from './agenda.ts';
import { Findings } from './findings.ts';
import { LoadedCatalog } from './loaded-catalog.ts';
import { Observer } from './observer.ts';
import { type Interest, WatchSet } from './watch-set.ts';

const WHILE_DISABLED_MS = 1000;
const NO_MEMORY = { recall: (): undefined => undefined, remember(): void {} };

export interface WatchOptions extends Omit<RunOptions, 'catalog' | 'catalogOptions'> {
  catalog: string | Source;
  catalogOptions: CatalogOptions;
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
  private readonly catalog: LoadedCatalog;
  private readonly agenda: Agenda;
  private readonly observer: Observer;
  private findings: Findings | undefined;
  private isDisabled = false;
  private wake = (): void => {};

  constructor(private readonly options: WatchOptions) {
    this.catalog = new LoadedCatalog(options.catalog, options.catalogOptions);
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
    const { agenda, observer, options } = this;
    try {
      while (!options.finish.aborted) {
        for (const path of observer.take((use) => this.withHost(use)))
          agenda.noteChange(path, observer.set.interestsIn(path), elapsed());
        const task = this.withoutWritten(agenda.next(elapsed()));
        const isHeld = task !== undefined && (this.checkDisabled() || !(await this.perform(task)));
        if (task && !isHeld && !this.catalog.exists) return EXIT.refused;
        await this.sleepUntil(isHeld ? elapsed() + WHILE_DISABLED_MS : Math.min(agenda.dueAt, observer.dueAt));
      }
      return EXIT.ok;
    } finally {
      observer.close();
    }
  }

  /** Leaves out the resources that edit a file which another program has open for writing. */
  private withoutWritten(task: Task | undefined): Task | undefined {
    if (!task || ![...task.paths.values()].flat().some(({ isShared }) => isShared)) return task;
    const editorsOf = (path: string): string[] =>
      this.observer.set.interestsIn(path).flatMap(({ isShared, resource }) => (isShared && resource) || []);
    const written = openForWriting((path) => path.startsWith('/') && editorsOf(path).length > 0);
    const editors = new Set([...written].flatMap(editorsOf));
    const waits = ([path, interests]: [string, Interest[]]): boolean =>
      interests.some(({ resource = '' }) => editors.has(resource)) && this.agenda.awaitWriter(path, elapsed());
    const paths = new Map([...task.paths].filter((each) => !waits(each)));
    return paths.size > 0 || task.reloads ? { ...task, paths, held: editors } : undefined;
  }

  /** False if the run did not get to start. */
  private async perform(task: Task): Promise<boolean> {
    const { options, agenda, observer, catalog } = this;
    const output = options.output();
    const progress = { hasStarted: false, isWhole: task.isWhole };
    // To be stopped while waiting for the lock is no error.
    const write = (event: RunEvent): void => {
      if (progress.hasStarted || !options.finish.aborted) output.write(event);
    };
    const findings = new Findings({ write, flush: () => output.flush?.() }, this.findings);
    const preparer: Preparer = {
      file: typeof options.catalog === 'string' ? options.catalog : options.catalog.file,
      prepare: async (environment, reporter) => {
        progress.hasStarted = true;
        agenda.start(task, elapsed());
        const prepared = await this.prepare(task, findings, environment, reporter);
        progress.isWhole ||= prepared !== undefined && !prepared.scope;
        return prepared;
      },
      review: ({ prepared }, { host }) => {
        if (prepared) this.watchFor(prepared, host, false);
        if (task.reloads) this.noticeChangedInput(progress.isWhole);
        return { failed: catalog.isBroken, isWorthReporting: progress.isWhole || findings.isNews };
      },
    };
    const catalogOptions = (): CatalogOptions => options.catalogOptions;
    const waitForLockSeconds = Infinity;
    const report = await run(
      { ...options, command: 'watch', catalog: preparer, catalogOptions, waitForLockSeconds },
      findings,
    );
    observer.endRun();
    if (!progress.hasStarted) return false;
    if (report.status !== 'refused') this.findings = findings;
    const { changed, failed } = findings;
    for (const [path, pause] of agenda.finish(task, { wasWhole: progress.isWhole, changed, failed }, elapsed())) {
      const message = `${path} keeps changing back, so its next repair waits for ${pause / 1000} s`;
      this.options.announce({ kind: 'problem', severity: 'warning', message, hint: 'find out what else writes to it' });
    }
    return true;
  }

  private async prepare(
    task: Task,
    findings: Findings,
    { host, stop }: RunEnvironment,
    reporter: Reporter,
  ): Promise<Prepared | undefined> {
    const { catalog, observer } = this;
    const purpose = { host, noop: this.options.noop, stop };
    if (task.isWhole) findings.startAfresh();
    const loaded = task.reloads ? await catalog.reload(reporter, purpose) : undefined;
    const prepared = loaded?.prepared ?? (await catalog.reuse(reporter, purpose));
    if (!prepared) return undefined;
    const isWhole = task.isWhole || loaded?.differs === true;
    findings.repeats ||= isWhole;
    observer.startRun(isWhole, task.ownChanges.size > 0);
    const suspects = new Set([...task.paths.values()].flat().flatMap(({ resource }) => resource ?? []));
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
      return prepared;
    }
    const watched = new Set([...observer.set.resources].filter((ref) => !task.held?.has(ref)));
    const suspicion = {
      suspects,
      vanished: vanishedIn(task, host),
      watched,
      findings: this.findings?.standing ?? new Map(),
    };
    return { ...prepared, scope: new RepairScope(prepared.graph, suspicion) };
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

  private watchFor({ graph: { catalog }, settings }: Prepared, host: Host, isBeforeWholeRun: boolean): void {
    const set = WatchSet.of(catalog.resources, this.catalog.inputs, { catalog, host, settings }, this.observer.set);
    this.observer.watch(set, host, isBeforeWholeRun);
  }

  /** Says so once each way. A dry run does not mind being disabled. */
  private checkDisabled(): boolean {
    const disabled = this.options.noop ? undefined : whyDisabled(this.options.stateDirectory);
    if (disabled && !this.isDisabled) this.options.announce({ kind: 'problem', ...disabledWarning(disabled) });
    if (!disabled && this.isDisabled)
      this.options.announce({ kind: 'note', message: 'Runs are enabled again', isImportant: true });
    this.isDisabled = disabled !== undefined;
    return this.isDisabled;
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
