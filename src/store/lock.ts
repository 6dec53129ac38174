// proper-lockfile takes, refreshes and releases the lock, and breaks one that is stale. It goes by the lock's age,
// which would let a long step lose its lock and make a dead run's linger. So the lock directory is put in place with
// its holder's name inside, and wherever /proc shows that holder, the age that the library sees follows from that.

import { mkdirSync, readdirSync, renameSync, rmdirSync, rmSync, statSync, utimesSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { checkSync, type LockOptions, lockSync } from 'proper-lockfile';
import { activityListener } from '../common/activity.ts';
import { elapsed } from '../common/clock.ts';
import { errorCode, Failure, reasonOf } from '../common/problem.ts';
import { pause } from '../host/commands/waiting.ts';
import { makePrivateDirectory } from '../host/files/own-files.ts';
import { isRoot, withUmask } from '../host/own-process.ts';
import { cleanUpAfter, describeHolder, isAlive, newHolderName } from './lock-holder.ts';

/** Only root can write here, and it lies in memory, so a full disk does not affect it. */
export const RUNTIME_DIRECTORY = '/run/catalog-agent';
const POLL_MS = 100;
const OBSTACLE_POLL_MS = 500;
const HEARTBEAT_MS = 2000;
/** For a holder in another PID namespace, whom /proc does not show: how old its heartbeat may be. */
const STALE_MS = 10 * 60_000;

export interface LockRequest {
  waitSeconds: number;
  warn(message: string): void;
  stop?: AbortSignal;
  /** Asked with the lock held. What it gives is waited for as a holder is. */
  obstacle?(): Failure | undefined;
}

/** Root's runs exclude one another whatever their state directory, and a full disk cannot stop them. */
export function lockDirectories(stateDirectory: string): string[] {
  return isRoot() ? [RUNTIME_DIRECTORY, stateDirectory] : [stateDirectory];
}

/** Takes the lock in the first directory that can hold one. Returns the function that releases it. */
export async function acquireLock(
  directories: string[],
  { waitSeconds, warn, stop, obstacle }: LockRequest,
): Promise<() => void> {
  const deadline = elapsed() + waitSeconds * 1000;
  let trouble: unknown;
  for (const directory of directories) {
    try {
      makePrivateDirectory(directory);
      for (;;) {
        const lock = new Lock(directory);
        const release = lock.take();
        const inTheWay = release ? askHolding(obstacle, release) : lock.busy;
        if (release && !inTheWay) return release;
        if (inTheWay && (elapsed() >= deadline || stop?.aborted)) throw inTheWay;
        if (inTheWay) activityListener()?.(inTheWay.message);
        await pause(release ? OBSTACLE_POLL_MS : POLL_MS);
      }
    } catch (error) {
      if (error instanceof Failure) throw error;
      trouble = error;
    }
  }
  warn(`going on without the run lock, which cannot be made: ${reasonOf(trouble)}`);
  return () => {};
}

/** Lets go of the lock unless the way is clear. */
function askHolding(obstacle: LockRequest['obstacle'], release: () => void): Failure | undefined {
  let isClear = false;
  try {
    const found = obstacle?.();
    isClear = !found;
    return found;
  } finally {
    if (!isClear) release();
  }
}

/** Who holds the lock, in words, if anyone does. */
export function runInProgress(directories: string[]): string | undefined {
  for (const lock of directories.map((directory) => new Lock(directory))) {
    try {
      if (lock.isHeld()) return lock.holder;
    } catch {
      // This user may not read the directory.
    }
  }
  return undefined;
}

/** One attempt at the lock, and the file functions that the library is given for it. */
class Lock {
  private readonly path: string;
  private isOurs = false;
  /** The holders as last seen. Only these are ever removed, so a lock that has just changed hands is safe. */
  private names: string[] = [];

  constructor(directory: string) {
    this.path = join(directory, 'run.lock');
  }

  get holder(): string | undefined {
    return this.names.filter((name) => isAlive(name) !== false).map(describeHolder)[0];
  }

  get busy(): Failure | undefined {
    const hint = '--wait-for-lock SECONDS waits for it to end';
    return this.holder ? new Failure(`a run is in progress: ${this.holder}`, { hint }) : undefined;
  }

  isHeld(): boolean {
    return checkSync(this.path, this.options());
  }

  take(): (() => void) | undefined {
    let release: () => void;
    try {
      release = lockSync(this.path, this.options());
    } catch (error) {
      if (errorCode(error) === 'ELOCKED') return undefined;
      throw error;
    }
    this.clearAbandonedAttempts();
    return () => {
      // The library lets go of a lock whose time someone else has set, and this process may live on.
      for (const attempt of [release, () => this.remove()]) {
        try {
          return attempt();
        } catch {
          // At worst, the next run sees that this process has ended.
        }
      }
    };
  }

  private options(): LockOptions {
    const fs = { utimesSync, mkdirSync: () => this.make(), statSync: () => this.age(), rmdirSync: () => this.remove() };
    return { fs, lockfilePath: this.path, realpath: false, stale: STALE_MS, update: HEARTBEAT_MS, onCompromised() {} };
  }

  private make(): void {
    const name = newHolderName();
    const prepared = join(dirname(this.path), `new_${name}`);
    withUmask(() => mkdirSync(join(prepared, name), { recursive: true }));
    try {
      // Succeeds only if there is no lock, or an emptied one; so two takers cannot both win.
      renameSync(prepared, this.path);
    } catch (error) {
      rmSync(prepared, { recursive: true });
      throw errorCode(error) === 'ENOTEMPTY' ? Object.assign(new Error('held'), { code: 'EEXIST' }) : error;
    }
    this.isOurs = true;
    this.names = [name];
  }

  private age(): { mtime: Date } {
    if (this.isOurs) return statSync(this.path);
    this.names = readdirSync(this.path);
    const alive = this.names.map(isAlive);
    if (alive.includes(true)) return { mtime: new Date() };
    return alive.includes(undefined) ? statSync(this.path) : { mtime: new Date(0) };
  }

  private remove(): void {
    for (const name of this.names) {
      // rmSync loads a module, which would show in every run.
      if (this.isOurs) rmdirSync(join(this.path, name));
      else {
        cleanUpAfter(name);
        rmSync(join(this.path, name), { recursive: true, force: true });
      }
    }
    try {
      rmdirSync(this.path);
    } catch (error) {
      // Another run has taken the emptied directory.
      if (errorCode(error) !== 'ENOTEMPTY') throw error;
    }
  }

  /** A run killed while taking the lock leaves the directory that it was preparing. */
  private clearAbandonedAttempts(): void {
    const directory = dirname(this.path);
    for (const name of readdirSync(directory)) {
      const isAbandoned = name.startsWith('new_') && isAlive(name.slice('new_'.length)) === false;
      if (isAbandoned) rmSync(join(directory, name), { recursive: true, force: true });
    }
  }
}
