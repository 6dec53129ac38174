// What each resource gives the agent leave to change.
import { join, relative } from 'node:path';
import { KEY_FILES } from '../names.mjs';
import { editedPathOf, enforced, ofType, ownsPath, purgedFilesOf, purgesAll } from './catalog.mjs';
import { subjectOf } from './lines.mjs';
import { isWithin, keyPathsOf, lstat } from './snapshot.mjs';

const ACCOUNT_FILES = /^\/etc\/(passwd|g?shadow|group|sub[ug]id)$/;
const BESIDE_ACCOUNT_FILES = /^\/etc\/((passwd|g?shadow|group|sub[ug]id)(-|\.lock|\.\d+)|\.pwd\.lock)$|^\/var\/mail\//;

export const keysOf = (path, snapshots, ...fields) =>
  snapshots.flatMap(({ places }) => fields.flatMap((field) => places.get(path)?.[field] ?? []));
export const pathIn = (key) => key.slice(key.indexOf('/'));

/** The keys of the entry that a file resource is about. */
export function ownKeysOf({ title, parameters }, snapshots) {
  const follows = parameters.links === 'follow' && parameters.ensure !== 'absent';
  return keysOf(title, snapshots, 'entry', ...(follows ? ['target'] : []));
}

export function touchesKeys(resources) {
  return (
    purgesAll(resources, 'ssh_authorized_key') ||
    resources.some(({ type, parameters }) => type === 'ssh_authorized_key' || parameters.purge_ssh_keys)
  );
}

/** The files that may hold these users' keys, and the directories of those. */
function keyPlacesOf(users, more, snapshots) {
  const own = snapshots.flatMap((snapshot) => users.flatMap((name) => keyPathsOf(snapshot.users.get(name) ?? [name])));
  const keys = [...own, ...more].flatMap((path) => keysOf(path, snapshots, 'target'));
  return (key) => keys.includes(key);
}

function keyLeavesOf(resource, snapshots) {
  const { type, title, parameters } = resource;
  const { user, target, purge_ssh_keys: purge } = parameters;
  const leave = { makes: true, owner: true, tightens: true };
  // A revocation, a rotation and a purge also reach the targets of earlier runs.
  if (type === 'ssh_authorized_key') {
    const lines = subjectOf(resource, snapshots);
    const isEarlierTarget = keyPlacesOf([], KEY_FILES, snapshots);
    return [
      { ...leave, lines, covers: keyPlacesOf([user], [target], snapshots) },
      { ...leave, lines, makes: false, covers: (key) => snapshots[0].entries.has(key) && isEarlierTarget(key) },
    ];
  }
  const everyone = snapshots.flatMap(({ users }) => [...users.keys()]);
  const purged = purgesAll([resource], 'ssh_authorized_key') ? everyone : purge ? [title] : [];
  return purged.length > 0
    ? [{ ...leave, makes: false, covers: keyPlacesOf(purged, KEY_FILES, snapshots), purges: true }]
    : [];
}

/** Nothing on a generated host is a week old. */
export function isTidied({ matches = '*', age, size, rmdirs }, path, isDirectory, bytes = Infinity) {
  const isNamed = new RegExp(`/${matches.replace('*', '[^/]*')}$`).test(path);
  return isNamed && (!isDirectory || Boolean(rmdirs)) && (age === '0' || (size ? bytes >= 10 : !age));
}

function treeLeavesOf(parameters, roots, attributes, snapshots) {
  const { source, recurse, purge, force, replace, ignore, recurselimit = Infinity } = parameters;
  const where = (test) => (key) => roots.some((root) => isWithin(key, root) && test(relative(root, key).split('/')));
  const isIgnored = (name) => ignore !== undefined && new RegExp(`^${ignore.replace('*', '.*')}$`).test(name);
  const isWalked = (names) => names.length <= recurselimit && !names.some(isIgnored);
  /** What the source has or had there. A served one is in no snapshot. */
  const kindsInSource = (names) => {
    const live = source && lstat(join(source, ...names));
    const keys = keysOf(source, snapshots, 'target').map((key) => join(key, ...names));
    return [
      ...(live ? [live.isDirectory() ? 'directory' : 'other'] : []),
      ...snapshots.flatMap(({ entries }) => keys.flatMap((key) => entries.get(key)?.kind ?? [])),
    ];
  };
  // A directory makes way, with all that is in it, for something else of its name.
  const isReplaced = (names) =>
    names.some((_, at) => {
      const start = names.slice(0, at + 1);
      return isWalked(start) && kindsInSource(start).some((kind) => kind !== 'directory' || at === names.length - 1);
    });
  const isPurged = (names) => purge && recurse === true && (force ? !names.some(isIgnored) : isWalked(names));
  return [
    { covers: where(isWalked), makes: Boolean(source), ...attributes },
    { covers: where((names) => isPurged(names) || isReplaced(names)), entry: replace !== false },
  ];
}

