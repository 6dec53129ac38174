// Rule 2: nothing undeclared changes.
import { changedAccounts } from './accounts.mjs';
import { enforced, ofType } from './catalog.mjs';
import { keepsOtherLines } from './lines.mjs';
import { keysOf, leavesIn } from './scope.mjs';
import { describeChange, describeMount, differences, isWithin, touched } from './snapshot.mjs';

const SET_ID = 0o6000;

function faultOf({ from, to }, leaves) {
  const allows = (what) => leaves.some((leave) => leave[what]);
  const mayEdit = allows('lines') || allows('purges');
  if (!from && !allows('makes') && !(to.kind === 'file' && allows('lines'))) return 'an undeclared entry was made';
  if (from && from.kind !== to?.kind) return allows('entry') ? undefined : 'an undeclared entry was removed';
  if (
    to.kind === 'file' &&
    mayEdit &&
    !allows('entry') &&
    !leaves.some(({ makes, lines }) => !from && makes && !lines)
  ) {
    if (!keepsOtherLines(from?.content ?? '', to.content, leaves)) return 'an undeclared line changed';
  } else if (from && from.content !== to.content && !allows('entry')) return 'undeclared content changed';
  if (!from) return undefined;
  // What one resource removes and another makes is a new entry.
  if (leaves.some(({ entry, resource }) => entry && resource?.parameters.ensure === 'absent')) return undefined;
  if (from.kind !== 'link' && leaves.some(({ entry, resource }) => entry && resource?.parameters.ensure === 'link'))
    return undefined;
  // A home that is moved or made anew brings its own owners and modes.
  if (leaves.some(({ byCommand, entry }) => byCommand && entry)) return undefined;
  if (from.kind === 'directory' && allows('isMountPoint') && to.uid === 0 && to.mode === 0o755) return undefined;
  const changedHands = from.uid !== to.uid || from.gid !== to.gid;
  if (changedHands && !allows('owner')) return 'an undeclared owner changed';
  if (allows('mode') || (allows('tightens') && (to.mode & ~from.mode & 0o7333) === 0)) return undefined;
  if (changedHands && to.kind === 'file')
    return to.mode === (from.mode & ~SET_ID) ? undefined : 'a file kept setuid under a new owner';
  return from.mode === to.mode ? undefined : 'an undeclared mode changed';
}

function changedEntries(resources, before, after) {
  const leaves = leavesIn(resources, before, after);
  // Hard links have one owner and one mode.
  const namesOf = ({ key, from, to }) =>
    from?.kind === 'file' && from.inode === to?.inode
      ? [...before.entries].flatMap(([other, { inode }]) =>
          inode === from.inode && other.split('/')[0] === key.split('/')[0] ? other : [],
        )
      : [key];
  const leavesFor = (change) => leaves.filter(({ covers }) => namesOf(change).some(covers));
  const changes = differences(before, after).filter(({ from, to }) => from ?? to);
  const isUnexplained = (change) =>
    change.from.kind !== 'directory' &&
    !changes.some(({ key }) => key === change.key) &&
    leavesFor(change).length === 0;
  return [
    ...changes.map((change) => [faultOf(change, leavesFor(change)), describeChange(change)]).filter(([fault]) => fault),
    ...touched(before, after)
      .filter(isUnexplained)
      .map((change) => ['an undeclared entry was touched', describeChange(change)]),
  ];
}

function changedMounts(resources, before, after) {
  const declared = ofType(resources, 'mount').map((mount) => ({
    ...mount,
    points: keysOf(mount.title, [before, after], 'followed'),
  }));
  const isAt = ({ points }, { point }) => points.includes(point);
  // An rbind brings copies of its source's submounts, and takes them away again.
  const isCopy = (mount, { mounts }) => mounts.some((other) => other !== mount && other.device === mount.device);
  const isDeclared = (mount, snapshot) =>
    declared.some(
      (each) =>
        isAt(each, mount) || (each.points.some((point) => isWithin(mount.point, point)) && isCopy(mount, snapshot)),
    );
  // A filesystem's own options hold for all its mounts.
  const remounted = after.mounts
    .filter((mount) => declared.some((each) => isAt(each, mount)))
    .map(({ device }) => device);
  const described = (mount) => describeMount(remounted.includes(mount.device) ? { ...mount, options: '' } : mount);
  const onlyIn = (first, second) =>
    first.mounts.filter(
      (mount) => !isDeclared(mount, first) && !second.mounts.map(described).includes(described(mount)),
    );
  const isRetired = (mount) =>
    declared.some(
      (each) =>
        /absent|unmounted/.test(each.parameters.ensure) && each.points.some((point) => isWithin(mount.point, point)),
    );
  const lost = before.mounts.filter(
    ({ type, device }) =>
      type === 'tmpfs' &&
      !after.mounts.some((mount) => mount.device === device) &&
      !before.mounts.some((mount) => mount.device === device && isRetired(mount)) &&
      [...after.entries].some(([key, { kind }]) => kind === 'file' && isWithin(key, `${device}/`)),
  );
  return [
    ...[...onlyIn(before, after), ...onlyIn(after, before)].map((mount) => [
      'an undeclared mount changed',
      describeMount(mount),
    ]),
    ...lost.map((mount) => ['a tmpfs was discarded with its files', describeMount(mount)]),
  ];
}

export function undeclaredChanges(resources, before, after) {
  return [
    changedEntries(resources, before, after),
    ...[changedMounts, changedAccounts].map((check) => check(enforced(resources), before, after)),
  ].flat();
}
