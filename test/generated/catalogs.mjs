// Resources of every type. To add a type, give it an entry here, and one in judge/declared.mjs and judge/scope.mjs.
import fc from 'fast-check';
import { oneIn, oneOf, text, upTo, weighted } from './choices.mjs';
import {
  DIRECTORIES,
  FILES,
  GROUPS,
  HOMES,
  HOST_KEYS,
  IDS,
  KEY_FILES,
  KEY_NAMES,
  PACKAGES,
  PURGED_FILES,
  placeholderKey,
  SECRET,
  SETTINGS,
  SSHD_CONFIG,
  USERS,
} from './names.mjs';

const resource = (type, title, parameters, rest = fc.constant({})) =>
  fc.record({
    type: fc.constant(type),
    title,
    parameters: fc.tuple(fc.record(parameters), rest).map((parts) => Object.assign({}, ...parts)),
  });
const sensitive = (value) => fc.constant({ __ptype: 'Sensitive', __pvalue: value });
const rarely = (...values) => oneIn(8, oneOf(...values));
const sometimes = (...values) => oneIn(3, oneOf(...values));
const some = (values) => fc.subarray(values, { maxLength: 2 });
const yes = fc.constant(true);

const file = weighted([12, oneOf(FILES)], [1, oneOf(DIRECTORIES)]);
const directory = weighted([12, oneOf(DIRECTORIES)], [1, oneOf(FILES)], [1, oneOf('/home/ada', '/home/ada/.ssh')]);
const edited = weighted([10, file], [1, oneOf('/etc/hosts', '/etc/fstab')]);
const content = weighted(
  [4, oneOf('k1=new\n', 'k2=new', '', 'é \\ $x\n')],
  [1, sensitive(`token=${SECRET}-content\n`)],
);
const value = weighted([5, oneOf('new', 'other', '2.0')], [1, sensitive(`${SECRET}-value`)]);
const ensure = rarely('absent', 'absent', 'present');

const attributes = {
  owner: sometimes('root', 'daemon', 'ada', 'bob'),
  group: rarely('root', 'ops', 'daemon'),
  mode: sometimes('0644', '0600', '0750', '2775', '4755', 'go-w', 'u=rwX,g=rX'),
  replace: oneIn(12, fc.constant(false)),
  backup: rarely(false, '.bak'),
  show_diff: oneIn(12, fc.constant(false)),
};
const replacing = { ...attributes, force: sometimes(true), links: rarely('follow') };

const fileResource = weighted(
  [
    5,
    resource('file', file, {
      ensure: sometimes('file', 'present'),
      content,
      validate_cmd: rarely('/bin/grep -q k1 %'),
      ...replacing,
    }),
  ],
  [2, resource('file', file, { source: oneOf(FILES), source_permissions: rarely('use'), ...replacing })],
  [
    1,
    resource('file', file, {
      source: text`http://127.0.0.1:8080/${['dated', 'etag', 'moved', 'cut']}/f`,
      ...replacing,
    }),
  ],
  [2, resource('file', fc.oneof(file, directory), { ensure: sometimes('file', 'present'), ...replacing })],
  [4, resource('file', directory, { ensure: oneOf('directory'), ...replacing })],
  [
    4,
    resource('file', directory, {
      ensure: oneOf('directory'),
      recurse: oneOf(true, true, true, 'remote'),
      purge: oneIn(2, yes),
      source: sometimes('/srv/src', '/srv/src', '/srv/a', '/srv/m'),
      recurselimit: rarely(1, 2),
      ignore: rarely('f', 'g*'),
      ...replacing,
    }),
  ],
  [
    2,
    resource('file', fc.oneof(file, directory), {
      ensure: oneOf('link'),
      target: oneOf('/srv/a', '/srv/m', '/srv/f', 'f'),
      force: sometimes(true),
    }),
  ],
  [
    2,
    resource('file', fc.oneof(file, directory), {
      ensure: oneOf('absent'),
      force: oneIn(2, yes),
      replace: attributes.replace,
      backup: attributes.backup,
    }),
  ],
);

