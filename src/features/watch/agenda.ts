// What is to be done, and when. Pure: the time comes from the caller.
import { isWithin, nameOf } from '../../common/paths.ts';
import { Backoff } from './backoff.ts';
import type { Interest } from './watch-set.ts';

/** A catalog that is being written in place may be valid, and wrong, half way through. */
export const CATALOG_SETTLE_MS = 500;
const LONGEST_CATALOG_SETTLE_MS = 10_000;
const WRITER_POLL_MS = 100;
/** A file that is written for longer than this is no longer waited for in silence: what needs it fails meanwhile. */
const LONGEST_WRITE_MS = 10_000;
const MOST_PENDING = 10_000;
/** For a path that is put right and changes back. */
const CONTESTED = { free: 4, first: 500, longest: 300_000, calm: 5000 };
/** For a path that keeps changing in ways that need no repair. */
const BUSY = { free: 3, first: 100, longest: 2000, calm: 3000 };

export interface Task {
  reloads: boolean;
  /** Whether every resource is applied, even if the catalog is the same. */
  isWhole: boolean;
  /** The paths that have changed, with who cares. */
  paths: Map<string, Interest[]>;
  /** The paths that only a run has changed. Their repair need not wait. */
  ownChanges: ReadonlySet<string>;
  /** The references of resources that are to stay out of it. */
  held?: ReadonlySet<string>;
}

export interface Outcome {
  wasWhole: boolean;
  changed: ReadonlySet<string>;
  failed: ReadonlySet<string>;
}

/** All the paths of a tree count as one. */
function busyKey(path: string, interests: Interest[]): string {
  return interests.find(({ reach }) => reach !== 'nothing')?.path ?? path;
}

export class Agenda {
  private wholeAt = 0;
  private catalogChanged: { first: number; last: number } | undefined;
  private catalogAwaitedSince: number | undefined;
  private readonly pending = new Map<string, Interest[]>();
  private readonly writes = new Map<string, { since: number; until: number }>();
  /** The pending paths that only a run has changed. */
  private readonly ownChanges = new Set<string>();
  private readonly retried = new Set<string | undefined>();
  private readonly rewrites: Backoff;
  private rewritten: string[] = [];
  private readonly contested: Backoff;
  private readonly busy = new Backoff(BUSY);

  constructor(private readonly intervalMs: number) {
    this.contested = new Backoff({ ...CONTESTED, longest: Math.min(CONTESTED.longest, intervalMs) });
    this.rewrites = new Backoff({ ...CONTESTED, free: 1, longest: intervalMs });
  }

  get dueAt(): number {
    let due = this.reloadAt;
    for (const [path, interests] of this.pending) due = Math.min(due, this.pausedUntil(path, interests));
    return due;
  }

  askForWhole(): void {
    this.wholeAt = 0;
  }

  noteCatalogChange(now: number): void {
    this.catalogChanged = { first: this.catalogChanged?.first ?? now, last: now };
  }

  /** For a whole run during which the catalog's own files changed. Returns the pause before it is loaded again. */
  noteCatalogRewrite(paths: string[], now: number): number {
    this.rewritten = paths;
    return this.rewrites.note('', now);
  }

  /** Puts a path off while something writes to it, though not for ever. Tells whether it did. */
  awaitWriter(path: string, now: number): boolean {
    const since = this.writes.get(path)?.since ?? now;
    if (now - since >= LONGEST_WRITE_MS) return false;
    this.writes.set(path, { since, until: now + WRITER_POLL_MS });
    return true;
  }

  /** The same for a catalog that was found to be unfinished. */
  awaitCatalog(now: number): boolean {
    this.catalogAwaitedSince ??= now;
    if (now - this.catalogAwaitedSince >= LONGEST_WRITE_MS) return false;
    this.catalogChanged = { first: now, last: now };
    return true;
  }

