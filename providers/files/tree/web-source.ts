// Sources on a web server. A download is checked in a private file before the managed one is touched.
import { createHash } from 'node:crypto';
import {
  errorCode,
  Failure,
  type Host,
  isMapping,
  Missing,
  type Plan,
  type PlanContext,
  type Resource,
  shownUrl,
  type WebResponse,
} from '../../../src/sdk/index.ts';
import { isServed, isWebSource } from '../../shared/source-paths.ts';
import { planFile } from './plan.ts';
import type { Params } from './schema.ts';
import { existingSources, noSourceAmong } from './source.ts';

const DIGEST_LENGTHS = { md5: 32, sha1: 40, sha224: 56, sha256: 64, sha384: 96, sha512: 128 };
const NOT_THERE = [404, 410];

interface Digest {
  algorithm: string;
  hex: string;
}

/** By these a server says that its content is the same as last time. */
interface Version {
  etag?: string;
  modified?: string;
  length?: string;
}

/** The content is in `file` if it had to be fetched. */
interface Fetched {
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
  return algorithm && (checksum ?? algorithm) === algorithm && /^[0-9a-f]+$/.test(hex) ? { algorithm, hex } : null;
}

function announcedDigest({ headers }: Pick<WebResponse, 'headers'>): Digest | undefined {
  // Content-MD5 is that of the encoded bytes.
  const given = headers['content-encoding'] ? undefined : headers['content-md5'];
  const md5 = given && Buffer.from(String(given), 'base64').toString('hex');
  return (['sha256', 'sha1', 'md5'] as const)
    .map((algorithm) => ({ algorithm, hex: String(headers[`x-checksum-${algorithm}`] ?? md5).toLowerCase() }))
    .find(({ algorithm, hex }) => hex.length === DIGEST_LENGTHS[algorithm]);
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
async function download(
  url: string,
  destination: string,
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

/** `current` is the file that is there now, and `known` the version that it was fetched as. */
async function fetchIfChanged(
  url: string,
  destination: string,
  host: Host,
  current?: string,
  known?: Version,
): Promise<Fetched | undefined> {
  // Some servers refuse HEAD, or hang up on it.
  const head = await host.web.fetch({ method: 'HEAD', url }).catch((error) => {
    if (errorCode(error) !== 'ECONNRESET') throw error;
  });
  if (head?.status !== 200) return download(url, destination, host, undefined, known);
  const digest = announcedDigest(head);
  if (current && digest && host.files.digest(current, digest.algorithm) === digest.hex) return {};
  if (!digest && known && isSameVersion(known, versionOf(head))) return {};
  // Versions go by whole seconds. Fetched within its second, this one could not be told from the next.
  if (Math.abs(Date.parse(head.headers.date ?? '') - Date.parse(head.headers['last-modified'] ?? '')) < 1000)
    await host.web.wait(1000);
  const fetched = await download(url, destination, host);
  // A server that compresses only its answer to GET gives that another ETag, and the next run asks with HEAD.
  return fetched && { ...fetched, version: versionOf(head) ?? fetched.version };
}

/** The whole content, for what is only a part of a file. Undefined if the server has no such file. */
export function readWebSource(
  url: string,
  destination: string,
  { catalog, host }: PlanContext,
): Promise<Buffer | undefined> {
  // The final look must see the same content, and need no network.
  return catalog.once(`content of ${url}`, () => downloadWhole(url, destination, host));
}

async function downloadWhole(url: string, destination: string, host: Host): Promise<Buffer | undefined> {
  const file = (await download(url, destination, host))?.file;
  try {
    return file === undefined ? undefined : host.files.read({ file });
  } finally {
    if (file) host.web.release(file);
  }
}

function stampOf(path: string, { files }: Host): string {
  const entry = files.entry(path);
  return `${entry?.inode} ${entry?.size} ${entry?.modifiedAt}`;
}

/** Like `planFile`, for sources of which some are on the web. */
export async function* planWebFile(resource: Resource, params: Params, context: PlanContext): Plan {
  const { host } = context;
  const { files } = host;
  const { source: sources = [], ensure, links } = params;
  const path = links === 'follow' ? files.resolve(resource.name) : files.locate(resource.name);
  const kind = ensure === 'absent' ? undefined : files.entry(path)?.kind;
  if (ensure === 'absent' || (kind && params.replace === false))
    return yield* planFile(resource, { ...params, source: undefined }, context);
  const current = kind === 'file' ? path : undefined;
  // The final look does not ask the server again about a file that is as this run left it.
  const left = context.catalog.once('files from the web', () => new Map<Resource, string>());
  if (current && left.get(resource) === stampOf(current, host))
    return yield* planFile(resource, { ...params, source: undefined, ensure: 'file' }, context);
  const declared = declaredDigest(params) ?? undefined;
  const isDeclared = current && declared && files.digest(current, declared.algorithm) === declared.hex;

  for (const source of sources) {
    if (!isWebSource(source)) {
      const found = isServed(source, context)
        ? await host.web.fileServer?.describe({ source, followLinks: links === 'follow' })
        : existingSources([source], context, { follow: links === 'follow' })[0];
      if (!found) continue;
      return yield* planFile(resource, { ...params, source: [source] }, context);
    }
    const key = `download ${path}`;
    // The digest ties a version to this URL and to the bytes that are there, without keeping a password that the URL may hold.
    const sealOf = (file: string): string =>
      createHash('sha256')
        .update(source + files.digest(file, 'sha256'))
        .digest('base64');
    const record = declared ? undefined : host.recall(key);
    const known = current && isMapping(record) && record.seal === sealOf(current) ? (record as Version) : undefined;
    const fetched: Fetched | undefined = isDeclared
      ? {}
      : await (declared ? download(source, path, host, declared) : fetchIfChanged(source, path, host, current, known));
    if (!fetched) continue;
    const { file, version } = fetched;
    try {
      const content = file === undefined ? undefined : { file };
      // Unless the file is known to have drifted, it is the server's that has changed.
      const partsChangedAt = declared || (record && !known) ? undefined : Date.now();
      const seal = file && !declared ? sealOf(file) : undefined;
      yield* planFile(resource, { ...params, source: undefined, ensure: 'file', content, partsChangedAt }, context);
      left.set(resource, stampOf(path, host));
      if (seal) yield { unreported: [{ kind: 'remember', key, value: version && { ...version, seal } }] };
      return;
    } finally {
      if (file) host.web.release(file);
    }
  }
  throw noSourceAmong(sources, context);
}