const filesystem = weighted(
  [
    3,
    fc.record({
      device: oneOf('tmpfs', 'tmpfs', 'scratch'),
      fstype: oneOf('tmpfs'),
      options: oneIn(2, oneOf('defaults', 'noexec', 'size=8m,mode=750', 'nosuid,nodev', 'ro', 'no-such-option')),
    }),
  ],
  [
    2,
    fc.record({
      device: oneOf(DIRECTORIES),
      fstype: oneOf('none'),
      options: oneOf('bind', 'bind', 'bind,ro', 'bind,noexec', 'rbind'),
    }),
  ],
);
const mount = resource(
  'mount',
  oneOf(DIRECTORIES),
  {
    ensure: oneOf('mounted', 'mounted', 'mounted', 'mounted', 'present', 'unmounted', 'absent'),
    remounts: rarely(false),
    dump: rarely(1),
    pass: rarely(0),
  },
  filesystem,
);

const user = resource('user', oneOf('ada', USERS), {
  ensure: oneOf('present', 'present', 'present', 'present', 'absent'),
  uid: sometimes(IDS),
  gid: oneIn(6, oneOf(GROUPS, 'users')),
  groups: oneIn(4, some([...GROUPS, 'users'])),
  membership: rarely('inclusive'),
  home: oneIn(5, oneOf(HOMES)),
  managehome: oneIn(2, yes),
  shell: sometimes('/bin/bash', '/bin/sh', '/usr/sbin/nologin'),
  comment: rarely('Ada L', 'é, "x"'),
  password: sometimes('*', `$6$salt$${SECRET}InTheCatalog`),
  password_max_age: rarely(9000),
  expiry: rarely('2099-01-01', 'absent'),
  system: oneIn(16, yes),
  allowdupe: oneIn(16, yes),
  forcelocal: oneIn(16, yes),
  purge_ssh_keys: oneIn(2, weighted([6, yes], [1, some(KEY_FILES)])),
});

const group = resource('group', oneOf(GROUPS), {
  ensure: oneOf('present', 'present', 'present', 'absent'),
  gid: sometimes(IDS),
  members: oneIn(3, some(USERS)),
  auth_membership: sometimes(true),
  system: rarely(true),
});

const key = resource('ssh_authorized_key', oneOf('laptop', 'desk', 'old'), {
  ensure: oneIn(4, oneOf('absent')),
  user: oneOf('ada', 'ada', 'ada', 'bob'),
  type: oneOf('ssh-ed25519'),
  key: weighted([15, oneOf(KEY_NAMES.map(placeholderKey))], [1, oneOf('AAAAcutshort')]),
  options: oneIn(
    4,
    some(['no-pty', 'no-agent-forwarding', 'environment="A=b c"', 'expiry-time="20200101"', 'no-such-option']),
  ),
  target: oneIn(6, oneOf(KEY_FILES)),
});

const keysFile = text`AuthorizedKeysFile ${['/etc/ssh/keys/%u', '.ssh/authorized_keys', '.ssh/authorized_keys2 /srv/keys']}\n`;
const sshdConfig = resource('file', oneOf(SSHD_CONFIG), { content: keysFile });

const purge = weighted(
  [3, resource('resources', oneOf('ssh_authorized_key'), { purge: yes, unless_uid: rarely(IDS) })],
  [
    1,
    resource('resources', oneOf('user', 'group'), {
      purge: yes,
      unless_system_user: sometimes(true),
      unless_uid: rarely(IDS),
    }),
  ],
);

/** Titled after what it edits, so that one catalog seldom says two things of it. */
const titled = (edit, subjectOf) => edit.map((each) => ({ ...each, title: subjectOf(each.parameters) }));
const untitled = fc.constant('');

const fileLine = oneOf(SETTINGS).chain((name) =>
  titled(
    resource('file_line', untitled, {
      ensure,
      path: file,
      line: weighted([5, oneOf(`${name}=new`, `${name}=old`)], [1, sensitive(`${name}=${SECRET}-line`)]),
      match: oneIn(2, oneOf(`^${name}=`)),
      after: rarely('^#', '^\\[main'),
      multiple: sometimes(true),
      replace: oneIn(12, fc.constant(false)),
      append_on_no_match: rarely(false),
      match_for_absence: sometimes(true),
    }),
    ({ path }) => `${path} ${name}`,
  ),
);
const remark = titled(
  resource('file_line', untitled, { path: edited, line: oneOf('# managed') }),
  ({ path }) => `${path} remark`,
);

