// Turns the server's metadata into a tree. Whatever is odd about a listing refuses the whole of it, since a purge
// takes what it lacks, and its names become paths on this host.
import { isMapping, type Mapping } from '../../common/collections.ts';
import { Failure } from '../../common/problem.ts';
import type { ServedEntry } from '../../host/web/file-server.ts';

const DIGEST = /^\{(md5|sha1|sha224|sha256|sha384|sha512)\}([\da-f]{32,128})$/;

/** An entry without the means to fetch it. */
export type Described = Omit<ServedEntry, 'saveAs'>;
type Fetcher = (entry: Described, metadata: Mapping) => ServedEntry['saveAs'];

export function treeOf(listing: unknown, source: string, fetcher: Fetcher): ServedEntry {
  const refusal = (reason: string): Failure =>
    new Failure(`the server's listing of ${source} cannot be used: ${reason}`);
  if (!Array.isArray(listing) || !listing.every(isMapping)) throw refusal('it is cut short, or is no list of files');
  const entries = new Map<string, ServedEntry>();
  for (const metadata of listing) {
    const path = metadata.relative_path;
    const isInside = typeof path === 'string' && !/\p{Surrogate}/u.test(path) && path.split('/').every(isName);
    if (path !== '.' && !isInside) throw refusal(`the path ${JSON.stringify(path)} does not stay inside it`);
    const relative = path === '.' ? '' : `/${path}`;
    const entry = describedBy(metadata, source + relative);
    if (typeof entry === 'string') throw refusal(`${path} ${entry}`);
    if (entries.has(relative)) throw refusal(`it has ${path} twice`);
    entries.set(relative, { ...entry, saveAs: fetcher(entry, metadata) });
  }
  const root = entries.get('');
  if (!root) throw refusal('it lacks its own top');
  for (const [relative, entry] of entries) {
    if (entry === root) continue;
    const cut = relative.lastIndexOf('/');
    const parent = entries.get(relative.slice(0, cut));
    if (parent?.kind !== 'directory') throw refusal(`${relative.slice(1)} is in no directory of it`);
    parent.children.set(relative.slice(cut + 1), entry);
  }
  return root;
}

function isName(name: string): boolean {
  return name !== '' && name !== '.' && name !== '..' && !name.includes('\0');
}

/** The entry that the metadata describes, or what is wrong with the metadata. */
function describedBy(
  { type: kind, owner, group, mode, checksum, destination }: Mapping,
  source: string,
): Described | string {
  if (kind !== 'file' && kind !== 'directory' && kind !== 'link') return 'is not a file, a directory or a link';
  const [uid = 0, gid = 0, bits = 0o644] = [owner, group, mode].map((value) =>
    typeof value === 'number' && Number.isInteger(value) && value >= 0 ? value : undefined,
  );
  const entry: Described = { kind, source, uid, gid, mode: bits & 0o7777, children: new Map() };
  if (kind === 'directory') return entry;
  if (kind === 'link')
    return typeof destination === 'string' && /^[^\0]+$/.test(destination)
      ? { ...entry, target: destination }
      : 'is a link to nothing';
  const [, algorithm, hex] = DIGEST.exec(isMapping(checksum) ? String(checksum.value) : '') ?? [];
  return algorithm && hex ? { ...entry, digest: { algorithm, hex } } : 'has no checksum';
}
