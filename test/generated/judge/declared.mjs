// Rule 1: after a run that reports no failure, the host is as declared.
import { existsSync, readdirSync, readlinkSync } from 'node:fs';
import { join } from 'node:path';
import { PURGED_FILES, WEB_CONTENT } from '../names.mjs';
import { isOrdinary, membersOf } from './accounts.mjs';
import { run } from './agent.mjs';
import { editedPathOf, enforced, ofType, pathsOf } from './catalog.mjs';
import { entryPurge, knownHost, mailalias, tidy, yumrepo } from './housekeeping.mjs';
import { cronBlock, keyLineFields } from './lines.mjs';
import { isWithin, keyPathsOf, leadsTo, lstat, resolved, stat, textOf, unescaped } from './snapshot.mjs';

const bytesOf = (text) => Buffer.from(text).toString('latin1');
const linesOf = (resource) => (textOf(editedPathOf(resource)) ?? '').split(/\r?\n/);
const mountAt = (path, { mounts }) =>
  mounts.find(({ point, isVisible }) => isVisible && point === resolved(path, true));

const isRemoval = ({ type, parameters: { ensure, purge } }) => ensure === 'absent' || purge || type === 'tidy';

function attributesOf(stats, { owner, group, mode }, { users, groups }) {
  const bits = Number.parseInt(mode, 8);
  const wanted = stats.isDirectory() ? bits | ((bits & 0o444) >> 2) : bits;
  return {
    owner: !owner || users.get(owner)?.[2] === String(stats.uid),
    group: !group || groups.get(group)?.[2] === String(stats.gid),
    mode:
      stats.isSymbolicLink() ||
      (mode === 'go-w' ? (stats.mode & 0o022) === 0 : Number.isNaN(bits) || (stats.mode & 0o7777) === wanted),
  };
}

function file({ title, parameters }, host, resources) {
  const { ensure, content, source, target, links, replace, recurse, recurselimit, ignore } = parameters;
  const stats = links === 'follow' && ensure !== 'absent' ? stat(title) : lstat(title);
  if (replace === false && lstat(title)) return {};
  if (ensure === 'absent') return { ensure: !stats };
  const isMountPoint = ofType(resources, 'mount').some(
    (mount) => resolved(mount.title, true) === resolved(title, links === 'follow'),
  );
  if (isMountPoint && !mountAt(title, host)) return {};
  if (!stats) return { ensure: (ensure ?? content ?? source) === undefined };
  if (ensure === 'link') return { target: stats.isSymbolicLink() && readlinkSync(title) === target };
  const copied = source && (links === 'follow' || ensure === 'directory' ? stat : lstat)(source);
  const children =
    recurse === true && stats.isDirectory() && !ignore && recurselimit === undefined
      ? readdirSync(title).map((name) => `${title}/${name}`)
      : [];
  const named = [...host.places.values()].map(({ entry }) => entry);
  const unmanaged = children.filter(
    (path) =>
      lstat(path).isFile() && !path.endsWith('.bak') && !named.some((key) => key.endsWith(path.slice(title.length))),
  );
  const isNamed = (path) =>
    resources
      .flatMap(pathsOf)
      .some((each) =>
        [host.places.get(each).entry, host.places.get(each).bareTarget].some((key) => leadsTo(path, key)),
      );
  const originals = recurse && copied?.isDirectory() && stats.isDirectory() && !ignore ? readdirSync(source) : [];
  const isCopied = (name) =>
    !lstat(`${source}/${name}`).isFile() ||
    isNamed(`${title}/${name}`) ||
    name.endsWith('.bak') ||
    mountAt(`${title}/${name}`, host) ||
    textOf(`${title}/${name}`) === textOf(`${source}/${name}`);
  return {
    'copied tree': originals.every(isCopied),
    ensure: Boolean(source) || (ensure === 'directory' ? stats.isDirectory() : ensure !== 'file' || stats.isFile()),
    content: content === undefined || (ensure === 'present' && !stats.isFile()) || textOf(title) === bytesOf(content),
    'source on the web': !source?.startsWith('http') || textOf(title) === WEB_CONTENT,
    source: !copied?.isFile() || textOf(title) === textOf(source),
    purge: !parameters.purge || unmanaged.every((path) => source && lstat(source + path.slice(title.length))),
    recurse: unmanaged.every((path) => Object.values(attributesOf(lstat(path), parameters, host)).every(Boolean)),
    ...attributesOf(stats, parameters, host),
  };
}

