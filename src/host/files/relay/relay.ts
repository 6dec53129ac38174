// A call on a filesystem whose server has died never returns, and a thread that is stuck in one keeps
// its process from exiting. So a child process makes every such call, and is left behind if it sticks.

import { spawn } from 'node:child_process';
import { closeSync } from 'node:fs';
import { elapsed, sleepSync } from '../../../common/clock.ts';
import { Failure } from '../../../common/problem.ts';
import { assumedIdentity, withOwnIdentity } from '../../accounts/identity.ts';
import { openFifo } from '../../commands/fifo.ts';
import { awaitDeath } from '../../commands/processes.ts';
import type { Prober, RemotePoint } from '../../mounts/probe.ts';
import { ownNode } from '../../own-process.ts';
import { DirectoryHandles, type Route } from '../directory-handles.ts';
import type { SystemCalls } from '../system-calls.ts';
import { type Reply, type Request, receiveMessage, sendMessage } from './messages.ts';

/** Where the build puts child.ts, beside the agent. */
const CHILD_SCRIPT = './relay.js';

interface Child {
  pid: number;
  requests: number;
  replies: number;
}

export class Relay {
  /** Set once the child is given up, and with it all that it had open. */
  failure: Failure | undefined;
  private latest: RemotePoint[] = [];
  readonly handles = new DirectoryHandles(this.callsAcross(() => this.latest));
  private readonly child = withOwnIdentity(startChild);

  constructor(private readonly prober: Prober) {}

  /** The route for a path that is reached through these mounts. They are probed if a call sticks. */
  routeAcross(points: RemotePoint[]): Route {
    this.latest = points;
    return { handles: this.handles, calls: this.callsAcross(() => points) };
  }

  abandon(failure: Failure = new Failure('the run has ended')): void {
    if (this.failure) return;
    this.failure = failure;
    const { pid, requests, replies } = this.child;
    try {
      process.kill(-pid, 'SIGKILL');
    } catch {
      // The child has died already.
    }
    closeSync(requests);
    closeSync(replies);
  }

  private callsAcross(points: () => RemotePoint[]): SystemCalls {
    const get =
      (_: object, call: keyof SystemCalls) =>
      (...args: unknown[]): unknown =>
        this.ask({ call, args, as: assumedIdentity() }, points());
    return new Proxy({}, { get }) as SystemCalls;
  }

  private ask(request: Request, points: RemotePoint[]): unknown {
    if (this.failure && request.call === 'close') return undefined;
    if (this.failure) throw this.failure;
    const { result, error } = this.exchange(request, points);
    if (error) throw Object.assign(new Error(), error);
    return result;
  }

  private exchange(request: Request, points: RemotePoint[]): Reply {
    const { pid, requests, replies } = this.child;
    const started = elapsed();
    const requireAnswer = this.prober.watch(points);
    const wait = (): void => {
      requireAnswer();
      sleepSync(Math.min(20, 0.02 + (elapsed() - started) / 10));
    };
    try {
      sendMessage(requests, request, wait);
      return receiveMessage<Reply>(replies, wait);
    } catch (error) {
      const where = points.at(-1)?.path;
      const failure = error instanceof Failure ? error : new Failure(`the process that works on ${where} has died`);
      this.abandon(failure);
      // Until the child dies it keeps the mount busy, and the catalog may be about to unmount that.
      awaitDeath(pid);
      throw failure;
    }
  }
}

function startChild(): Child {
  const requests = openFifo('write');
  const replies = requests && openFifo('read');
  if (!requests || !replies)
    throw new Failure('cannot make a pipe in /tmp or /run, which work on a network filesystem needs');
  const [node, ...flags] = ownNode();
  // After an upgrade the script is named by a link in /proc, which leads to no path.
  const child = spawn(node, [...flags, '--preserve-symlinks-main', require.resolve(CHILD_SCRIPT)], {
    stdio: [requests.readFd, replies.writeFd, 'ignore'],
    cwd: '/',
    // Loading certificates would slow the child's start.
    env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined },
    detached: true,
  });
  child.on('error', () => {}).unref();
  closeSync(requests.readFd);
  closeSync(replies.writeFd);
  if (child.pid === undefined) throw new Failure('cannot start the process that works on network filesystems');
  return { pid: child.pid, requests: requests.writeFd, replies: replies.readFd };
}
