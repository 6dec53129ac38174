// Capturing what commands print, within a bound, and without waiting for daemons that they leave.

import { spawn } from 'node:child_process';
import { fchmodSync } from 'node:fs';
import { Socket } from 'node:net';
import type { Readable, Writable } from 'node:stream';
import { toolEnvironment } from '../own-process.ts';
import { openFifo } from './fifo.ts';

/** How long after a command's exit its pipes may take to close before a daemon is assumed. */
const DRAIN_MS = 100;

/** Keeps the start and the end of a stream. */
export class Capture {
  private readonly head: Buffer[] = [];
  private headSize = 0;
  private tail = Buffer.alloc(0);
  private total = 0;
  private readonly closed: Promise<void>;

  constructor(
    private readonly stream: Readable,
    private readonly limit: number,
  ) {
    stream.on('data', (chunk: Buffer) => this.add(chunk)).on('error', () => {});
    this.closed = new Promise((resolve) => stream.once('end', resolve).once('close', resolve));
  }

  /** Call once the command has exited. */
  async finish(decode: (bytes: Buffer) => string = String): Promise<string> {
    const open = await new Promise<boolean>((resolve) => {
      const timer = setTimeout(() => setImmediate(resolve, true), DRAIN_MS);
      void this.closed.then(() => {
        clearTimeout(timer);
        resolve(false);
      });
    });
    if (open && !this.stream.destroyed) {
      // A daemon holds the pipe. Closing our end would kill it with SIGPIPE, so cat takes that end over.
      spawn('cat', { stdio: [this.stream, 'ignore', 'ignore'], detached: true, cwd: '/', env: toolEnvironment() })
        .on('error', () => {})
        .unref();
    }
    this.stream.destroy();
    const omitted = this.total - this.headSize - this.tail.length;
    const gap = Buffer.from(omitted > 0 ? `\n[${omitted} bytes of output left out]\n` : '');
    return decode(Buffer.concat([...this.head, gap, this.tail]));
  }

  private add(chunk: Buffer): void {
    const half = this.limit / 2;
    const room = Math.min(chunk.length, half - this.headSize);
    this.total += chunk.length;
    this.headSize += room;
    if (room > 0) this.head.push(chunk.subarray(0, room));
    if (room < chunk.length) this.tail = Buffer.concat([this.tail, chunk.subarray(room)]).subarray(-half);
  }
}

/**
 * A real pipe. Node's own are sockets, on which a script's `>/dev/stderr` fails.
 * Undefined where no FIFO can be made.
 */
export function openPipe(): { reader: Readable; writeFd: number } | undefined {
  const fifo = openFifo('read');
  if (!fifo) return undefined;
  // A command run as another user reopens it through /dev/stderr; it has no name by then.
  fchmodSync(fifo.writeFd, 0o622);
  return { reader: new Socket({ fd: fifo.readFd, writable: false }), writeFd: fifo.writeFd };
}

/** A real pipe for a command's input. */
export function openInputPipe(): { writer: Writable; readFd: number } | undefined {
  const fifo = openFifo('write');
  return fifo && { writer: new Socket({ fd: fifo.writeFd, readable: false }), readFd: fifo.readFd };
}