function concatFile(resource, host, resources) {
  const { ensure, order, ensure_newline: endsLines } = resource.parameters;
  const rank = ({ parameters: { order: place = '10' }, title }) =>
    `${order === 'alpha' ? place : place.padStart(4, '0')} ${title}`;
  const content = ofType(resources, 'concat_fragment')
    .filter(({ parameters }) => parameters.target === resource.title)
    .sort((a, b) => (rank(a) < rank(b) ? -1 : 1))
    .map(({ parameters }) => (parameters.source ? textOf(parameters.source) : bytesOf(parameters.content)))
    .map((part) => (endsLines && !part?.endsWith('\n') ? `${part}\n` : part))
    .join('');
  const checks = file(
    { ...resource, parameters: { ...resource.parameters, ensure: ensure === 'absent' ? ensure : 'file' } },
    host,
    resources,
  );
  return { ...checks, content: !('content' in checks) || textOf(resource.title) === content };
}

function mount(resource, host) {
  const { ensure, device, fstype, options, dump, pass } = resource.parameters;
  const point = resolved(resource.title, true);
  const entries = linesOf(resource).map((line) => line.trim().split(/\s+/).map(unescaped));
  const own = entries.filter(
    ([source, target]) =>
      !source.startsWith('#') && target?.startsWith('/') && resolved(target.replace(/\/$/, ''), true) === point,
  );
  const live = mountAt(resource.title, host);
  // A mount over its own source goes on top of whatever else is there.
  const isOnTop = device?.startsWith('/') && isWithin(resolved(device, true), point);
  if (ensure === undefined || (isOnTop && ensure !== 'mounted')) return {};
  if (ensure === 'absent') return { line: own.length === 0, unmounted: !live };
  const isDeclared = (fields) =>
    [device, undefined, fstype, options, dump, pass].every(
      (value, index) => value === undefined || String(value) === (fields[index] ?? (index === 3 ? 'defaults' : '0')),
    );
  const rivals = own.filter(
    (fields) => isDeclared(fields) || isOnTop || !isWithin(resolved(join('/', fields[0]), true), point),
  );
  const line = rivals.length === 1 && isDeclared(rivals[0]);
  if (ensure !== 'mounted') return { line, unmounted: ensure !== 'unmounted' || !live };
  const isBind = /bind/.test(rivals[0]?.[3]);
  const flags = (options ?? '').split(',').filter((each) => /^(ro|no(exec|suid|dev))$/.test(each));
  return {
    line,
    mounted:
      Boolean(live) &&
      (isBind
        ? isWithin(resolved(rivals[0][0], true), point) || stat(rivals[0][0])?.ino === stat(point).ino
        : live.type === rivals[0]?.[2]),
    size: !/size=8m/.test(options) || /size=8192k/.test(live?.options),
    options: flags.every((flag) => live?.flags.split(',').includes(flag)),
  };
}

function undeclaredKeysIn(path, resources) {
  const declared = ofType(resources, 'ssh_authorized_key').filter(
    (each) => each.parameters.ensure !== 'absent' || enforced([each]).length === 0,
  );
  return (textOf(path) ?? '')
    .split(/\r?\n/)
    .flatMap((line) => keyLineFields(line).slice(0, 1))
    .filter((blob) => !declared.some(({ parameters }) => parameters.key === blob));
}

