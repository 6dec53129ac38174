// Reads the body of a response, decoded, and tells when it has stalled.
import { createWriteStream, openSync, rmSync } from 'node:fs';
import type { IncomingMessage } from 'node:http';
import type { Readable } from 'node:stream';
import { MIB } from '../../common/bytes.ts';
import { parentOf } from '../../common/paths.ts';
import { errorCode, Failure } from '../../common/problem.ts';

const PROGRESS_BYTES = 1024;

/** Each KiB that arrives puts `stall` off, so that a trickle counts as silence. */
async function decoded(response: IncomingMessage, stall: NodeJS.Timeout): Promise<Readable> {
  const encoding = response.headers['content-encoding']?.toLowerCase() ?? 'identity';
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

/** Saves the body in a new private file. A failure leaves no file. */
export async function saveBody(
  response: IncomingMessage,
  file: string,
  stall: NodeJS.Timeout,
  signal: AbortSignal,
): Promise<void> {
  const { pipeline } = await import('node:stream/promises');
  const body = await decoded(response, stall);
  try {
    // A stream would open the file later, perhaps after a quick failure has tried to remove it.
    const fd = openSync(file, 'wx', 0o600);
    await pipeline(body, createWriteStream(file, { fd }), { signal });
  } catch (error) {
    rmSync(file, { force: true });
    throw errorCode(error) === 'ENOSPC'
      ? new Failure(`there is no room for it in ${parentOf(file)}; set TMPDIR`)
      : error;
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