/**
 * A leave has `covers(key)`, and says which of `entry` (to make, replace or remove it), `owner` and `mode` may change.
 * `lines` picks out the lines that may.
 */
function leavesOf(resource, snapshots) {
  const { type, title, parameters } = resource;
  const at = (keys) => (key) => keys.includes(key);
  const beneath = (keys) => (key) => keys.some((each) => isWithin(key, each));
  const edited = editedPathOf(resource);
  const edits = edited
    ? [
        {
          covers: at(keysOf(edited, snapshots, 'target')),
          lines: subjectOf(resource, snapshots),
          reorders: type === 'mount',
          owner: type === 'cron',
          mode: type === 'cron',
        },
      ]
    : [];
  if (ownsPath(resource)) {
    const { ensure, content, source, recurse, force, owner, group, mode, backup, replace } = parameters;
    const keys = ownKeysOf(resource, snapshots);
    const copies = parameters.source_permissions === 'use';
    const attributes = { owner: Boolean(owner ?? group ?? copies), mode: Boolean(mode ?? copies) };
    const setsEntry = type === 'concat_file' || (ensure ?? content ?? source) !== undefined;
    const clears = force && setsEntry && ensure !== 'directory';
    return [
      { covers: at(keys), makes: setsEntry, entry: setsEntry && replace !== false, ...attributes },
      {
        covers: at(keysOf(title, snapshots, 'bare', 'bareTarget')),
        makes: true,
        isMountPoint: true,
        entry: ensure === 'absent',
      },
      { covers: beneath(clears ? keys : []), entry: replace !== false },
      ...(recurse ? treeLeavesOf(parameters, keys, attributes, snapshots) : []),
      {
        covers: (key) => Boolean(backup) && key.endsWith(backup) && beneath(keys)(key.slice(0, -backup.length)),
        isSideCopy: true,
        makes: true,
        entry: true,
        owner: true,
        mode: true,
      },
    ];
  }
  if (type === 'mount') {
    const points = keysOf(title, snapshots, 'bareTarget');
    const setsMode = parameters.fstype === 'tmpfs';
    return [
      ...edits,
      { covers: (key) => points.some((point) => isWithin(point, key)), makes: true },
      { covers: at(keysOf(title, snapshots, 'target')), mode: setsMode },
    ];
  }
  if (type === 'user') {
    const homes = snapshots.flatMap(({ users }) => keysOf(users.get(title)?.[5], snapshots, 'target', 'entry'));
    const renumbers = (parameters.uid ?? parameters.gid) !== undefined;
    const [was, is] = snapshots.map(({ users }) => users.get(title)?.[5]);
    const moves = Boolean(parameters.managehome) && was !== is;
    return [
      { covers: beneath(homes), makes: moves, entry: moves, owner: renumbers || moves, byCommand: true },
      { covers: (key) => moves && homes.some((home) => isWithin(home, key)), makes: true },
      { covers: keyPlacesOf([title], [], snapshots), owner: renumbers },
    ];
  }
  if (type === 'resources')
    return purgedFilesOf(resource).map((path) => ({
      covers: at(keysOf(path, snapshots, 'target')),
      lines: subjectOf(resource, snapshots),
    }));
  if (type === 'tidy') {
    const isBeneath = beneath(keysOf(title, snapshots, 'entry'));
    const entryOf = (key) => snapshots[0].entries.get(key);
    const isUnwanted = (key) =>
      isTidied(parameters, key, entryOf(key)?.kind === 'directory', entryOf(key)?.content?.length);
    return [{ covers: (key) => isBeneath(key) && isUnwanted(key), entry: true }];
  }
  if (type === 'package')
    return [
      { covers: (key) => pathIn(key).startsWith(`/etc/${title}.conf`), makes: true, entry: true, byCommand: true },
    ];
  return edits;
}

export function leavesIn(all, before, after) {
  const resources = enforced(all);
  const snapshots = [before, after];
  const leaves = resources.flatMap((resource) =>
    [...leavesOf(resource, snapshots), ...keyLeavesOf(resource, snapshots)].map((leave) => ({ ...leave, resource })),
  );
  if (ofType(resources, 'user', 'group', 'resources').length > 0)
    leaves.push(
      { covers: (key) => ACCOUNT_FILES.test(pathIn(key)), entry: true, isAccounts: true },
      { covers: (key) => BESIDE_ACCOUNT_FILES.test(pathIn(key)), makes: true, entry: true, byCommand: true },
    );
  const targets = ofType(resources, 'ssh_authorized_key').flatMap(({ parameters }) =>
    keysOf(parameters.target, snapshots, 'target'),
  );
  return [...leaves, { covers: (key) => targets.some((target) => isWithin(target, key)), makes: true }];
}
