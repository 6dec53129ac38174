// Asking a web server for a source, and checking what it sends.
import { errorCode, Failure, type Host, Missing, shownUrl, type WebResponse } from '../../../src/sdk/index.ts';
import type { Params } from './schema.ts';

const DIGEST_LENGTHS = { md5: 32, sha1: 40, sha224: 56, sha256: 64, sha384: 96, sha512: 128 };
const NOT_THERE = [404, 410];

interface Digest {
  algorithm: string;
  hex: string;
}

/** By these a server says that its content is the same as last time. */
export interface Version {
  etag?: string;
  modified?: string;
  length?: string;
}

/** The content is in `file` if it had to be fetched. */
export interface Fetched {
  file?: string;
  version?: Version;
}

/** Undefined if there is none; null if it is not a digest of the type that `checksum` names. */
export function declaredDigest({ checksum, checksum_value: value }: Params): Digest | undefined | null {
  if (value === undefined || /^([mc]time|none)$/.test(String(checksum))) return undefined;
  const hex = String(value)
    .trim()
    .toLowerCase()
    .replace(/^\{\w+\}/, '');
  const [algorithm] = Object.entries(DIGEST_LENGTHS).find(([, length]) => length === hex.length) ?? [];
  const isOfType = checksum === undefined || checksum === 'etag' || checksum === algorithm;
  return algorithm && isOfType && /^[0-9a-f]+$/.test(hex) ? { algorithm, hex } : null;
}

function announcedDigest({ headers }: Pick<WebResponse, 'headers'>): Digest | undefined {
  // Content-MD5 is that of the encoded bytes.
  const given = headers['content-encoding'] ? undefined : headers['content-md5'];
  const md5 = given && Buffer.from(String(given), 'base64').toString('hex');
  return (['sha256', 'sha1', 'md5'] as const)
    .map((algorithm) => ({ algorithm, hex: String(headers[`x-checksum-${algorithm}`] ?? md5).toLowerCase() }))
    .find(({ algorithm, hex }) => hex.length === DIGEST_LENGTHS[algorithm]);
}

/** An ETag may only look like a digest, so this can show that a file is right, but never that it is wrong. */
function digestInEtag({ headers: { etag = '' } }: WebResponse): Digest | undefined {
  return declaredDigest({ checksum_value: etag.replaceAll('"', '') }) ?? undefined;
}

function versionOf({ headers }: WebResponse): Version | undefined {
  const { etag, 'last-modified': modified, 'content-length': length } = headers;
  return (etag ?? modified) ? { etag, modified, length } : undefined;
}

function isSameVersion(known: Version, now: Version | undefined): boolean {
  const sameLength = !known.length || !now?.length || known.length === now.length;
  return known.etag === now?.etag && known.modified === now?.modified && sameLength;
}

/** Undefined if the server has no such file. */
export async function download(
  url: string,
  destination: string | undefined,
  host: Host,
  declared?: Digest,
  known?: Version,
): Promise<Fetched | undefined> {
  const conditions = known?.etag
    ? { 'if-none-match': known.etag }
    : known?.modified && { 'if-modified-since': known.modified };
  const response = await host.web.fetch({
    method: 'GET',
    url,
    headers: conditions || {},
    destination,
    hasChecksum(file, headers) {
      const digest = declared ?? announcedDigest({ headers });
      return digest && host.files.digest(file, digest.algorithm) === digest.hex;
    },
  });
  const { status, file } = response;
  if (status === 304 && known) return {};
  if (NOT_THERE.includes(status)) return undefined;
  if (file === undefined) throw new Missing(`cannot fetch ${shownUrl(url)}: the server answered with status ${status}`);
  const expected = declared ?? announcedDigest(response);
  const actual = expected && host.files.digest(file, expected.algorithm);
  if (actual === expected?.hex) return { file, version: versionOf(response) };
  host.web.release(file);
  throw new Failure(
    `${shownUrl(url)} has the ${expected?.algorithm} checksum ${actual}, but ${declared ? "'checksum_value' is" : 'the server announced'} ${expected?.hex}`,
  );
}

/** Some servers refuse HEAD, or hang up on it. */
async function headOf(url: string, { web }: Host): Promise<WebResponse | undefined> {
  const head = await web.fetch({ method: 'HEAD', url }).catch((error) => {
    if (errorCode(error) !== 'ECONNRESET') throw error;
  });
  return head?.status === 200 ? head : undefined;
}

/** What tells the server's present content from another. Undefined if it has no such file. */
export async function webStampOf(
  url: string,
  destination: string | undefined,
  host: Host,
): Promise<string | undefined> {
  const head = await headOf(url, host);
  const announced = head && (announcedDigest(head) ?? versionOf(head));
  if (announced) return JSON.stringify(announced);
  const file = (await download(url, destination, host))?.file;
  try {
    return file && host.files.digest(file, 'sha256');
  } finally {
    if (file) host.web.release(file);
  }
}

/** `current` is the file that is there now, and `known` the version that it was fetched as. */
export async function fetchIfChanged(
  url: string,
  destination: string,
  host: Host,
  current?: string,
  known?: Version,
  { checksum }: Pick<Params, 'checksum'> = {},
): Promise<Fetched | undefined> {
  const head = await headOf(url, host);
  if (!head) return download(url, destination, host, undefined, known);
  const digest = announcedDigest(head);
  const proofs = [digest, checksum === 'etag' ? digestInEtag(head) : undefined];
  if (current && proofs.some((each) => each && host.files.digest(current, each.algorithm) === each.hex)) return {};
  if (!digest && known && isSameVersion(known, versionOf(head))) return {};
  // Versions go by whole seconds. Fetched within its second, this one could not be told from the next.
  if (Math.abs(Date.parse(head.headers.date ?? '') - Date.parse(head.headers['last-modified'] ?? '')) < 1000)
    await host.web.wait(1000);
  const fetched = await download(url, destination, host);
  // A server that compresses only its answer to GET gives that another ETag, and the next run asks with HEAD.
  return fetched && { ...fetched, version: versionOf(head) ?? fetched.version };
}
