// Who owns what in the directories and filesystems that the run worked on, even once they are unmounted.
import {
  append,
  type Entry,
  type Host,
  isRemote,
  isWithin,
  parentOf,
  type ReadContext,
  type UndoCircumstances,
  unlessFailing,
} from '../../../src/sdk/index.ts';
import type { IdKind } from '../former-ids.ts';
import { entriesIn } from '../walk.ts';
import type { Undoing } from './circumstances.ts';

const MOST_IN_TREE = 100_000;

interface Owned {
  path: string;
  entry: Entry;
  /** The undo has had to leave it. */
  isKept?: boolean;
}

/** By `uid N` and `gid N`. */
type Owners = Map<string, Owned[]>;

function add(owners: Owners, owned: Owned): void {
  for (const kind of ['uid', 'gid'] as const) append(owners, `${kind} ${owned.entry[kind]}`, owned);
}

function ownersIn(places: ReadonlySet<string>, within: string, host: Host): Owners {
  const { mounts } = host;
  const owners: Owners = new Map();
  for (const top of places) {
    const [mount, parent] = [mounts.at(top), parentOf(top)];
    const isCovered = !mount && places.has(parent) && !mounts.at(parent);
    // A server that is down would hold up its own unmounting.
    if (isCovered || !isWithin(top, within) || (mount && (mount.type === 'autofs' || isRemote(mount.type)))) continue;
    unlessFailing(() => {
      for (const owned of entriesIn(top, host, { most: MOST_IN_TREE })) add(owners, owned);
    });
  }
  return owners;
}

function notedMounts({ catalog }: ReadContext): { point: string; id: unknown; owners: Owners }[] {
  return catalog.once('owners on unmounted filesystems', () => []);
}

export function noteOwnersOn(
  point: string,
  { places, unrestored }: Pick<UndoCircumstances, 'places' | 'unrestored'>,
  context: ReadContext,
): void {
  const { host } = context;
  const mount = host.mounts.at(point);
  if (!mount) return;
  const owners = ownersIn(places, point, host);
  for (const path of unrestored.filter((each) => isWithin(each, point))) {
    const entry = unlessFailing(() => host.files.entry(path));
    if (entry) add(owners, { path, entry, isKept: true });
  }
  notedMounts(context).push({ point, id: mount.id, owners });
}

export function laterFileInPlaces(
  kind: IdKind,
  id: number,
  isLater: (entry: Entry, path: string) => boolean,
  undoing: Undoing,
): string | undefined {
  const { host, catalog, circumstances } = undoing;
  const key = `${kind} ${id}`;
  const hidden = notedMounts(undoing)
    .flatMap((noted) => (host.mounts.at(noted.point)?.id === noted.id ? [] : (noted.owners.get(key) ?? [])))
    .find(({ path, entry, isKept }) => isKept || isLater(entry, path));
  if (hidden) return hidden.path;
  const listed = catalog.once('owners in places of the run', () => ownersIn(circumstances.places, '/', host));
  // The undo may have taken it back since it was listed.
  return listed.get(key)?.find(({ path }) => {
    const entry = unlessFailing(() => host.files.entry(path));
    return entry && isLater(entry, path);
  })?.path;
}
