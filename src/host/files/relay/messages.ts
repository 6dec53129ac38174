// What the agent and its relay process say to each other: a length, then a serialised value.

import { readSync, writeSync } from 'node:fs';
import { deserialize, serialize } from 'node:v8';
import { errorCode } from '../../../common/problem.ts';
import type { Identity } from '../../accounts/identity.ts';
import type { SystemCalls } from '../system-calls.ts';

export interface Request {
  call: keyof SystemCalls;
  args: unknown[];
  as: Identity | undefined;
}

export interface Reply {
  result?: unknown;
  error?: { message: string; code: string | undefined; errno: number | undefined };
}

const LENGTH_BYTES = 4;

/** Throws EPIPE if the other side has gone. `wait` is called whenever a non-blocking pipe is not ready. */
function transfer(size: number, move: (done: number) => number, wait?: () => void): void {
  for (let done = 0; done < size; ) {
    try {
      const count = move(done);
      if (count === 0) throw Object.assign(new Error('the pipe was closed'), { code: 'EPIPE' });
      done += count;
    } catch (error) {
      if (errorCode(error) !== 'EAGAIN') throw error;
      wait?.();
    }
  }
}

export function sendMessage(fd: number, message: Request | Reply, wait?: () => void): void {
  const body = serialize(message);
  const bytes = Buffer.concat([Buffer.alloc(LENGTH_BYTES), body]);
  bytes.writeUInt32BE(body.length);
  transfer(bytes.length, (done) => writeSync(fd, bytes, done), wait);
}

export function receiveMessage<Message extends Request | Reply>(fd: number, wait?: () => void): Message {
  const take = (size: number): Buffer => {
    const bytes = Buffer.allocUnsafe(size);
    transfer(size, (done) => readSync(fd, bytes, done, size - done, null), wait);
    return bytes;
  };
  return deserialize(take(take(LENGTH_BYTES).readUInt32BE())) as Message;
}
