// Reads the body of a response, decoded, and tells when it has stalled.
import { createWriteStream, openSync, rmSync, truncateSync } from 'node:fs';
import type { IncomingMessage } from 'node:http';
import type { Readable } from 'node:stream';
import { activityListener } from '../../common/activity.ts';
import { MIB } from '../../common/bytes.ts';
import { parentOf } from '../../common/paths.ts';
import { errorCode, Failure } from '../../common/problem.ts';
import { isNameless } from '../files/nameless.ts';

const PROGRESS_BYTES = 1024;

/** Each KiB that arrives puts `stall` off, so that a trickle counts as silence. */
async function decoded(response: IncomingMessage, stall: NodeJS.Timeout, asSent = false): Promise<Readable> {
  const encoding = (!asSent && response.headers['content-encoding']?.toLowerCase()) || 'identity';
  if (!/^(identity|(x-)?gzip|deflate)$/.test(encoding))
    throw new Failure(`its encoding, ${encoding}, is not supported`);
  const { PassThrough, pipeline } = await import('node:stream');
  const decoder = encoding === 'identity' ? new PassThrough() : (await import('node:zlib')).createUnzip();
  // Whoever reads from the decoder gets the error.
  const body = pipeline(response, decoder, () => {});
  let sinceProgress = 0;
  response.on('data', ({ length }: Buffer) => {
    sinceProgress += length;
    if (sinceProgress >= PROGRESS_BYTES) stall.refresh();
    sinceProgress %= PROGRESS_BYTES;
  });
  return body;
}

function tellProgress(response: IncomingMessage): void {
  const tell = activityListener();
  if (!tell) return;
  const inMib = (bytes: number): string => (bytes / MIB).toFixed(1);
  const size = Number(response.headers['content-length']);
  let received = 0;
  response.on('data', ({ length }: Buffer) => {
    received += length;
    tell(`downloaded ${inMib(received)}${size ? ` of ${inMib(size)}` : ''} MiB`);
  });
}

/** Opens a download's file, empty. A stream would open it later, perhaps after a quick failure has tried to remove it. */
export function openPrivate(file: string): number {
  return openSync(file, isNameless(file) ? 'w' : 'wx', 0o600);
}

/** Leaves the path free for `openPrivate`. */
export function discardBody(file: string): void {
  if (isNameless(file)) truncateSync(file);
  else rmSync(file, { force: true });
}

/** Says where room is short, if that is the error. */
export function explainedIfFull(error: unknown, file: string): unknown {
  if (errorCode(error) !== 'ENOSPC') return error;
  return new Failure(
    `there is no room for it ${isNameless(file) ? 'beside its destination' : `in ${parentOf(file)}; set TMPDIR`}`,
  );
}

/** Saves the body in a private file, decoded unless it is wanted `asSent`. A failure leaves nothing. */
export async function saveBody(
  response: IncomingMessage,
  file: string,
  stall: NodeJS.Timeout,
  signal: AbortSignal,
  asSent = false,
): Promise<void> {
  const { pipeline } = await import('node:stream/promises');
  const body = await decoded(response, stall, asSent);
  tellProgress(response);
  try {
    await pipeline(body, createWriteStream(file, { fd: openPrivate(file) }), { signal });
  } catch (error) {
    discardBody(file);
    throw explainedIfFull(error, file);
  }
}

export async function readBody(response: IncomingMessage, limit: number, stall: NodeJS.Timeout): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of await decoded(response, stall)) {
    length += chunk.length;
    if (length > limit) throw new Failure(`its answer is larger than ${limit / MIB} MiB`);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}
