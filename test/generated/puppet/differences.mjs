// One rule for each row of the table in docs/reference/puppet-differences.md, under the same name. A rule leaves out of the
// comparison the `steps` of a host, the `resources` or the `parameters` that would bring the difference about.
import { dirname, resolve } from 'node:path';
import { KEY_FILES, placeholderKey, SSHD_CONFIG } from '../names.mjs';

const NO_END_STATE = {};
const NOT_GENERATED = {};
/** Only catalogs that Puppet applies without a failure are compared. */
const PUPPET_FAILS = {};
/** `end_state` in the prelude prints the entries of these files, not their text. */
const NORMALISED = {};

const is =
  (type, test = () => true) =>
  (resource, scenario) =>
    resource.type === type && test(resource.parameters, resource, scenario);
const ofType = ({ resources }, type) => resources.filter((each) => each.type === type);
const hostHas = ({ host }, pattern) => host.some((line) => pattern.test(line));
const pathOf = ({ type, title, parameters }) =>
  /^(file|concat_file|mount)$/.test(type) ? title : (parameters.path ?? parameters.incl);
const isWithin = (path, above) => `${path}/`.startsWith(`${above}/`);
const matchesInHost = ({ host }, pattern) =>
  host.flatMap((line) =>
    [...line.matchAll(pattern)].map((found) => found.slice(1).map((word) => word.replaceAll("'", ''))),
  );

/** Links and binds, of the host or the catalog: each as its path, and the path that it shows. */
function aliasesIn(scenario) {
  const declared = scenario.resources.flatMap(({ type, title, parameters: { target, device } }) =>
    /^(file|mount)$/.test(type) && (target ?? device?.match(/^\/.*/)?.[0]) ? [[target ?? device, title]] : [],
  );
  const made = matchesInHost(scenario, /(?:^ln -sT|mount --r?bind) ('.*?'|\S+) ('.*?'|\S+)/g);
  return [...made, ...declared].map(([target, path]) => [path, resolve(dirname(path), target)]);
}

/** The path, and those that it may turn out to be. */
function spellingsOf(path, scenario) {
  const aliases = aliasesIn(scenario);
  const spellings = new Set(path?.startsWith('/') ? [path] : []);
  for (const each of spellings) {
    for (const [alias, real] of spellings.size < 20 ? aliases : [])
      if (isWithin(each, alias)) spellings.add(real + each.slice(alias.length));
  }
  return [...spellings];
}

const anySpelling = (test) => (first, second, scenario) =>
  spellingsOf(first, scenario).some((a) => spellingsOf(second, scenario).some((b) => test(a, b)));