  noteChange(path: string, interests: Interest[], now: number): void {
    const managed = interests.filter(({ resource }) => resource !== undefined);
    if (managed.length < interests.length) {
      this.noteCatalogChange(now);
      // An edit of another of its files may be the cure. Those that are known go by the names that the catalog gave them.
      if (!this.rewritten.some((each) => isWithin(path, each) || nameOf(path) === nameOf(each)))
        this.rewrites.reset('');
    }
    this.retried.clear();
    this.ownChanges.delete(path);
    if (this.pending.size >= MOST_PENDING) for (const each of managed) this.pending.set(each.path, managed);
    else if (managed.length > 0) this.pending.set(path, managed);
  }

  /**
   * For a path that a run has changed, which may mend the failures of those who care. Each is tried only once more until
   * something else changes, so that runs cannot keep causing each other.
   */
  noteOwnChange(path: string, failed: Interest[]): void {
    const due = failed.filter(({ resource }) => !this.retried.has(resource));
    for (const { resource } of due) this.retried.add(resource);
    if (due.length === 0) return;
    if (!this.pending.has(path)) this.ownChanges.add(path);
    this.pending.set(path, [...(this.pending.get(path) ?? []), ...due]);
  }

  /** The task stays due until `start` is called. */
  next(now: number): Task | undefined {
    const reloads = now >= this.reloadAt;
    const paths = new Map([...this.pending].filter(([path, interests]) => this.pausedUntil(path, interests) <= now));
    if (!reloads && paths.size === 0) return undefined;
    return { reloads, isWhole: reloads && now >= this.wholeAt, paths, ownChanges: new Set(this.ownChanges) };
  }

  /** Call when the run begins, so that what is asked for during it is not lost. */
  start({ reloads, isWhole, paths }: Task, now: number): void {
    if (reloads) {
      this.catalogChanged = undefined;
      this.catalogAwaitedSince = undefined;
      this.retried.clear();
    }
    if (isWhole) this.wholeAt = Infinity;
    for (const path of paths.keys()) {
      this.pending.delete(path);
      this.ownChanges.delete(path);
      this.writes.delete(path);
    }
    for (const backoff of [this.contested, this.busy, this.rewrites]) backoff.forgetCalm(now);
  }

  /** Returns the paths that keep changing back, with their pauses. */
  finish({ paths, ownChanges }: Task, { wasWhole, changed, failed }: Outcome, now: number): [string, number][] {
    if (wasWhole && this.wholeAt !== 0) this.wholeAt = now + this.intervalMs;
    const idle = new Set<string>();
    const repaired = new Set<string>();
    const contested: [string, number][] = [];
    for (const [path, interests] of paths) {
      if (ownChanges.has(path)) continue;
      const concerns = (set: ReadonlySet<string>): boolean => interests.some(({ resource = '' }) => set.has(resource));
      const isEventful = concerns(changed) || concerns(failed);
      (isEventful ? repaired : idle).add(busyKey(path, interests));
      const pause = isEventful ? this.contested.note(path, now) : 0;
      if (pause > 0 && concerns(changed)) contested.push([path, pause]);
    }
    for (const key of idle) this.busy.note(key, now);
    for (const key of repaired) this.busy.reset(key);
    return contested;
  }

  private get reloadAt(): number {
    if (!this.catalogChanged) return this.wholeAt;
    const { first, last } = this.catalogChanged;
    const settledAt = Math.min(last + CATALOG_SETTLE_MS, first + LONGEST_CATALOG_SETTLE_MS);
    return Math.max(settledAt, Math.min(this.wholeAt, this.rewrites.pausedUntil('')));
  }

  private pausedUntil(path: string, interests: Interest[]): number {
    const writtenUntil = this.writes.get(path)?.until ?? 0;
    return Math.max(writtenUntil, this.contested.pausedUntil(path), this.busy.pausedUntil(busyKey(path, interests)));
  }
}
