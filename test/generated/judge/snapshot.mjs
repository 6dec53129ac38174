// What is on the host. An entry's key is its filesystem and its path within that, so that a file is one file
// under every bind and link, and is still seen after something is mounted over it.
import {
  closeSync,
  constants,
  existsSync,
  lstatSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  statSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { DIRECTORIES, KEY_FILES, USERS } from '../names.mjs';
import { run } from './agent.mjs';
import { pathsOf } from './catalog.mjs';

/** A generated link may lead to /m. */
export const WATCHED = ['/srv', '/m', '/home', '/etc', '/root/.ssh', '/mnt', '/var/mail', '/var/spool/cron'];
/** Elsewhere, size and time stand for the content. */
const READ =
  /^\/(srv\/(?!repo)|home\/(ada|bob|cy|zoe)|root\/\.ssh\/authorized_keys|var\/spool|etc\/(passwd|g?shadow|group|fstab|hosts|aliases|yum\.repos\.d\/.*|ssh\/ssh_known_hosts|ssh\/(keys|sshd_config\.d)\/.*)$)/;
const SPARE = '/run/judged-view';
const O_PATH = 0o10000000;

export const lstat = (path) => attempt(() => lstatSync(path));
export const stat = (path) => attempt(() => statSync(path));
export const textOf = (path) => (stat(path)?.isFile() ? readFileSync(path, 'latin1') : undefined);
export const isWithin = (key, above) => key === above || key.startsWith(above.endsWith('/') ? above : `${above}/`);

function attempt(work) {
  try {
    return work();
  } catch (error) {
    if (['ENOENT', 'ENOTDIR', 'ELOOP'].includes(error.code)) return undefined;
    throw error;
  }
}

export const unescaped = (field) =>
  field.replace(/\\(\d{3})/g, (_, octal) => String.fromCharCode(Number.parseInt(octal, 8)));

function readMounts() {
  return readFileSync('/proc/self/mountinfo', 'utf8')
    .trim()
    .split('\n')
    .map((line) => {
      const [id, , device, root, point, flags, ...rest] = line.split(' ').map(unescaped);
      const [type, source, options] = rest.slice(rest.indexOf('-') + 1);
      return { id, device, root: root.replace(/\/\/deleted$/, ''), point, flags, type, source, options };
    });
}

/** With links resolved as far as they lead; the last one only if `follow`. */
export function resolved(path, follow, depth = 0) {
  if (path === '/') return path;
  const located = join(resolved(dirname(path), true, depth), basename(path));
  if (!follow || depth > 8 || !lstat(located)?.isSymbolicLink()) return located;
  const target = readlinkSync(located);
  return resolved(target.startsWith('/') ? join(target) : join(dirname(located), target), true, depth + 1);
}

function mountHolding(real, mounts) {
  if (!lstat(real)) return mountHolding(dirname(real), mounts);
  const fd = openSync(real, O_PATH | constants.O_NOFOLLOW);
  const [, id] = /mnt_id:\s*(\d+)/.exec(readFileSync(`/proc/self/fdinfo/${fd}`, 'utf8'));
  closeSync(fd);
  return mounts.find((mount) => mount.id === id);
}

function keyOf(real, mounts) {
  const { device, root, point } = mountHolding(real, mounts);
  return `${device}${join(root, real.slice(point.length)).replace(/(?<=.)\/$/, '')}`;
}

/** Where a path leads: its `entry`, the `target` behind a link there, and the `bare` entry beneath a mount there. */
function placeOf(path, mounts) {
  const [real, followed] = [resolved(path, false), resolved(path, true)];
  const bareOf = (each) => join(keyOf(dirname(each), mounts), basename(each));
  return {
    real,
    followed,
    entry: keyOf(real, mounts),
    target: keyOf(followed, mounts),
    bare: bareOf(real),
    bareTarget: bareOf(followed),
  };
}

/** By filesystem and root, a descriptor of a detached bind, which shows it without the mounts on top and keeps nothing busy. */
const views = new Map();

function openView({ device, root, point }) {
  if ([...views.keys()].some((key) => isWithin(device + root, key))) return;
  mkdirSync(SPARE, { recursive: true });
  if (run('mount', '--bind', point, SPARE).status !== 0) return;
  views.set(device + root, openSync(SPARE, 'r'));
  run('umount', '--lazy', SPARE);
}

function walk(path, key, reads, entries) {
  const stats = lstat(path);
  if (!stats) return;
  const kind = stats.isDirectory()
    ? 'directory'
    : stats.isSymbolicLink()
      ? 'link'
      : stats.isFile()
        ? 'file'
        : 'special';
  const contentOf = () => (reads(key) ? readFileSync(path, 'latin1') : `${stats.size} bytes at ${stats.mtimeMs}`);
  const content = kind === 'file' ? contentOf() : kind === 'link' ? readlinkSync(path) : undefined;
  const { uid, gid, mode, ino: inode, ctimeMs: changedAt } = stats;
  entries.set(key, { kind, content, uid, gid, mode: mode & 0o7777, inode, changedAt });
  if (kind === 'directory')
    for (const name of readdirSync(path)) walk(`${path}/${name}`, join(key, name), reads, entries);
}

export const tableOf = (text) =>
  new Map(
    text
      .split('\n')
      .filter(Boolean)
      .map((line) => [line.split(':')[0], line.split(':')]),
  );

/** From an account's fields in passwd: where the generated sshd configs may look for its keys. */
export const keyPathsOf = ([name, , , , , home = `/home/${name}`]) => [
  ...['', '/authorized_keys', '/authorized_keys2'].map((file) => `${home}/.ssh${file}`),
  '/etc/ssh/keys',
  `/etc/ssh/keys/${name}`,
  '/srv/keys',
];

export function takeSnapshot(resources) {
  const all = readMounts();
  const top = mountHolding('/', all);
  const mounts = all.filter(({ point }) => WATCHED.some((each) => isWithin(point, each)));
  for (const mount of mounts) mount.isVisible = mountHolding(mount.point, all) === mount;
  for (const mount of [top, ...mounts.filter(({ isVisible }) => isVisible)]) openView(mount);

  const entries = new Map();
  for (const [key, fd] of views) {
    const view = `/proc/self/fd/${fd}/.`;
    if (key !== `${top.device}/`) walk(view, key, () => true, entries);
    else
      for (const path of WATCHED)
        walk(view + path, top.device + path, (each) => READ.test(each.slice(top.device.length)), entries);
  }
  const [users, groups, shadow] = ['passwd', 'group', 'shadow'].map((name) => tableOf(textOf(`/etc/${name}`)));
  const people = [...USERS.map((name) => [name]), ...users.values()].filter(([, , , , , home]) =>
    /^\/(home\/|srv\/|root)|^$/.test(home ?? ''),
  );
  const homes = people.flatMap((fields) => fields[5] ?? []);
  const paths = [...resources.flatMap(pathsOf), ...homes, ...KEY_FILES, ...DIRECTORIES, ...people.flatMap(keyPathsOf)];
  const places = new Map(paths.map((path) => [path, placeOf(path, all)]));
  const marks = new Map(
    ['one', 'two'].map((name) => [
      name,
      existsSync(`/run/ran-${name}`) && String(statSync(`/run/ran-${name}`, { bigint: true }).mtimeNs),
    ]),
  );
  return { entries, mounts, top, users, groups, shadow, places, marks, filesystems: [...views.keys()] };
}

export const describeMount = ({ point, device, root, flags, options }) =>
  `${point} ${device}${root} ${flags} ${options}`;

/** Entries that differ, and mounts under the key `mount`. A filesystem that only one side has seen is left out. */
export function differences(before, after) {
  const isComparable = (key) => before.filesystems.some((each) => isWithin(key, each));
  const differs = (a, b) => ['kind', 'content', 'uid', 'gid', 'mode'].some((field) => a?.[field] !== b?.[field]);
  const entries = [...new Set([...before.entries.keys(), ...after.entries.keys()])]
    .map((key) => ({ key, from: before.entries.get(key), to: after.entries.get(key) }))
    .filter(({ key, from, to }) => isComparable(key) && differs(from, to));
  const [was, is] = [before, after].map(({ mounts }) => mounts.map(describeMount).sort().join('\n'));
  return was === is ? entries : [...entries, { key: 'the mount table' }];
}

/** Entries that the kernel says were changed, which is all that shows of times, ACLs and extended attributes. */
export function touched(before, after) {
  return [...before.entries]
    .map(([key, from]) => ({ key, from, to: after.entries.get(key) }))
    .filter(({ from, to }) => to && from.changedAt !== to.changedAt);
}

export function describeChange({ key, from, to }) {
  const shown = (entry) =>
    entry
      ? `${entry.kind} ${entry.mode.toString(8)} ${entry.uid}:${entry.gid} ${JSON.stringify(entry.content ?? '')}`
      : 'absent';
  return `${key}: ${shown(from).slice(0, 300)} -> ${shown(to).slice(0, 300)}`;
}

/** The paths at which an entry can be seen. */
export function pathsTo(key, { mounts, top }) {
  return [top, ...mounts]
    .filter(({ device, root }) => isWithin(key, device + root))
    .map(({ device, root, point }) => join(point, key.slice((device + root).length)));
}

export const leadsTo = (path, key) => keyOf(resolved(path, false), readMounts()) === key;
