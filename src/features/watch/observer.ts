// From the kernel's events to the paths that need a look.
import { elapsed } from '../../common/clock.ts';
import { counted } from '../../common/collections.ts';
import { nameOf } from '../../common/paths.ts';
import type { Action } from '../../host/actions.ts';
import { stagingPathFor } from '../../host/files/writer.ts';
import type { Host } from '../../host/host.ts';
import { MountChanges } from '../../host/watch/mount-changes.ts';
import { Notifier } from '../../host/watch/notifier.ts';
import { Echoes } from './echoes.ts';
import { Trees } from './trees.ts';
import { WatchSet } from './watch-set.ts';

/** Beyond this, everything is checked, which bounds the memory. */
const MOST_EVENTS = 50_000;
/** Lets an editor finish saving, or a command its work. */
const SETTLE_MS = 20;
const LONGEST_SETTLE_MS = 100;
const AFTER_OVERFLOW_MS = 1000;
const OVERFLOW_WARNING_EVERY_MS = 3_600_000;
const STAGING_NAME = nameOf(stagingPathFor('/'));

export class Observer {
  set = new WatchSet();
  /** While a run is under way, the set that its events are to be judged by is not known yet. */
  private isRunning = false;
  /** By path, whether it needs a look even if it seems the same. */
  private readonly events = new Map<string, boolean>();
  private firstEventAt = 0;
  private lastEventAt = 0;
  private recheckAt = Infinity;
  private warnsOfOverflowAt = 0;
  private readonly mountChanges = new MountChanges();
  private readonly echoes = new Echoes();
  private readonly trees = new Trees();
  private readonly notifier: Notifier;
  private shortcomings = new Set<string>();
  /** Whether more than owned files has changed since `startAfresh`. */
  private hasShifted = true;

  constructor(
    private readonly wake: () => void,
    private readonly warn: (message: string) => void,
  ) {
    this.notifier = new Notifier({
      changed: (path, isItself) => this.note(path, isItself),
      overflowed: () => this.noteOverflow(),
    });
    this.mountChanges.poll();
  }

  /** When there will next be something to `take`, or to look for. */
  get dueAt(): number {
    return Math.min(this.settledAt, this.recheckAt, this.mountChanges.dueAt);
  }

  /** The paths that have changed, once they have settled. `withHost` lends a view of the host. */
  take(withHost: <T>(use: (host: Host) => T) => T): string[] {
    if (elapsed() >= this.mountChanges.dueAt) this.pollMounts();
    if (elapsed() >= this.recheckAt) {
      this.recheckAt = Infinity;
      this.note('/', true);
    }
    if (elapsed() < this.settledAt) return [];
    // A mount may be what has taken a file away.
    this.pollMounts();
    const events = [...this.events];
    this.events.clear();
    return withHost((host) =>
      events.flatMap(([path, isCertain]) => {
        this.hasShifted ||= isCertain || this.set.isShapedBy(path, host);
        const interests = this.set.interestsIn(path);
        const isOfCatalog = interests.some(({ resource }) => resource === undefined);
        const ignoresContent = interests.every((interest) => interest.ignoresContent);
        if (interests.length === 0 || (!isCertain && !isOfCatalog && this.echoes.isEcho(path, ignoresContent, host)))
          return [];
        this.trees.forget(path);
        return path;
      }),
    );
  }

  /** Whether nothing but owned files has changed since `startAfresh`, so that the graph and the watches still hold. */
  isHostAlike(host: Host): boolean {
    // What is not watched may have changed in any way.
    if (this.hasShifted || this.shortcomings.size > 0 || this.recheckAt !== Infinity) return false;
    return ![...this.events].some(([path, isCertain]) => isCertain || this.set.isShapedBy(path, host));
  }

  /** Call when a new graph has been made. */
  startAfresh(): void {
    this.hasShifted = false;
  }

  /** A retry follows the last run at once, so the events of that run may still be on their way. */
  startRun(isWhole: boolean, isRetry: boolean): void {
    this.isRunning = true;
    this.echoes.startRun(isWhole, this.events.size === 0 && !isRetry);
    if (isWhole) this.trees.forget('/');
  }

  noteOwn(action: Action, host: Host): void {
    this.echoes.noteOwn(action, host);
    this.hasShifted ||= 'path' in action && this.set.isShapedBy(action.path, host);
    if (action.kind === 'mkdir') this.trees.forget(action.path);
    // At once, or a mount that is taken away again before the next poll would look like no change.
    if (action.kind === 'run') this.pollMounts();
  }

  /** Unless everything is about to be checked, what was not watched until now gets another look. */
  watch(set: WatchSet, host: Host, isBeforeWholeRun: boolean): void {
    this.set = set;
    const targets = set.targets(host, (tree) => this.trees.subdirectoriesOf(tree, host));
    const { added, refused } = this.notifier.renew(targets, host);
    for (const path of isBeforeWholeRun ? [] : added) {
      if (host.cachedEntry(path)?.kind !== 'directory') this.note(path, false);
      else if (set.coversAllIn(path)) this.note(path, true);
      for (const entry of set.entriesIn(path)) this.note(entry, false);
    }
    const fallback = 'changes there are seen only at each --interval';
    const said = this.shortcomings;
    this.shortcomings = new Set([...set.remote, ...refused.keys()]);
    for (const point of set.remote)
      if (!said.has(point)) this.warn(`${point} is a network or FUSE filesystem, so ${fallback}`);
    for (const [reason, [first, ...others]] of refused) {
      const more = others.length > 0 ? ` and ${counted(others.length, 'more path')}` : '';
      if (!said.has(reason)) this.warn(`cannot watch ${first}${more}: ${reason}; ${fallback}`);
    }
  }

  endRun(): void {
    this.isRunning = false;
  }

  close(): void {
    this.notifier.close();
  }

  private get settledAt(): number {
    if (this.events.size === 0) return Infinity;
    return Math.min(this.lastEventAt + SETTLE_MS, this.firstEventAt + LONGEST_SETTLE_MS);
  }

  private noteOverflow(): void {
    const now = elapsed();
    // A run that writes thousands of files is no news.
    if (!this.isRunning && now >= this.warnsOfOverflowAt) {
      this.warn('the kernel may have dropped events, as there are too many; all that is watched is checked again');
      this.warnsOfOverflowAt = now + OVERFLOW_WARNING_EVERY_MS;
    }
    this.recheckAt = Math.min(this.recheckAt, now + AFTER_OVERFLOW_MS);
    this.wake();
  }

  private pollMounts(): void {
    for (const point of this.mountChanges.poll()) this.note(point, true);
  }

  private note(path: string, isCertain: boolean): void {
    const { events } = this;
    const isKnown = events.has(path);
    if (!isKnown && (nameOf(path) === STAGING_NAME || (!this.isRunning && this.set.interestsIn(path).length === 0)))
      return;
    this.lastEventAt = elapsed();
    if (events.size === 0) {
      this.firstEventAt = this.lastEventAt;
      this.wake();
    }
    if (events.size >= MOST_EVENTS) events.set('/', true);
    else events.set(path, isCertain || events.get(path) === true);
  }
}