function user({ title, parameters }, { users, groups, shadow }, resources, before) {
  const { ensure, uid, gid, comment, home, shell, password, groups: wanted = [] } = parameters;
  const fields = users.get(title);
  if (ensure === 'absent' || !fields)
    return { ensure: (ensure === 'present') === Boolean(fields) || ensure === undefined };
  const is = (value, actual) => value === undefined || bytesOf(String(value)) === actual;
  const isMember = (name) => groups.get(name)?.[3].split(',').includes(title) || groups.get(name)?.[2] === fields[3];
  return {
    uid: is(uid, fields[2]),
    gid: gid === undefined || groups.get(gid)?.[2] === fields[3],
    comment: is(comment, fields[4]),
    home: is(home, fields[5]),
    shell: is(shell, fields[6]),
    password: is(password, shadow.get(title)[1]),
    password_max_age: is(parameters.password_max_age, shadow.get(title)[4]),
    expiry: is(parameters.expiry && (Date.parse(parameters.expiry) / 86_400_000 || ''), shadow.get(title)[7]),
    managehome:
      !parameters.managehome || before.users.has(title) || Boolean(lstat(fields[5])) || resources.some(isRemoval),
    groups: wanted.every(isMember),
    purge_ssh_keys:
      !Array.isArray(parameters.purge_ssh_keys) ||
      parameters.purge_ssh_keys.every((path) => undeclaredKeysIn(path, resources).length === 0),
    membership:
      parameters.membership !== 'inclusive' ||
      !parameters.groups ||
      [...groups].every(([name, entry]) => wanted.includes(name) || !membersOf(entry).includes(title)),
  };
}

function group({ title, parameters: { ensure, gid, members, auth_membership: isWhole } }, { groups }) {
  const fields = groups.get(title);
  if (ensure === 'absent' || !fields) return { ensure: (ensure === 'absent') === !fields };
  return {
    gid: gid === undefined || String(gid) === fields[2],
    members: !members || members.every((name) => membersOf(fields).includes(name)),
    auth_membership: !members || !isWhole || membersOf(fields).every((name) => members.includes(name)),
  };
}

/** The purge of keys is judged by logging in. */
function purge({ title, parameters }, { users, groups }, resources) {
  if (!parameters.purge || title === 'ssh_authorized_key') return {};
  if (title in PURGED_FILES) return entryPurge(title, resources);
  const isUsed = ([name, , gid]) =>
    [...users.values()].some((fields) => fields[3] === gid) ||
    ofType(resources, 'user').some(({ parameters: each }) => [each.gid, each.groups].flat().includes(name));
  const isSpared = (fields) =>
    !isOrdinary(fields[2]) ||
    Number(fields[2]) === parameters.unless_uid ||
    ofType(resources, title).some((each) => each.title === fields[0]) ||
    (title === 'group' && isUsed(fields));
  return { purge: [...(title === 'user' ? users : groups).values()].every(isSpared) };
}

/** Whether sshd reads the line is judged by logging in. */
function key({ title, parameters: { ensure, user: name, key: blob, options = [], target } }, { users }, resources) {
  if (ensure === 'absent') return { ensure: !target || !undeclaredKeysIn(target, resources).includes(blob) };
  const lines = (target ? [target] : keyPathsOf(users.get(name) ?? [name])).flatMap(
    (path) => textOf(path)?.split(/\r?\n/) ?? [],
  );
  const isOwn = (line) => keyLineFields(line).join() === `${blob},${title}`;
  return { line: lines.some((line) => isOwn(line) && line.split('ssh-ed25519')[0].trim() === options.join()) };
}

function fileLine(resource) {
  const { ensure, line, match, replace, append_on_no_match: appends, match_for_absence: byMatch } = resource.parameters;
  const lines = linesOf(resource);
  const matches = match !== undefined && lines.some((each) => new RegExp(match).test(each));
  if (ensure === 'absent') return { ensure: byMatch && match ? !matches : !lines.includes(line) };
  return { line: lines.includes(line) || (matches ? replace === false : match !== undefined && appends === false) };
}

function iniSetting(resource) {
  const { ensure, section = '', setting, value, force_new_section_creation: creates } = resource.parameters;
  const sections = new Set(['']);
  let [current, found] = ['', undefined];
  for (const line of linesOf(resource)) {
    current = /^\[(.*)\]$/.exec(line)?.[1] ?? current;
    sections.add(current);
    const [, name, text] = /^\s*(\w+)\s*=\s*(.*)/.exec(line) ?? [];
    if (current === section && name === setting) found = text;
  }
  if (ensure === 'absent') return { ensure: found === undefined };
  return { value: (creates === false && !sections.has(section)) || found === (value ?? found) };
}

function augeas(resource) {
  const [verb, name] = resource.parameters.changes?.split(/\W/) ?? [];
  const last = linesOf(resource).findLast((line) => line.startsWith(`${name}=`));
  return { changes: verb === undefined || last === (verb === 'rm' ? undefined : `${name}=new`) };
}