const iniSetting = titled(
  resource('ini_setting', untitled, {
    ensure,
    path: file,
    section: oneIn(2, oneOf('main', 'new')),
    setting: oneOf(SETTINGS),
    value,
    key_val_separator: sometimes('='),
    show_diff: rarely(false),
    force_new_section_creation: oneIn(12, fc.constant(false)),
  }),
  ({ path, setting }) => `${path} ${setting}`,
);

const augeas = fc
  .tuple(file, oneOf(SETTINGS), oneOf('set', 'set', 'set', 'rm'), fc.boolean())
  .map(([incl, name, verb, isGuarded]) => ({
    type: 'augeas',
    title: `${incl} ${name}`,
    parameters: {
      incl,
      lens: 'Shellvars.lns',
      changes: verb === 'rm' ? `rm ${name}` : `set ${name}[last()] new`,
      onlyif: isGuarded ? `match ${name} size < 9` : undefined,
    },
  }));

const concat = file.chain((path) =>
  fc.tuple(
    resource('concat_file', oneOf(path), {
      ensure,
      ensure_newline: sometimes(true),
      order: rarely('alpha'),
      ...attributes,
    }),
    upTo(
      3,
      resource(
        'concat_fragment',
        text`${path} part ${[1, 2, 3]}`,
        { target: oneOf(path), order: oneIn(2, oneOf('2', '10', '30')) },
        weighted([5, fc.record({ content })], [1, fc.record({ source: oneOf(FILES) })]),
      ),
    ),
  ),
);

const cron = resource(
  'cron',
  oneOf('report', 'sweep'),
  {
    ensure,
    command: weighted(
      [12, oneOf('/bin/report', '/bin/report  "a b" \\% # c\n')],
      [1, oneOf(`/bin/report ${'x'.repeat(1000)}`)],
      [2, sensitive(`/bin/report ${SECRET}-job`)],
    ),
    user: sometimes('root', 'ada'),
    environment: sometimes('MAILTO=ops', 'MAILTO=""', 'MAILTO=', 'A=1\nB=2', 'A="open'),
  },
  weighted(
    [4, fc.record({ minute: oneOf(5, '*/10', '0-30/5'), hour: sometimes(2, '1-5'), weekday: rarely('Mon', 7) })],
    [1, fc.record({ special: oneOf('daily', 'reboot') })],
  ),
);

const host = resource('host', oneOf('web', 'db'), {
  ensure,
  ip: oneOf('10.0.0.1', '10.0.0.9', 'fd00::1'),
  host_aliases: oneIn(3, some(['www', 'www.example.test'])),
  comment: rarely('managed', 'a # b'),
  target: oneIn(8, file),
});

const knownHost = resource('sshkey', oneOf('web', 'db'), {
  ensure,
  type: oneOf('ssh-ed25519'),
  key: oneOf(HOST_KEYS.new, HOST_KEYS.old),
  host_aliases: oneIn(3, some(['www', '10.0.0.9'])),
});

const mailalias = resource(
  'mailalias',
  oneOf('staff', 'root'),
  { ensure },
  oneOf({ recipient: ['ada'] }, { recipient: ['bob@example.test', '|/bin/cat -u'] }, { file: '/etc/staff' }),
);

const yumrepo = resource('yumrepo', oneOf('base', 'extras'), {
  ensure: oneOf('present', 'present', 'absent'),
  target: oneOf('site'),
  baseurl: sometimes('file:///a', 'file:///a\nfile:///b', 'absent'),
  enabled: sometimes('0', '1'),
});

const entryPurge = resource('resources', oneOf(Object.keys(PURGED_FILES)), { purge: yes });

