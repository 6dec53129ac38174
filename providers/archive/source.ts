// Getting an archive, and judging it by its checksum.
import { createHash } from 'node:crypto';
import {
  Failure,
  type Host,
  MIB,
  Missing,
  nameOf,
  type ReadContext,
  requireMounted,
  shownUrl,
} from '../../src/sdk/index.ts';
import { candidatesFor, isServed, isWebSource } from '../shared/source-paths.ts';
import type { Params } from './schema.ts';

export const ALGORITHMS: Record<number, string> = { 32: 'md5', 40: 'sha1', 64: 'sha256', 96: 'sha384', 128: 'sha512' };

export const shown = (source: string): string => (isWebSource(source) ? shownUrl(source) : source);

export const noSuchSource = (source: string): Missing =>
  new Missing(`the source ${shown(source)} is no file that exists`);

export function localFileOf(source: string, context: ReadContext): string | undefined {
  const { files } = context.host;
  const [candidate] = candidatesFor(source, context);
  const real = candidate && files.resolve(candidate);
  return real && files.entry(real)?.kind === 'file' ? real : undefined;
}

export function requireLocalFile(source: string, context: ReadContext): string {
  for (const path of candidatesFor(source, context)) requireMounted(context.host.files.resolve(path), context);
  const file = localFileOf(source, context);
  if (!file) throw noSuchSource(source);
  return file;
}

export const isRemote = (source: string, context: ReadContext): boolean =>
  isWebSource(source) || isServed(source, context);

/** The real path of a file with the source's content. Give it to `release` afterwards. */
export async function obtain(
  source: string,
  { username, password = '' }: Params,
  context: ReadContext,
  { destination, sum }: { destination?: string; sum?: string } = {},
): Promise<string> {
  const { host } = context;
  if (!isRemote(source, context)) return requireLocalFile(source, context);
  if (!isWebSource(source)) {
    const served = await host.web.fileServer?.describe({ source, followLinks: true });
    if (served?.kind !== 'file') throw noSuchSource(source);
    return host.web.download(served, destination ?? '/');
  }
  const url = new URL(source);
  if (username) Object.assign(url, { username: encodeURIComponent(username), password: encodeURIComponent(password) });
  const hasChecksum = (file: string): boolean | undefined => (sum ? sumLike(sum, file, host) === sum : undefined);
  const { status, file } = await host.web.fetch({ method: 'GET', url: url.href, destination, hasChecksum });
  if (!file) throw new Missing(`cannot fetch ${shown(source)}: the server answered with status ${status}`);
  return file;
}

export function release(file: string, { web }: Host): void {
  if (web.isDownload(file)) web.release(file);
}

export const sumLike = (sum: string, file: string, { files }: Host): string =>
  files.digest(file, ALGORITHMS[sum.length] ?? 'sha256');

/** Undefined if none is declared. Of a list of checksums, the one beside the source's name counts. */
export async function wantedSum(params: Params, context: ReadContext): Promise<string | undefined> {
  const { checksum, checksum_url: url, checksum_type: type, source = '' } = params;
  if (checksum !== undefined || url === undefined) return checksum;
  const file = await obtain(url, params, context);
  try {
    const lines = context.host.files.read({ file }, MIB).toString().split('\n');
    const named = lines.filter((line) => line.split(/[\s*()/]+/).includes(nameOf(source.replace(/\?.*/, ''))));
    const sums = [...named, ...lines].join('\n').match(/\b[0-9a-f]{32,128}\b/gi) ?? [];
    const sum = sums.find(({ length }) => ALGORITHMS[length] && (!type || ALGORITHMS[length] === type));
    if (!sum) throw new Failure(`${shown(url)} holds no ${type ? `${type} ` : ''}checksum`);
    return sum.toLowerCase();
  } finally {
    release(file, context.host);
  }
}

/** Ties a kept archive to the declaration that it was accepted for, without storing a URL's password. */
export function sealOf(
  file: string,
  { source, checksum, checksum_url, checksum_verify }: Params,
  { files }: Host,
): string {
  const facts = [source, checksum, checksum_url, checksum_verify, files.digest(file, 'sha256')];
  return createHash('sha256').update(JSON.stringify(facts)).digest('base64');
}
