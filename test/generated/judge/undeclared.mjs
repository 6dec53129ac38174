// Rule 2: nothing undeclared changes.
import { UNDECLARED } from '../names.mjs';
import { enforced, ofType, purgesAll } from './catalog.mjs';
import { keysOf, leavesIn } from './scope.mjs';
import { describeMount, differences, isWithin } from './snapshot.mjs';

const SET_ID = 0o6000;

function faultOf({ from, to }, leaves) {
  const allows = (what) => leaves.some((leave) => leave[what]);
  if (!from)
    return allows('makes') || (to.kind === 'file' && allows('lines')) ? undefined : 'an undeclared entry was made';
  if (!to || from.kind !== to.kind) return allows('entry') ? undefined : 'an undeclared entry was removed';
  if (from.content !== to.content && !allows('entry')) {
    if (!allows('lines')) return 'undeclared content changed';
    const isKept = (line) => line.includes(UNDECLARED) && (!allows('isKeys') || line.startsWith('#'));
    const [was, is] = [from, to].map(({ content }) => content.split('\n').filter(isKept).join('\n'));
    if (was !== is) return 'an undeclared line changed';
  }
  // A home that is moved or made anew brings its own owners and modes.
  if (leaves.some(({ byCommand, entry }) => byCommand && entry)) return undefined;
  if (from.kind === 'directory' && allows('isMountPoint') && to.uid === 0 && to.mode === 0o755) return undefined;
  const changedHands = from.uid !== to.uid || from.gid !== to.gid;
  if (changedHands && !allows('owner')) return 'an undeclared owner changed';
  if (allows('mode')) return undefined;
  if (changedHands && to.kind === 'file')
    return to.mode === (from.mode & ~SET_ID) ? undefined : 'a file kept setuid under a new owner';
  return from.mode === to.mode ? undefined : 'an undeclared mode changed';
}

function changedEntries(resources, before, after) {
  const leaves = leavesIn(resources, before, after);
  const shown = (entry) =>
    entry ? JSON.stringify({ ...entry, mode: entry.mode.toString(8), inode: undefined }).slice(0, 300) : 'absent';
  // Hard links have one owner and one mode.
  const namesOf = ({ key, from, to }) =>
    from?.kind === 'file' && from.inode === to?.inode
      ? [...before.entries].flatMap(([other, { inode }]) =>
          inode === from.inode && other.split('/')[0] === key.split('/')[0] ? other : [],
        )
      : [key];
  return differences(before, after).flatMap((change) => {
    const fault =
      (change.from ?? change.to) &&
      faultOf(
        change,
        leaves.filter(({ covers }) => namesOf(change).some(covers)),
      );
    return fault ? [[fault, `${change.key}: ${shown(change.from)} -> ${shown(change.to)}`]] : [];
  });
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

function changedAccounts(resources, before, after) {
  const [users, groups] = ['user', 'group'].map((type) => ofType(resources, type).map(({ title }) => title));
  const purged = (type, fields) => purgesAll(resources, type) && Number(fields[2]) >= 1000;
  const isStranger = (name) => !users.includes(name) && (after.users.has(name) || !before.users.has(name));
  const found = [];
  for (const [name, fields] of before.users) {
    const now = after.users.get(name);
    if (users.includes(name) || (!now && purged('user', fields))) continue;
    // groupmod carries a new number over to those whose primary group it is.
    const follows = groups.some((group) => before.groups.get(group)?.[2] === fields[3]);
    const line = (entry, { shadow }) => `${follows ? entry?.with(3, '') : entry} ${shadow.get(name)}`;
    if (line(fields, before) !== line(now, after)) found.push(['an undeclared user changed', name]);
  }
  for (const [name, fields] of before.groups) {
    const now = after.groups.get(name);
    if (groups.includes(name) || (!now && (purged('group', fields) || !isStranger(name)))) continue;
    const line = (entry) => `${entry?.[2]} ${entry?.[3].split(',').filter((each) => each && isStranger(each))}`;
    if (line(fields) !== line(now)) found.push(['an undeclared group changed', name]);
  }
  return found;
}

export function undeclaredChanges(resources, before, after) {
  return [
    changedEntries(resources, before, after),
    ...[changedMounts, changedAccounts].map((check) => check(enforced(resources), before, after)),
  ].flat();
}
