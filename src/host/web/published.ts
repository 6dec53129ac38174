// A body that is labelled `Content-Encoding: gzip` may have been compressed for the way, or be a .gz file as it is.
import { createReadStream, createWriteStream } from 'node:fs';
import type { IncomingHttpHeaders } from 'node:http';
import { openPrivate } from './body.ts';

const GZIP_NAME = /\.(gz|tgz|svgz)$/i;
const GZIP_TYPE = /^application\/(x-)?(gzip|gunzip|tgz|gtar-compressed|compressed-tar)\b/i;
const GZIP_MAGIC = Buffer.of(0x1f, 0x8b);

export function isLabelledGzip(headers: IncomingHttpHeaders): boolean {
  return /^(x-)?gzip$/i.test(headers['content-encoding'] ?? '');
}

/** Whether such a body is the published file: one of its `names` or its type says gzip, and it is compressed only once. */
export async function seemsPublished(file: string, names: string[], headers: IncomingHttpHeaders): Promise<boolean> {
  if (!names.some((name) => GZIP_NAME.test(name)) && !GZIP_TYPE.test(headers['content-type'] ?? '')) return false;
  const [{ pipeline }, { createGunzip }] = [await import('node:stream'), await import('node:zlib')];
  // The loop gets any error.
  for await (const start of pipeline(createReadStream(file), createGunzip(), () => {}))
    return !GZIP_MAGIC.equals(start.subarray(0, GZIP_MAGIC.length));
  return true;
}

export async function gunzip(from: string, to: string, signal: AbortSignal): Promise<void> {
  const [{ pipeline }, { createUnzip }] = [await import('node:stream/promises'), await import('node:zlib')];
  await pipeline(createReadStream(from), createUnzip(), createWriteStream(to, { fd: openPrivate(to) }), { signal });
}
