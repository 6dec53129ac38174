// proper-lockfile takes, refreshes and releases the lock. Left to itself it judges a holder by the
// lock's age, which would let a long step lose its lock and make a dead run's linger. So the lock
// directory is put in place with its holder's name already inside, and /proc says whether that holder lives.

import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  renameSync,
  rmdirSync,
  rmSync,
  statSync,
  utimesSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { lockSync } from 'proper-lockfile';
import { elapsed } from '../common/clock.ts';
import { errorCode, Failure, reasonOf } from '../common/problem.ts';
import { isRoot } from '../host/environment.ts';
import { makePrivateDirectory } from '../host/own-files.ts';
import { processStatus } from '../host/processes.ts';
import { removeTemporaryDirectoriesOf } from '../host/scratch.ts';

const POLL_MS = 100;
const HEARTBEAT_MS = 2000;
/** For a holder in another PID namespace, whom /proc does not show: how old its heartbeat may be. */
const UNSEEN_STALE_MS = 10 * 60_000;

/** Root's runs exclude one another whatever their state directory, and a full disk cannot stop them. */
function lockDirectories(stateDirectory: string): string[] {
  return isRoot() ? ['/run/catalog-agent', stateDirectory] : [stateDirectory];
}

/** Returns the function that releases it. */
export async function acquireLock(
  stateDirectory: string,
  waitSeconds: number,
  warn: (message: string) => void,
): Promise<() => void> {
  const deadline = elapsed() + waitSeconds * 1000;
  let obstacle: unknown;
  for (const directory of lockDirectories(stateDirectory)) {
    const path = join(directory, 'run.lock');
    try {
      makePrivateDirectory(directory);
      for (;;) {
        const holder = liveHolder(path);
        const release = holder ? undefined : tryLock(path);
        if (release) {
          clearAbandonedAttempts(directory);
          return release;
        }
        if (holder && elapsed() >= deadline) {
          throw new Failure(`a run is in progress: ${holder}`, { hint: '--wait-for-lock SECONDS waits for it to end' });
        }
        await new Promise((resolve) => setTimeout(resolve, POLL_MS));
      }
    } catch (error) {
      if (error instanceof Failure) throw error;
      obstacle = error;
    }
  }
  warn(`going on without the run lock, which cannot be made: ${reasonOf(obstacle)}`);
  return () => {};
}

/** Who holds the lock, in words, if anyone does. */
export function runInProgress(stateDirectory: string): string | undefined {
  for (const directory of lockDirectories(stateDirectory)) {
    try {
      const holder = liveHolder(join(directory, 'run.lock'));
      if (holder) return holder;
    } catch {
      // Not ours to see.
    }
  }
  return undefined;
}

function tryLock(path: string): (() => void) | undefined {
  const name = [process.pid, startTicks(process.pid), ...whereWeAre(), Math.round(Date.now() - elapsed())].join('_');
  const holderAware = {
    statSync,
    utimesSync,
    mkdirSync(): void {
      const prepared = join(dirname(path), `new_${name}`);
      mkdirSync(join(prepared, name), { recursive: true });
      try {
        // Succeeds only if there is no lock, or an emptied one; so two takers cannot both win.
        renameSync(prepared, path);
      } catch (error) {
        rmSync(prepared, { recursive: true });
        throw errorCode(error) === 'ENOTEMPTY' ? Object.assign(new Error('held'), { code: 'EEXIST' }) : error;
      }
    },
    rmdirSync(): void {
      rmdirSync(join(path, name));
      rmdirSync(path);
    },
  };
  try {
    const options = { stale: Number.MAX_SAFE_INTEGER, update: HEARTBEAT_MS, realpath: false, onCompromised() {} };
    const release = lockSync(path, { ...options, lockfilePath: path, fs: holderAware });
    return () => {
      try {
        release();
      } catch {
        // The next run took the emptied directory first, or sees that this one has ended.
      }
    };
  } catch (error) {
    if (errorCode(error) === 'ELOCKED') return undefined;
    throw error;
  }
}

/** Clears the names of dead holders on the way. */
function liveHolder(path: string): string | undefined {
  let names: string[] = [];
  try {
    if (existsSync(path)) names = readdirSync(path);
  } catch (error) {
    if (errorCode(error) !== 'ENOENT') throw error;
  }
  for (const name of names) {
    const [pid = '', ticks, boot, namespace, started] = name.split('_');
    const [ourBoot, ourNamespace] = whereWeAre();
    const beatAt = statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
    const alive =
      namespace === ourNamespace ? startTicks(Number(pid)) === ticks : Date.now() - beatAt < UNSEEN_STALE_MS;
    if (boot === ourBoot && alive) return `PID ${pid}, started ${new Date(Number(started)).toISOString()}`;
    if (namespace === ourNamespace) removeTemporaryDirectoriesOf(pid);
    rmSync(join(path, name), { recursive: true, force: true });
  }
  return undefined;
}

/** A run killed while taking the lock leaves the directory that it was preparing. */
function clearAbandonedAttempts(directory: string): void {
  for (const name of readdirSync(directory)) {
    const [prefix, pid, ticks, , namespace] = name.split('_');
    const abandoned = prefix === 'new' && namespace === whereWeAre()[1] && startTicks(Number(pid)) !== ticks;
    if (abandoned) rmSync(join(directory, name), { recursive: true, force: true });
  }
}

function whereWeAre(): string[] {
  const boot = readFileSync('/proc/sys/kernel/random/boot_id', 'utf8').trim();
  return [boot, readlinkSync('/proc/self/ns/pid').replace(/\D/g, '')];
}

/** Tells a process from a later one with the same PID. Undefined once it has died. */
function startTicks(pid: number): string | undefined {
  try {
    const status = processStatus(pid);
    return status.isZombie ? undefined : status.startTicks;
  } catch {
    return undefined;
  }
}
