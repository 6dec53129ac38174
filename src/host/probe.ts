// A call on a dead network filesystem never returns and cannot be cancelled, so a child makes the
// first one. File access is synchronous, so the child is awaited by watching /proc, not by an event.

import { type ChildProcess, spawn } from 'node:child_process';
import { elapsed, sleepSync } from '../common/clock.ts';
import { remembered } from '../common/collections.ts';
import { childOf } from '../common/paths.ts';
import { Failure } from '../common/problem.ts';
import { toolEnvironment } from './environment.ts';
import type { LiveMount } from './mountinfo.ts';
import { isRemote, type MountTable } from './mounts.ts';
import { processStatus } from './processes.ts';

/** After this long one server is suspect, and all the others are asked so that their deadlines overlap. */
const SUSPICION_MS = 250;

interface Probe {
  child: ChildProcess;
  started: number;
  answered?: boolean;
}

export class Unresponsive extends Failure {}

export class Prober {
  private readonly probes = new Map<string, Probe>();

  constructor(
    private readonly mounts: MountTable,
    readonly timeoutSeconds: number,
  ) {}

  /** Returns once it is safe to touch `name` in `directory`; throws if that would hang. */
  clear(directory: string, name: string): void {
    if (!this.mounts.mayHang()) return;
    const path = childOf(directory, name);
    // Looking a name up in an automounter's directory, or entering one, starts a mount.
    const automounter = [this.mounts.at(path), this.mounts.at(directory)].find((mount) => mount?.type === 'autofs');
    if (automounter && (this.mounts.at(path) ?? automounter) === automounter) {
      this.await(automounter, path);
      this.mounts.forget();
    }
    const mount = this.mounts.at(path);
    if (mount && isRemote(mount.type)) this.await(mount, path);
  }

  /** Kills the probes that are still stuck, without waiting for them to die. */
  abandon(): void {
    for (const { child } of this.probes.values()) child.kill('SIGKILL');
  }

  private await(mount: LiveMount, path: string): void {
    const probe = this.start(mount, path);
    if (probe.answered === undefined && !waitFor(probe, Math.min(SUSPICION_MS, this.timeoutSeconds * 1000))) {
      for (const other of this.mounts.within('/')) if (isRemote(other.type)) this.start(other, other.target);
    }
    probe.answered ??= waitFor(probe, this.timeoutSeconds * 1000);
    if (probe.answered) return;
    if (!probe.child.killed) {
      // While it waits it keeps the mount busy, and the catalog may be about to unmount that.
      probe.child.kill('SIGKILL');
      waitFor({ ...probe, started: elapsed() }, SUSPICION_MS);
    }
    throw new Unresponsive(`${path} (${mount.type} from ${mount.source}) did not answer in ${this.timeoutSeconds} s`, {
      hint: 'check its server; --probe-timeout sets how long to wait',
    });
  }

  private start(mount: LiveMount, path: string): Probe {
    return remembered(this.probes, `${mount.id} ${mount.device} ${path}`, () => {
      // statfs is never served from a cache.
      const child = spawn('stat', ['--file-system', '--', path], { stdio: 'ignore', cwd: '/', env: toolEnvironment() });
      child.on('error', () => {}).unref();
      if (child.pid === undefined) throw new Failure(`cannot start stat(1) to check that ${path} answers`);
      return { child, started: elapsed() };
    });
  }
}

function waitFor({ child, started }: Probe, milliseconds: number): boolean {
  while (!hasEnded(child)) {
    const waited = elapsed() - started;
    if (waited >= milliseconds) return false;
    sleepSync(Math.min(50, 0.5 + waited / 10));
  }
  return true;
}

function hasEnded(child: ChildProcess): boolean {
  if (child.exitCode !== null || child.signalCode !== null) return true;
  return processStatus(child.pid).isZombie;
}
