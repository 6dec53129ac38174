// Whether the server behind a filesystem answers. A call on a dead one never returns and cannot be
// cancelled, so a child asks. File access is synchronous, so the child is awaited by watching /proc.

import { type ChildProcess, spawn } from 'node:child_process';
import { elapsed, sleepSync } from '../../common/clock.ts';
import { getOrCompute } from '../../common/collections.ts';
import { parentOf, selfAndAncestors } from '../../common/paths.ts';
import { Failure } from '../../common/problem.ts';
import { awaitDeath, hasDied } from '../commands/processes.ts';
import { coreutilsEnvironment } from '../own-process.ts';
import { type LiveMount, redactSource } from './mountinfo.ts';
import { isRemote, type MountTable } from './table.ts';

/** After this long one server is suspect, and all the others are asked so that their deadlines overlap. */
const SUSPICION_MS = 250;
const PROBE_AGAIN_MS = 1000;
/** How many probe timeouts one call may take while its server does answer probes: a large fsync, or NFS's grace period. */
const LONGEST_CALL = 30;

/** A place on the way to a path where a server, a daemon or an automounter must answer. */
export interface RemotePoint {
  mount: LiveMount;
  path: string;
}

interface Probe {
  child: ChildProcess;
  started: number;
  failure?: Unresponsive;
  answered?: boolean;
}

export class Unresponsive extends Failure {}

export class Prober {
  private readonly probes = new Map<string, Probe>();

  constructor(
    private readonly mounts: MountTable,
    readonly timeoutSeconds: number,
  ) {}

  /** Throws unless each has answered. Empty for a path that only local filesystems lead to. */
  remotePointsTo(target: string): RemotePoint[] {
    const { mounts } = this;
    const points: RemotePoint[] = [];
    if (!mounts.mayHang(target)) return points;
    // The agent itself runs from the root filesystem, so it could not outlive that server anyway.
    for (const path of selfAndAncestors(target).reverse().slice(1)) {
      // Looking a name up in an automounter's directory, or entering one, starts a mount.
      const automounter = mounts.at(path) ?? mounts.at(parentOf(path));
      if (automounter?.type === 'autofs' && this.await({ mount: automounter, path })) mounts.forget();
      const mount = mounts.at(path) ?? mounts.at(parentOf(path));
      if (mount?.type === 'autofs') points.push({ mount, path });
      for (const server of mount?.target === path ? mounts.serversOf(mount) : []) {
        const point = { mount: server, path: server.target };
        this.await(point);
        points.push(point);
      }
    }
    return points;
  }

  /** Returns a check to repeat while one call is under way. It throws once that call is not worth waiting for. */
  watch(points: RemotePoint[]): () => void {
    const started = elapsed();
    let due = started + SUSPICION_MS;
    return () => {
      if (elapsed() < due) return;
      // Whatever stopped this server may have stopped the others, so no earlier answer counts.
      for (const [key, probe] of this.probes) if (!probe.failure && hasEnded(probe)) this.probes.delete(key);
      for (const point of points) this.await(point);
      due = elapsed() + PROBE_AGAIN_MS;
      const innermost = points.at(-1);
      const longest = this.timeoutSeconds * LONGEST_CALL;
      if (innermost && elapsed() - started > longest * 1000) throw this.giveUp(innermost, longest);
    };
  }

  /** Kills the probes that are still stuck, without waiting for them to die. */
  abandon(): void {
    for (const { child } of this.probes.values()) child.kill('SIGKILL');
  }

  /** Tells whether the answer is a new one. */
  private await(point: RemotePoint): boolean {
    const probe = this.start(point);
    if (probe.failure) throw probe.failure;
    if (probe.answered) return false;
    if (!waitFor(probe, Math.min(SUSPICION_MS, this.timeoutSeconds * 1000))) {
      for (const mount of this.mounts.within('/')) if (isRemote(mount.type)) this.start({ mount, path: mount.target });
    }
    if (!waitFor(probe, this.timeoutSeconds * 1000)) throw this.giveUp(point, this.timeoutSeconds);
    probe.answered = true;
    return true;
  }

  private giveUp(point: RemotePoint, seconds: number): Unresponsive {
    const { mount, path } = point;
    const probe = this.start(point);
    // While it waits it keeps the mount busy, and the catalog may be about to unmount that.
    probe.child.kill('SIGKILL');
    awaitDeath(probe.child.pid);
    probe.failure = new Unresponsive(
      `${path} (${mount.type} from ${redactSource(mount.source)}) did not answer in ${seconds} s`,
      {
        hint: 'check its server; --probe-timeout sets how long to wait',
      },
    );
    return probe.failure;
  }

  private start({ mount, path }: RemotePoint): Probe {
    return getOrCompute(this.probes, `${mount.id} ${mount.device} ${mount.source} ${path}`, () => {
      // statfs is never served from a cache.
      const child = spawn('stat', ['--file-system', '--', path], {
        stdio: 'ignore',
        cwd: '/',
        env: coreutilsEnvironment(),
      });
      child.on('error', () => {}).unref();
      if (child.pid === undefined) throw new Failure(`cannot start stat(1) to check that ${path} answers`);
      return { child, started: elapsed() };
    });
  }
}

function waitFor(probe: Probe, milliseconds: number): boolean {
  while (!hasEnded(probe)) {
    const waited = elapsed() - probe.started;
    if (waited >= milliseconds) return false;
    sleepSync(Math.min(50, 0.5 + waited / 10));
  }
  return true;
}

function hasEnded({ child }: Probe): boolean {
  return child.exitCode !== null || child.signalCode !== null || hasDied(child.pid);
}