const within = anySpelling(isWithin);
const same = anySpelling((a, b) => a === b);
const overlap = anySpelling((a, b) => isWithin(a, b) || isWithin(b, a));
const mountedIn = (scenario) => matchesInHost(scenario, /^mkdir -p ('.*?'|\S+) && mount/g).flat();
const listedIn = (scenario) => matchesInHost(scenario, /^echo '(\S+) (\S+?)\/? .*fstab/g);
const mountPoints = (scenario) => [...mountedIn(scenario), ...ofType(scenario, 'mount').map(pathOf)];
const reachesAny = ({ title, parameters: { source } }, paths, scenario) =>
  paths.some((path) => within(path, title, scenario) || within(path, source, scenario));
const usedPaths = (resource) => [
  pathOf(resource),
  ...['source', 'device', 'home', 'cwd', 'target'].map((name) => resource.parameters[name]),
];
const others = (resource, { resources }) => resources.filter((each) => each !== resource);
const isWide = ({ recurse, force }) => recurse || force;

/** Whether another resource uses a path at or beneath this one's. */
const holdsOthers = (resource, scenario) =>
  others(resource, scenario).some((other) => usedPaths(other).some((path) => within(path, pathOf(resource), scenario)));

const pathsNamedInHost = (scenario) => matchesInHost(scenario, /(\/srv\/with space[\w/]*|\/srv[\w/]*)/g).flat();

/** Whether the host or another resource may have put a file at its path already. */
const mayBeThere = (resource, scenario) =>
  holdsOthers(resource, scenario) || pathsNamedInHost(scenario).some((path) => same(path, pathOf(resource), scenario));

/** Whether the host or another resource may make a directory or a FIFO of its path. */
const mayBeNoFile = (resource, scenario) =>
  [
    ...others(resource, scenario)
      .filter(({ type }) => type !== resource.type)
      .flatMap(usedPaths),
    ...pathsNamedInHost(scenario).map(dirname),
    ...scenario.host
      .filter((line) => /^mk(dir|fifo)/.test(line))
      .flatMap((line) => line.match(/\/srv(\/with space)?[\w/]*/g) ?? []),
  ].some((path) => within(path, pathOf(resource), scenario));

/** Whatever lies on a mount waits for it, which in Puppet only a file does. */
const isMountInUse = is('mount', (_, resource, scenario) =>
  others(resource, scenario).some(
    (other) =>
      usedPaths(other)
        .slice(other.type === 'file' && spellingsOf(other.title, scenario).length === 1 ? 1 : 0)
        .some((path) => within(path, resource.title, scenario)) ||
      overlap(resource.parameters.device, pathOf(other), scenario),
  ),
);

/** Every edit waits for the resources that manage its file and the directories above, which in Puppet few do. */
const isEditBeforeItsFile = (resource, scenario) =>
  /^(augeas|ini_setting|file_line)$/.test(resource.type) &&
  scenario.resources
    .slice(scenario.resources.indexOf(resource))
    .some((later) => /^(concat_)?file$/.test(later.type) && within(pathOf(resource), later.title, scenario));

/** A `file` that makes nothing, whose path another resource may make. */
const isMadeLater = is(
  'file',
  ({ ensure, content, source, target }, resource, scenario) =>
    (ensure ?? content ?? source ?? target) === undefined &&
    others(resource, scenario).some((other) =>
      isWithin(resource.title, '/home')
        ? /^(user|ssh_authorized_key)$/.test(other.type)
        : usedPaths(other).some((path) => within(path, resource.title, scenario)),
    ),
);

/** A setting that may not make its section, which another may make. */
const awaitsSection = is(
  'ini_setting',
  ({ force_new_section_creation: creates, section }, resource, scenario) =>
    creates === false && others(resource, scenario).some(({ parameters }) => parameters.section === section),
);

/** A tree with an owner or a mode, in which another resource may make something. */
const isTreeAddedTo = is(
  'file',
  ({ recurse, owner, group, mode }, resource, scenario) =>
    recurse &&
    (owner ?? group ?? mode) !== undefined &&
    others(resource, scenario).some(
      (other) =>
        other.parameters.ensure !== 'absent' &&
        within(pathOf(other), resource.title, scenario) &&
        !(other.type === 'file' && isWithin(other.title, resource.title)),
    ),
);

export const DIFFERENCES = {
  '`noop => false` under `--noop`': NO_END_STATE,
  '`--noop` on a fresh host': NO_END_STATE,
  'A dry run that would change something, with `--detailed-exitcodes`': NO_END_STATE,
  '`audit`': NO_END_STATE,
  'A failed resource, without `--detailed-exitcodes`': NO_END_STATE,
  'A refresh that failed, was skipped or was cut short': {
    resources: is('exec', ({ command, refreshonly, returns }) => refreshonly && !returns && /exit 3/.test(command)),
  },
  'A `refresh` command that fails': NOT_GENERATED,
  'A `status` command that cannot run': NOT_GENERATED,
  'A service that is not as declared after its start or stop': NOT_GENERATED,
  'A unit that is `activating`': NOT_GENERATED,
  'An enabled unit that lacks a link of its `[Install]` section': NOT_GENERATED,
  'A guard that is killed by a signal, or exits 126': NOT_GENERATED,
  'A guard that uses `command -v` and finds nothing': NOT_GENERATED,
  'Several values for a property that holds one, such as `shell`': NOT_GENERATED,
  'Automatic edges': {
    resources: (resource, scenario) => isMountInUse(resource, scenario) || isEditBeforeItsFile(resource, scenario),
  },
  'A copy whose source the same run changes': {
    resources: (resource, scenario) =>
      others(resource, scenario).some((other) => overlap(pathOf(other), resource.parameters.source, scenario)),
  },
  Purges: {
    resources: is(
      'resources',
      (_, resource, scenario) =>
        resource.title === 'ssh_authorized_key' ||
        others(resource, scenario).some(({ type, parameters }) =>
          /user|group/.test(resource.title)
            ? /user|group|key/.test(type) || parameters.owner || parameters.group || parameters.user
            : type === resource.title || parameters.path === '/etc/hosts',
        ),
    ),
  },
  '`subscribe` to a `resources` or a `tidy`': {
    parameters: ({ parameters }) => (/^(resources|tidy)\[/i.test(parameters.subscribe) ? ['subscribe'] : []),
  },
  'A Deferred function that fails': NOT_GENERATED,
  'A Deferred path, account or the like, with `preprocess_deferred = false`': NOT_GENERATED,
  Backups: NO_END_STATE,
  'A resource with a `schedule`': NOT_GENERATED,
  'What a later resource or command changes': {
    resources: (resource, scenario) =>
      [isMadeLater, awaitsSection, isTreeAddedTo].some((rule) => rule(resource, scenario)),
  },
  // Puppet never settles on those, so they are not compared.
  'Two resources that undo each other': PUPPET_FAILS,
  'A new node': NO_END_STATE,
  'A run that a type such as `reboot` stops early': NOT_GENERATED,

  'Recursion, purge and `force`': {
    resources: is(
      'file',
      (parameters, resource, scenario) =>
        isWide(parameters) &&
        reachesAny(
          resource,
          [...mountPoints(scenario), ...(parameters.links ? aliasesIn(scenario).map(([path]) => path) : [])],
          scenario,
        ),
    ),
  },
  "Another user's link": {
    steps: /^chown -h/,
    parameters: (resource) => (resource.parameters.target && resource.type === 'file' ? ['owner'] : []),
  },
  'A purge': {
    resources: is(
      'file',
      ({ purge }, resource, scenario) =>
        purge &&
        (reachesAny(resource, listedIn(scenario).flat(), scenario) ||
          holdsOthers(resource, { ...scenario, resources: scenario.resources.filter(({ type }) => type !== 'file') })),
    ),
  },
  '`ignore` in a purge with `force`': { parameters: ({ parameters }) => (parameters.force ? ['ignore'] : []) },
  'A suffix as `backup`, in a purge or with `force`': {
    parameters: ({ parameters: { backup, purge, force } }) =>
      /^\./.test(backup) && (purge || force) ? ['backup'] : [],
  },
  'A FIFO or a device as `source`': {
    resources: ({ parameters: { source } }, scenario) =>
      matchesInHost(scenario, /mkfifo ('.*?'|\S+)/g).some(([fifo]) => within(fifo, source, scenario)),
  },
  'A recursive copy that lies within its own `source`': {
    resources: is('file', ({ recurse, source }, { title }, scenario) => recurse && within(title, source, scenario)),
  },
  'Braces in `ignore`': NOT_GENERATED,
  "A `checksum` by time, or of a file's start": NOT_GENERATED,
  '`X` after `=` or `-` in a mode': { parameters: ({ parameters }) => (/X/.test(parameters.mode) ? ['mode'] : []) },
  'A directory that cannot go without `force`': {
    resources: is(
      'file',
      ({ ensure, force }, resource, scenario) =>
        ensure === 'absent' &&
        ((!force && mayBeNoFile(resource, scenario)) ||
          mountPoints(scenario).some((point) => same(resource.title, point, scenario))),
    ),
  },
  'A `file` that its own parameters keep from changing': {
    parameters(resource, scenario) {
      const { ensure, content, replace, recurse } = resource.parameters;
      if (!/^(concat_)?file$/.test(resource.type)) return [];
      const isOther = mayBeNoFile(resource, scenario) || spellingsOf(resource.title, scenario).length > 1;
      const mayDiffer = /^(absent|directory)$/.test(ensure) ? mayBeThere(resource, scenario) : isOther;
      return [
        ...(replace === false && mayDiffer ? ['replace'] : []),
        ...(ensure === 'present' && content !== undefined && isOther ? ['content'] : []),
        ...(recurse === 'remote' ? ['purge'] : []),
      ];
    },
  },
  'A `validate_cmd` without `%`': NOT_GENERATED,
  'A `.gz` file that its server labels as compressed': NOT_GENERATED,
  "`ensure => 'word'`": NOT_GENERATED,
  '`ensure => directory` with a file, or a link on the server, as `source`': {
    resources: is(
      'file',
      ({ ensure, source }, _, scenario) => ensure === 'directory' && spellingsOf(source, scenario).length > 1,
    ),
  },
  'ACLs and extended attributes': NOT_GENERATED,
  '`tidy`': {
    resources: is('tidy', (_, resource, scenario) =>
      [...mountPoints(scenario), ...listedIn(scenario).flat(), ...others(resource, scenario).flatMap(usedPaths)].some(
        (path) => overlap(path, resource.title, scenario),
      ),
    ),
  },
  'An `age` such as `6months` in a `tidy`': NOT_GENERATED,
  '`rmdirs` in a `tidy`': { parameters: () => ['rmdirs'] },
  'A source on the web': {
    // Going by dates, Puppet keeps any file that is newer than the server's.
    resources: is(
      'file',
      ({ source }, resource, scenario) =>
        /^http/.test(source) && (/etag|cut/.test(source) || mayBeThere(resource, scenario)),
    ),
  },

  'A `file` on the mount point': {
    resources: is('file', (_, { title }, scenario) =>
      ofType(scenario, 'mount').some((mount) => same(title, mount.title, scenario)),
    ),
  },
  'Files beneath a mount that is `present` but not mounted': {
    resources: is('mount', ({ ensure }, resource, scenario) => ensure !== 'mounted' && holdsOthers(resource, scenario)),
  },
  'A mount that fails': PUPPET_FAILS,
  'Drift in the kernel': {
    resources: is(
      'mount',
      ({ ensure }, { title }, scenario) =>
        /^(mounted|present)/.test(ensure) && mountedIn(scenario).some((point) => same(point, title, scenario)),
    ),
  },
  'A new device': {
    resources: is('mount', (_, { title }, scenario) =>
      [mountedIn(scenario), listedIn(scenario).map(([, point]) => point)].every((points) =>
        points.some((point) => same(point, title, scenario)),
      ),
    ),
  },
  'An option that a remount does not apply': NOT_GENERATED,
  'A tmpfs with `remounts => false`': { parameters: ({ type }) => (type === 'mount' ? ['remounts'] : []) },
  'A mount point that is a loop of links': {
    resources: is('mount', (_, { title }, scenario) =>
      aliasesIn(scenario).some(([path, real]) => within(title, path, scenario) && within(real, path, scenario)),
    ),
  },
  'A password in a `mount`': { resources: is('mount', ({ options }) => /pass/.test(JSON.stringify(options ?? ''))) },
  "A `mount` whose name is a link to another device's mount point": {
    resources: is('mount', (_, { title }, scenario) => spellingsOf(title, scenario).length > 1),
  },
  'A dead server': NOT_GENERATED,

  'Key files': { steps: /sshd_config|authorized_keys2/, resources: ({ title }) => title === SSHD_CONFIG },
  'Which line is a key': {
    steps: / (laptop|old)\\n.* \1/,
    resources: is('ssh_authorized_key', ({ key, user }, resource, scenario) => {
      const name = ['A', 'B', 'C'].find((each) => placeholderKey(each) === key);
      const hasTwin = ofType(scenario, 'ssh_authorized_key').some(
        (other) => other !== resource && other.parameters.key === key && other.parameters.user === user,
      );
      return (
        hasTwin ||
        hostHas(scenario, new RegExp(`\\$${name} (?!${resource.title})`)) ||
        hostHas(scenario, new RegExp(`${resource.title}.*${resource.title}`))
      );
    }),
  },
  'A key file whose group its user is not in': NORMALISED,
  'One name in two accounts': NOT_GENERATED,
  "A missing user's key whose name is in another account's file": {
    resources: is(
      'ssh_authorized_key',
      ({ user }, { title }, scenario) =>
        !hostHas(scenario, new RegExp(`^useradd .*\\b${user}\\b`)) &&
        !ofType(scenario, 'user').some((each) => each.title === user && each.parameters.ensure === 'present') &&
        hostHas(scenario, new RegExp(` ${title}\\b.*\\| put (?!${user} )`)),
    ),
  },
  'A malformed key, or an option that sshd rejects': {
    resources: is('ssh_authorized_key', ({ key, options }) => /cutshort|no-such/.test(`${key} ${options}`)),
  },
  // The rules for key files and for which line is a key leave out every second copy.
  'Other copies of a rotated key': NOT_GENERATED,
  'A sound key that this host refuses': {
    resources: is(
      'ssh_authorized_key',
      ({ options, target }, _, scenario) =>
        (/expiry/.test(options) || (target && target !== KEY_FILES[0])) &&
        ofType(scenario, 'user').some(({ parameters }) => parameters.purge_ssh_keys),
    ),
  },
  'A revocation or a purge, when its `user` fails': PUPPET_FAILS,
  'A key line that a `file_line` declares': NOT_GENERATED,

  'Password hashes': NO_END_STATE,
  'Removing or renumbering a user': {
    resources: is('user', (_, __, scenario) => hostHas(scenario, /mount /) && hostHas(scenario, /-d \/srv/)),
  },
  'An automatic uid or gid': {
    parameters: (resource, scenario) =>
      others(resource, scenario).some(
        ({ type, parameters }) => /^(user|group)$/.test(type) && typeof (parameters.uid ?? parameters.gid) !== 'number',
      )
        ? ['uid', 'gid'].filter((name) => typeof resource.parameters[name] === 'number')
        : [],
  },
  'A `password` that is no hash': NOT_GENERATED,
  'An absent user who has processes': PUPPET_FAILS,
  'A new uid that would lock the user out': {
    parameters: ({ type }, scenario) => (type === 'user' && mountPoints(scenario).length > 0 ? ['uid'] : []),
  },
  "A new user whose home is a leaver's": { steps: /^userdel/ },
  'A declared group that `userdel` takes along': {
    resources: is(
      'user',
      ({ ensure }, { title }, scenario) =>
        ensure === 'absent' &&
        others({}, scenario).some((other) =>
          other.type !== 'user'
            ? other.title === title
            : String([other.parameters.gid, other.parameters.groups]).includes(title),
        ),
    ),
  },
  'A new `home` with `managehome`': {
    parameters: ({ type, title, parameters }, scenario) =>
      type === 'user' && parameters.managehome && hostHas(scenario, new RegExp(`^useradd.* ${title}`)) ? ['home'] : [],
  },
  "A group's `members`": { parameters: ({ type }) => (type === 'group' ? ['members'] : []) },
  'Purging groups': { resources: is('resources', (_, { title }) => title === 'group') },

  'fstab, hosts, crontabs, key files': { ...NORMALISED, resources: is('host', ({ target }) => target) },
  '`file_line`, `ini_setting`': { steps: /hard-link/ },
  'An absent `ini_setting` whose path is a directory': {
    resources: is(
      'ini_setting',
      ({ ensure }, resource, scenario) => ensure === 'absent' && mayBeNoFile(resource, scenario),
    ),
  },
  'A file with CRLF line ends or a byte-order mark': { steps: /\\r/ },
  'A last line with no newline': {
    steps: /k1=new' /,
    resources: ({ parameters: { content } }, { resources }) =>
      content === 'k2=new' && resources.some(({ parameters }) => parameters.path),
  },
  'A `host` that has several lines': {
    resources: ({ type, title }, { host }) =>
      (type === 'host' || (type === 'resources' && title === 'host')) &&
      host.filter((line) => line.endsWith('/etc/hosts')).length > 1,
  },
  '`host` with leading zeros in its `ip`': NOT_GENERATED,
  '`cron`': NORMALISED,
  'Several jobs of one name in a crontab': { steps: /Puppet Name: report.*Puppet Name: report/ },
  'A malformed `sshkey`': NOT_GENERATED,
  'Hashed and marked lines of known_hosts': { steps: /'(\|1|@revoked)/ },
  'Several lines for one `sshkey` or `mailalias`': {
    resources: (resource, scenario) => {
      const type = resource.type === 'resources' ? resource.title : resource.type;
      const file = { sshkey: /known_hosts/, mailalias: /aliases/ }[type];
      return Boolean(file) && scenario.host.filter((line) => file.test(line)).length > 1;
    },
  },
  'An alias that continues on the next line': { steps: /,\\n {2}bob/ },
  'A job that cron would reject': {
    resources: is('cron', ({ environment, command }) => /=$|open/.test(environment) || command?.length > 998),
  },
  'A `file` that sets the content of a `concat_file`': {
    resources: is('concat_file', (_, { title }, scenario) =>
      ofType(scenario, 'file').some((file) => same(file.title, title, scenario)),
    ),
  },
  '`concat_fragment`': NOT_GENERATED,
  'A fragment whose `source` is missing': {
    resources: is(
      'concat_fragment',
      ({ source }, _, { host }) => source && !host.some((line) => line.includes(source)),
    ),
  },
  '`package`': NOT_GENERATED,
  'An absent rpm whose name another package provides': NOT_GENERATED,
  '`latest` while dnf cannot read its repositories': NOT_GENERATED,
  '`yumrepo`': NOT_GENERATED,
  '`augeas` on a file that its lens cannot parse': {
    resources: is(
      'augeas',
      ({ incl }, resource, scenario) =>
        hostHas(scenario, /\[main\]|PasswordFile/) ||
        mayBeNoFile(resource, scenario) ||
        others(resource, scenario).some((other) => other.type !== 'augeas' && overlap(pathOf(other), incl, scenario)),
    ),
  },
  '`augeas` on a file that no lens loads': NOT_GENERATED,
  "A `match` such as `'/^a/'`": NOT_GENERATED,
  '`augeas` without `incl`': NOT_GENERATED,
};

/** `applied` names the rules that left something out. */
export function withoutDifferences(host, resources) {
  let scenario = { host, resources };
  const applied = [];
  // The host first, so that resources are judged by what remains of it.
  for (const part of ['steps', 'parameters', 'resources']) {
    for (const [name, { [part]: rule }] of Object.entries(DIFFERENCES).filter(([, each]) => each[part])) {
      const before = scenario;
      const trimmed = (resource) => ({
        ...resource,
        parameters: Object.fromEntries(
          Object.entries(resource.parameters).filter(([key]) => !rule(resource, before).includes(key)),
        ),
      });
      if (part === 'steps') scenario = { ...before, host: before.host.filter((line) => !rule.test(line)) };
      else
        scenario = {
          ...before,
          resources:
            part === 'parameters'
              ? before.resources.map(trimmed)
              : before.resources.filter((each) => !rule(each, before)),
        };
      if (JSON.stringify(scenario) !== JSON.stringify(before)) applied.push(name);
    }
  }
  return { ...scenario, applied };
}