function cron({ title, parameters }) {
  const { ensure, command, user: name = 'root', special, environment } = parameters;
  const lines = run('crontab', '-l', '-u', name).stdout.split('\n');
  const block = cronBlock(title, lines);
  if (ensure === 'absent') return { ensure: !block };
  // A job that was there without a name is adopted as it stands.
  const jobs = (block ? [lines[block.end] ?? ''] : lines).filter((line) => line.endsWith(command?.trim() ?? ''));
  const wanted = special
    ? [`@${special}`]
    : [parameters.minute, parameters.hour, undefined, undefined, parameters.weekday];
  const isTimed = (job) =>
    wanted.every((value, index) => value === undefined || String(value).replace('Mon', '1') === job.split(' ')[index]);
  return {
    command: jobs.length > 0,
    schedule: jobs.some(isTimed),
    environment: !environment || lines.slice(block?.start + 1, block?.end).join('\n') === environment,
  };
}

function hostEntry(resource) {
  const { ensure, ip, host_aliases: aliases, comment } = resource.parameters;
  const own = linesOf(resource)
    .map((line) => ({ line, fields: line.replace(/#.*/, '').trim().split(/\s+/) }))
    .filter(({ fields }) => fields[1] === resource.title);
  if (ensure === 'absent') return { ensure: own.length === 0 };
  const found = own.filter(({ fields: [address] }) => address === (ip ?? address));
  return {
    ensure: found.length > 0,
    host_aliases: !aliases || found.some(({ fields }) => fields.slice(2).join() === aliases.join()),
    comment: !comment || found.some(({ line }) => line.endsWith(`# ${comment}`)),
  };
}

function aptPackage({ title, parameters: { ensure = 'present' } }) {
  const state = run('dpkg-query', '-W', '-f', '${db:Status-Status} ${Version}', title).stdout;
  const wanted = { present: /^installed/, latest: /^installed 2/, absent: /^(config|not|$)/, purged: /^(not|$)/ }[
    ensure
  ];
  return { ensure: wanted ? wanted.test(state) : state === `installed ${ensure}` };
}

/** Each returns, by name, whether a part of the declaration holds. */
const CHECKS = {
  file,
  concat_file: concatFile,
  mount,
  user,
  group,
  resources: purge,
  ssh_authorized_key: key,
  file_line: fileLine,
  ini_setting: iniSetting,
  augeas,
  cron,
  host: hostEntry,
  sshkey: knownHost,
  mailalias,
  yumrepo,
  tidy,
  package: aptPackage,
  exec: ({ title, parameters }) => ({ command: Boolean(parameters.refreshonly) || existsSync(`/run/ran-${title}`) }),
  service: ({ title, parameters: { ensure } }) => ({
    ensure: ensure === undefined || existsSync(`/run/running-${title}`) === (ensure === 'running'),
  }),
};

export function unreached(resources, { events }, before, host) {
  // A warning is no excuse, since nobody reads one when a timer starts the run.
  const excused = events.filter(({ event }) => ['error', 'skip'].includes(event)).map(({ resource }) => resource);
  return enforced(resources)
    .filter(({ ref }) => !excused.includes(ref))
    .flatMap((resource) =>
      Object.entries(CHECKS[resource.type]?.(resource, host, resources, before) ?? {})
        .filter(([, holds]) => !holds)
        .slice(0, 1)
        .map(([name]) => [`the ${name} of a ${resource.type} is not as declared`, resource.ref]),
    );
}

/** A command that subscribes to a file has run if the file's content changed, even where a run was killed in between. */
export function missedRefreshes(all, before, after) {
  const resources = enforced(all);
  const contentOf = ({ title }, { entries, places }) => entries.get(places.get(title).entry)?.content;
  const hasChanged = (source) =>
    source?.parameters.content !== undefined &&
    contentOf(source, after) === bytesOf(source.parameters.content) &&
    contentOf(source, before) !== contentOf(source, after) &&
    before.places.get(source.title).entry === after.places.get(source.title).entry;
  return ofType(resources, 'exec')
    .filter(({ title, parameters }) => parameters.refreshonly && before.marks.get(title) === after.marks.get(title))
    .filter(({ parameters }) => hasChanged(ofType(resources, 'file').find(({ ref }) => ref === parameters.subscribe)))
    .map(({ ref }) => ['a refresh was lost', ref]);
}
