// What a new user or group has come to own. To search every disk would take too long, so these are the likely places.
import { append, childOf, type Entry, type Host, isRemote, rebased, unlessFailing } from '../../../src/sdk/index.ts';
import type { IdKind } from '../former-ids.ts';
import { skeletonsOf } from '../user/home.ts';
import { entriesIn, firstEntryIn } from '../walk.ts';
import type { Undoing } from './circumstances.ts';
import { laterFileInPlaces } from './run-places.ts';

const PLACES = ['/home', '/srv', '/opt', '/tmp', '/var', '/var/lib', '/var/log', '/var/tmp', '/var/spool/cron'];
const MOST = 10_000;

/** By `uid N` and `gid N`, the entries in the first two levels of each place. */
function listOwners(host: Host): Map<string, string[]> {
  const owned = new Map<string, string[]>();
  for (const place of PLACES)
    unlessFailing(() => {
      const top = host.files.resolve(place);
      const mount = host.mounts.holding(top);
      if (mount && (mount.type === 'autofs' || isRemote(mount.type))) return;
      for (const { path, entry } of entriesIn(top, host, { most: MOST, depth: 2 }))
        for (const kind of ['uid', 'gid'] as const) append(owned, `${kind} ${entry[kind]}`, path);
    });
  return owned;
}

interface Search {
  /** When the user or group was made. */
  since: number;
  /** A further tree to look in. */
  also?: string;
  ignores?(path: string): boolean;
}

export function laterFileOf(kind: IdKind, id: number, search: Search, undoing: Undoing): string | undefined {
  const { host, catalog, circumstances } = undoing;
  const { since, also, ignores } = search;
  const kept = circumstances.unrestored.find((path) => unlessFailing(() => host.files.entry(path))?.[kind] === id);
  if (kept) return kept;
  const isLater = (entry: Entry, path: string): boolean =>
    entry[kind] === id && entry.changedAt > since && entry.changedAt < circumstances.period.to && !ignores?.(path);
  const owned = catalog.once('owners in likely places', () => listOwners(host)).get(`${kind} ${id}`) ?? [];
  for (const top of [...(also ? [also] : []), ...owned].filter((path) => !ignores?.(path))) {
    const later = firstEntryIn(top, isLater, host, { most: MOST });
    if (later) return later;
  }
  return laterFileInPlaces(kind, id, isLater, undoing);
}

/** The first thing in a new home that is no copy from the skeleton. */
export function laterEntryInHome(home: string, host: Host): string | undefined {
  const { files, mounts } = host;
  const skeletons = skeletonsOf(host).map((each) => files.resolve(each));
  const isCopy = (entry: Entry, path: string, skeleton: string): boolean => {
    const source = rebased(path, home, skeleton);
    if (unlessFailing(() => files.entry(source))?.kind !== entry.kind) return false;
    if (entry.kind === 'file') return files.holds(path, entry, { file: source });
    // useradd points a link into the skeleton at the home instead.
    const target = (link: string, tree: string): string => files.linkTarget(link).replace(childOf(tree, ''), '');
    return entry.kind !== 'link' || target(path, home) === target(source, skeleton);
  };
  const isLater = (entry: Entry, path: string): boolean =>
    path === home ? entry.kind !== 'directory' : !skeletons.some((skeleton) => isCopy(entry, path, skeleton));
  return mounts.within(home)[0]?.target ?? firstEntryIn(home, isLater, host);
}
