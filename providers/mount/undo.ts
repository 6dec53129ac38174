// Taking back a mount, an unmount or a remount. fstab is a file like any other.
import {
  type Attributes,
  childOf,
  Failure,
  FSTAB,
  type FstabEntry,
  type Host,
  type LiveMount,
  leftAlone,
  listedMountPoints,
  type PlanContext,
  type SyncPlan,
  type Undo,
  type UndoCircumstances,
} from '../../src/sdk/index.ts';
import { isBind } from '../shared/mounts/options.ts';
import { otherPathTo } from '../shared/mounts/origins.ts';
import { compare } from './comparison.ts';
import { depthAt, describeMount, filesystemAt, holdsDataInMemory } from './live.ts';
import { remount } from './remounting.ts';
import { mountAnyWay } from './rollback.ts';
import { compareFilesystem } from './same-filesystem.ts';
import { hasTrigger, oweReload, reloadIfOwed, startTrigger, stopTrigger } from './systemd.ts';
import type { Mounted, MountRecord, Remounted, Trigger, Unmounted } from './undo-record.ts';
import { unmount } from './unmounting.ts';

function otherMount(live: LiveMount, host: Host): Failure {
  return leftAlone(live.target, `${describeMount(live, host)} is mounted there now`);
}

function* takeBackMount({ path, depth, entry }: Mounted, { stays }: UndoCircumstances, context: PlanContext): SyncPlan {
  const { host } = context;
  const live = filesystemAt(path, host);
  if (!live || depthAt(path, host) <= depth) return;
  if (depthAt(path, host) > depth + 1 || compareFilesystem(entry, live, host) === false) throw otherMount(live, host);
  if (holdsDataInMemory(live, host) && !otherPathTo(live, host))
    throw leftAlone(path, `what the ${live.type} there holds would be lost`);
  if (stays(FSTAB) && listedMountPoints(host).includes(path))
    throw leftAlone(path, `${FSTAB} lists it, and cannot be put back`);
  yield* unmount(live, entry, context);
}

/** What a mount would hide, and was written there after the run. */
function laterEntryIn(
  { path, hid = [] }: Unmounted,
  { from, to }: UndoCircumstances['period'],
  host: Host,
): string | undefined {
  const { files, mounts } = host;
  const inner = mounts.beneath(path).map(({ target }) => target);
  const added = inner.find((target) => depthAt(target, host) > hid.filter((each) => each === target).length);
  if (added) return added;
  const entriesOf = (directory: string): string[] =>
    files.entry(directory)?.kind === 'directory' ? files.list(directory).map((name) => childOf(directory, name)) : [];
  const isLater = (each: string): boolean => {
    const changedAt = files.entry(each)?.changedAt ?? 0;
    return changedAt > from && changedAt < to;
  };
  return [...[path, ...inner].flatMap(entriesOf), ...inner].find(isLater);
}

function* takeBackUnmount(record: Unmounted, { period }: UndoCircumstances, context: PlanContext): SyncPlan {
  const { path, depth, ways, options, root, lostData } = record;
  const { host } = context;
  const present = filesystemAt(path, host);
  if (present && depthAt(path, host) >= depth) {
    if (ways.some((way) => compareFilesystem(way, present, host) !== false)) return;
    throw otherMount(present, host);
  }
  const later = laterEntryIn(record, period, host);
  if (later) throw leftAlone(path, `to mount it again would hide ${later}`);
  if (ways.length === 0) throw new Failure(`${path} cannot be mounted again: nothing says how it was mounted`);
  yield* mountAnyWay(path, ways, context);
  if (root) yield* restoreRoot(path, root, context);
  const [live, [entry]] = [filesystemAt(path, host), ways];
  // It may have had other flags than its line gave it.
  if (live && entry && live.id >= 0 && live.options.join() !== options.join())
    yield* restoreOptions(live, entry, { options, superOptions: live.superOptions }, context);
  if (lostData) throw new Failure(`${path} is mounted again, but what it held was lost when it was unmounted`);
}

function* restoreRoot(path: string, root: Attributes, { host, notDone }: PlanContext): SyncPlan {
  const { uid, gid, mode } = host.files.entry(path) ?? {};
  if (uid === root.uid && gid === root.gid && mode === root.mode) return;
  if (host.mounts.at(path)?.options.includes('ro'))
    notDone(
      `${path} is read-only, so its owner and mode are not put back`,
      'remount it writable, and set them by hand',
    );
  else yield { unreported: [{ kind: 'attributes', path, ...root }] };
}

function* restoreOptions(
  live: LiveMount,
  previous: FstabEntry,
  before: Pick<LiveMount, 'options' | 'superOptions'>,
  context: PlanContext,
  isReadOnlyAlone = false,
): SyncPlan {
  const own = before.superOptions.filter((option) => !/^(ro|rw|seclabel)$/.test(option));
  const options = [...(isBind(previous) ? ['bind'] : own), ...before.options].join(',');
  const goal = { wanted: { ...previous, options }, previous, inPlace: true, ignoresSiblings: true, isReadOnlyAlone };
  yield* remount(goal, compare(goal, live, context), 'its earlier options', context);
}

function* takeBackRemount(record: Remounted, { stays }: UndoCircumstances, context: PlanContext): SyncPlan {
  const { path, entry, options, superOptions } = record;
  const { host } = context;
  const live = filesystemAt(path, host);
  if (!live) throw leftAlone(path, 'it has been unmounted since');
  if (compareFilesystem(entry, live, host) === false) throw otherMount(live, host);
  if (live.options.join() === options.join() && (isBind(entry) || live.superOptions.join() === superOptions.join()))
    return;
  if (compare({ wanted: entry, previous: entry }, live, context).lacking.length > 0)
    throw leftAlone(path, 'its options have changed since');
  if (stays(FSTAB)) throw leftAlone(path, `${FSTAB} cannot be put back`);
  yield* restoreOptions(live, entry, record, context, options.includes('ro') && superOptions.includes('rw'));
}

function* takeBackTrigger({ did, path }: Trigger, { stays }: UndoCircumstances, { host }: PlanContext): SyncPlan {
  const wasThere = did === 'stop trigger';
  if (hasTrigger(path, host) === wasThere) return;
  const live = filesystemAt(path, host);
  if (live) throw otherMount(live, host);
  if (stays(FSTAB)) throw leftAlone(path, `${FSTAB} cannot be put back`);
  yield* (wasThere ? startTrigger : stopTrigger)(path, host);
}

export const undoMounts: Undo = {
  takeBack(stored, circumstances, context) {
    const record = stored as MountRecord;
    if (record.did === 'mount') return takeBackMount(record, circumstances, context);
    if (record.did === 'unmount') return takeBackUnmount(record, circumstances, context);
    if (record.did === 'remount') return takeBackRemount(record, circumstances, context);
    return takeBackTrigger(record, circumstances, context);
  },

  *finish(restored, { host }) {
    if (!restored.has(host.files.resolve(FSTAB))) return;
    yield { unreported: oweReload(host) };
    yield* reloadIfOwed(host);
  },
};
