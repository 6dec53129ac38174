import { createHash } from 'node:crypto';

const range = (count, make) => Array.from({ length: count }, (_, n) => make(n));
export const resource = (type, title, parameters) => ({ type, title, parameters });
const directory = (path) => resource('File', path, { ensure: 'directory', owner: 'root', group: 'root', mode: '0755' });

export function files(count) {
  const content = (n) => range(20, (line) => `setting_${line} = value ${String(n).padStart(6, '0')}\n`).join('');
  return [
    directory('/srv/bench'),
    ...range(Math.ceil(count / 50), (n) => directory(`/srv/bench/d${n}`)),
    ...range(count, (n) =>
      resource('File', `/srv/bench/d${Math.floor(n / 50)}/f${n}`, {
        ensure: 'file',
        content: content(n),
        owner: 'daemon',
        group: 'adm',
        mode: '0640',
      }),
    ),
  ];
}

function user(n, gid) {
  return resource('User', `user${n}`, {
    ensure: 'present',
    uid: 20_000 + n,
    gid,
    home: `/home/user${n}`,
    managehome: true,
    shell: '/bin/sh',
    purge_ssh_keys: true,
  });
}

function key(n, owner) {
  const blob = Buffer.concat([
    Buffer.from('\0\0\0\x0bssh-ed25519\0\0\0\x20'),
    createHash('sha256').update(String(n)).digest(),
  ]);
  return resource('Ssh_authorized_key', `key${n}`, {
    ensure: 'present',
    user: `user${owner}`,
    type: 'ssh-ed25519',
    key: blob.toString('base64'),
  });
}

function site() {
  const rest = [
    ...range(10, (n) => resource('Group', `team${n}`, { ensure: 'present', gid: 19_000 + n })),
    ...range(50, (n) => user(n, `team${n % 10}`)),
    ...range(150, (n) => key(n, n % 50)),
    ...range(10, (n) => directory(`/srv/m${n}`)),
    ...range(10, (n) =>
      resource('Mount', `/srv/m${n}`, {
        ensure: 'mounted',
        device: 'tmpfs',
        fstype: 'tmpfs',
        options: 'size=1m,mode=755',
        require: `File[/srv/m${n}]`,
      }),
    ),
  ];
  return [...rest, ...files(753)];
}

/** Short files, so that the catalog's 8 MB are mostly structure, which is what costs a parser memory. */
function manyShortFiles() {
  return files(46_000).map(({ type, title, parameters }, n) =>
    resource(type, title, parameters.content ? { ...parameters, content: `value ${n}\n` } : parameters),
  );
}

/**
 * `peers` are the tools that can express the workload, and are not too slow for it. A `closePeer` is nearer to the agent
 * than the machine's noise, so its unchanged runs take turns with the agent's.
 */
export const WORKLOADS = {
  'files-10': { resources: () => files(10), peers: ['puppet', 'cfengine'], closePeer: 'cfengine' },
  'files-1000': { resources: () => files(1000), peers: ['puppet', 'cfengine'] },
  'files-10000': { resources: () => files(10_000), peers: ['puppet', 'cfengine'] },
  'files-100000': { resources: () => files(100_000), peers: [] },
  site: { resources: site, peers: ['puppet'] },
  // A disk's syncs vary too much for one first run to say anything.
  'disk-10000': { resources: () => files(10_000), peers: ['cfengine', 'write-floor'], realDisk: true, hosts: 5 },
  ...Object.fromEntries(
    [500, 5000].flatMap((count) => [
      [
        `users-${count}`,
        { resources: () => [...range(count, (n) => user(n, 'users')), ...range(count, (n) => key(n, n))], peers: [] },
      ],
      [`keys-${count}`, { resources: () => [user(0, 'users'), ...range(count, (n) => key(n, 0))], peers: [] }],
    ]),
  ),
  'written-json': { resources: manyShortFiles, peers: [], written: 'json' },
  'written-yaml': { resources: manyShortFiles, peers: [], written: 'yaml' },
  'source-2gib': {
    resources: () => [resource('File', '/srv/copy', { source: '/srv/big' })],
    peers: [],
    realDisk: true,
    setup: 'yes | head -c 2G >/srv/big',
  },
};

/** As Puppet's compiler would write it. */
export function compiledCatalog(resources) {
  const containers = [
    {
      type: 'Stage',
      title: 'main',
      tags: ['stage'],
      exported: false,
      kind: 'compilable_type',
      parameters: { name: 'main' },
    },
    { type: 'Class', title: 'main', tags: ['class'], exported: false, kind: 'unknown', parameters: { name: 'main' } },
  ];
  return JSON.stringify({
    name: 'bench.example.test',
    version: 1,
    catalog_format: 2,
    environment: 'production',
    resources: [
      ...containers,
      ...resources.map((each, n) => ({
        ...each,
        tags: [each.type.toLowerCase(), 'class'],
        file: 'site.pp',
        line: n + 1,
        exported: false,
        kind: 'compilable_type',
      })),
    ],
    edges: [
      { source: 'Stage[main]', target: 'Class[main]' },
      ...resources.map(({ type, title }) => ({ source: 'Class[main]', target: `${type}[${title}]` })),
    ],
    classes: [],
  });
}

/** As a person would write it. */
export function writtenCatalog(resources, format) {
  if (format === 'json') return JSON.stringify({ resources });
  const lines = resources.flatMap(({ type, title, parameters }) => [
    `  - type: ${type}`,
    `    title: ${title}`,
    '    parameters:',
    ...Object.entries(parameters).map(([name, value]) => `      ${name}: ${JSON.stringify(value)}`),
  ]);
  return `resources:\n${lines.join('\n')}\n`;
}

/** The same files as CFEngine policy. */
export function cfenginePolicy(resources) {
  const promise = ({ title, parameters: { ensure, content, mode, owner, group } }) =>
    `  "${title}${ensure === 'directory' ? '/.' : ''}" create => "true", ${content ? `content => "${content}", ` : ''}perms => mog("${mode}", "${owner}", "${group}");`;
  return `body common control { bundlesequence => { "main" }; }
body perms mog(m, o, g) { mode => "$(m)"; owners => { "$(o)" }; groups => { "$(g)" }; rxdirs => "false"; }
bundle agent main {
 files:
${resources.map(promise).join('\n')}
}
`;
}