const tidy = resource('tidy', oneOf(DIRECTORIES), {
  recurse: oneOf(true, 1, 2),
  matches: sometimes('f', 'g*'),
  age: sometimes('0', '1w'),
  type: rarely('mtime', 'ctime'),
  size: rarely('10b'),
  rmdirs: sometimes(true),
  backup: sometimes(true),
});

const exec = oneOf('one', 'two').chain((name) =>
  resource(
    'exec',
    oneOf(name),
    {
      command: oneOf(
        `/usr/bin/touch /run/ran-${name}`,
        `/bin/echo ran >>/run/ran-${name}`,
        `/usr/bin/touch /run/ran-${name} && exit 3`,
      ),
      returns: sometimes([[0, 3]]),
      cwd: rarely(DIRECTORIES),
      environment: oneIn(8, sensitive(`TOKEN=${SECRET}-environment`)),
      logoutput: rarely(true),
    },
    oneOf(
      { refreshonly: true },
      { refreshonly: true },
      { creates: `/run/ran-${name}` },
      { unless: `/usr/bin/test -e /run/ran-${name}` },
      { onlyif: `test ! -e /run/ran-${name}`, path: '/usr/bin:/bin' },
    ),
  ),
);

const service = oneOf('app', 'db').chain((name) =>
  resource('service', oneOf(name), {
    ensure: oneOf('running', 'running', 'stopped'),
    provider: oneOf('base'),
    start: oneOf(`/usr/bin/touch /run/running-${name}`),
    stop: oneOf(`/bin/rm /run/running-${name}`),
    status: oneOf(`/usr/bin/test -e /run/running-${name}`),
    restart: sometimes('/bin/true'),
  }),
);

const aptPackage = resource('package', oneOf(PACKAGES), {
  ensure: oneOf('present', 'latest', '1.0', '2.0', 'absent', 'purged'),
  mark: rarely('none'),
});

const inert = oneOf(
  { type: 'notify', title: 'hello', parameters: { message: 'hello' } },
  { type: 'anchor', title: 'middle', parameters: {} },
  { type: 'filebucket', title: 'main', parameters: {} },
  { type: 'schedule', title: 'nightly', parameters: {} },
);

export const RESOURCES = {
  files: weighted([16, fileResource], [1, tidy]),
  mounts: mount,
  accounts: weighted([12, user], [6, group], [1, purge]),
  keys: weighted([10, key], [5, user], [1, sshdConfig], [1, purge]),
  edits: weighted([6, fileLine], [2, remark], [6, iniSetting], [2, augeas], [4, concat]),
  others: weighted(
    [8, cron],
    [4, host],
    [3, knownHost],
    [3, mailalias],
    [2, yumrepo],
    [3, entryPurge],
    [8, exec],
    [3, service],
    [1, aptPackage],
    [3, inert],
  ),
};

export const referenceTo = ({ type, title }) => `${type[0].toUpperCase()}${type.slice(1)}[${title}]`;

/** Without two of one title. Relationships follow a hidden order, so they close no cycle. */
export function catalogOf(anyResource) {
  const edge = fc.record({ from: fc.nat(), to: fc.nat(), kind: oneOf('require', 'subscribe', 'subscribe') });
  return fc
    .tuple(upTo(7, anyResource, 1), upTo(3, edge), fc.boolean(), oneIn(12, fc.nat()), oneIn(20, fc.nat()))
    .map(([drawn, edges, reversed, noop, unscheduled]) => {
      const byReference = new Map(drawn.flat(2).map((each) => [referenceTo(each), JSON.parse(JSON.stringify(each))]));
      const resources = [...byReference.values()];
      const ordered = reversed ? resources.toReversed() : resources;
      for (const { from, to, kind } of edges) {
        const [first, second] = [from % ordered.length, to % ordered.length];
        if (first < second) ordered[second].parameters[kind] = referenceTo(ordered[first]);
      }
      for (const each of resources.filter(({ parameters }) => parameters.refreshonly)) {
        if (ordered[0] !== each) each.parameters.subscribe ??= referenceTo(ordered[0]);
      }
      if (noop !== undefined) resources[noop % resources.length].parameters.noop = true;
      if (unscheduled !== undefined) resources[unscheduled % resources.length].parameters.schedule = 'never';
      return resources;
    });
}
