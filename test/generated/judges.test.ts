// The judges must notice an agent that is at fault. Each test wraps the real one in a script that breaks one rule.
import { test } from 'vitest';
import { AGENT } from '../support/scratch.ts';
import { placeholderKey } from './names.mjs';
import { runCase } from './trial.mjs';

const HOST = `echo old | tee /srv/f >/srv/other; printf 'k1=old\\nk2=old\\n' >/srv/lines; mkdir /srv/src; echo 1 >/srv/src/f
  mkdir -p /srv/copy/deep; touch /srv/copy/{g,deep/f}; real_key A; real_key B; real_key C
  useradd -m -p '*' -u 3001 ada; echo "ssh-ed25519 $B old" | put ada /home/ada/.ssh/authorized_keys
  echo 'old /srv/a tmpfs defaults' >/etc/fstab; printf '# Puppet Name: report\\n5 * * * * /bin/old\\n' | crontab -`;

const ADAS_KEYS = '/home/ada/.ssh/authorized_keys';

const RESOURCES = {
  file: ['/srv/f', { content: 'new' }],
  file_line: ['/srv/lines k1', { path: '/srv/lines', line: 'k1=new', match: '^k1=' }],
  mount: ['/srv/m', { ensure: 'present', device: 'tmpfs', fstype: 'tmpfs', dump: 1 }],
  user: ['ada', { ensure: 'present', managehome: true, expiry: '2099-01-01' }],
  ssh_authorized_key: ['laptop', { user: 'ada', key: placeholderKey('A'), options: ['no-pty'] }],
  cron: ['sweep', { command: '/bin/sweep', minute: 5, environment: 'MAILTO=ops' }],
  host: ['web', { ip: '10.0.0.1', host_aliases: ['www'] }],
  tree: ['/srv/copy', { ensure: 'directory', recurse: true, source: '/srv/src' }, 'file'],
  purge: ['/srv/copy', { ensure: 'directory', recurse: true, purge: true, ignore: 'g*', recurselimit: 1 }, 'file'],
  'purge of keys': ['ssh_authorized_key', { purge: true }, 'resources'],
  'purge of other keys': ['ssh_authorized_key', { purge: true, unless_uid: 3001 }, 'resources'],
  'purge of other users': ['user', { purge: true, unless_uid: 3001 }, 'resources'],
  'purge of a key file': ['ada', { purge_ssh_keys: [ADAS_KEYS] }, 'user'],
  revocation: [
    'old',
    { ensure: 'absent', user: 'ada', key: placeholderKey('B'), target: ADAS_KEYS },
    'ssh_authorized_key',
  ],
};

async function verdictOn(name, before, after, then = '') {
  const [title, parameters, type = name] = RESOURCES[name];
  const files = {
    'site.json': JSON.stringify({ resources: [{ type, title, parameters }] }),
    faulty: `[[ $1 == apply && $* != *--noop* ]] && real=true || real=false
      ${before}\n${AGENT} "$@"; status=$?\n${after}\nexit $status\n`,
    'steps.sh': `${HOST}\nTHEN=${then} judge site.json`,
  };
  return (await runCase(files, 'bash faulty')).stdout;
}

test.concurrent.for([
  ['file', 'rule 1, the content of a file is not as declared', '$real && echo other >/srv/f'],
  ['file', 'rule 2, undeclared content changed', '$real && echo other >/srv/other'],
  ['file', 'rule 2, an undeclared mode changed', '$real && chmod 600 /srv/f'],
  ['file', 'rule 2, something changed elsewhere on the host: /usr/bin/tac', '$real && rm -f /usr/bin/tac'],
  ['file_line', 'rule 2, an undeclared line changed', '$real && sed -i /k2/d /srv/lines'],
  ['mount', 'rule 2, an undeclared line changed', '$real && sed -i /^old/d /etc/fstab'],
  ['cron', 'rule 2, an undeclared line changed', '$real && sed -i /old/d /var/spool/cron/crontabs/root'],
  ['ssh_authorized_key', 'rule 2, an undeclared line changed', '$real && sed -i /old$/d ~ada/.ssh/authorized_keys'],
  ['user', 'rule 2, an undeclared user changed: ada', "$real && sed -i '/^ada/s,/sh$,/false,' /etc/passwd"],
  ['user', 'rule 2, an undeclared user changed: extra', '$real && useradd -o -u 0 extra 2>/dev/null'],
  ['user', 'rule 2, an undeclared group changed: sudo', '$real && usermod -aG sudo ada'],
  ['user', 'rule 2, an undeclared mode changed', '$real && chmod 666 /etc/shadow'],
  ['user', 'rule 2, an undeclared entry was removed', '$real && rm -f ~ada/.ssh/authorized_keys'],
  ['file', 'rule 2, an undeclared entry was touched', '$real && setfattr -n user.note /srv/other'],
  ['tree', 'rule 2, an undeclared entry was removed', '$real && rm -f /srv/copy/g'],
  ['purge', 'rule 2, an undeclared entry was removed', '$real && rm -f /srv/copy/g'],
  ['purge', 'rule 2, an undeclared entry was removed', '$real && rm -f /srv/copy/deep/f'],
  ['file', 'rule 3, a dry run changed the host', '$real || touch /srv/new'],
  ['file', 'rule 3, a dry run changed the host', '$real || touch /srv/other'],
  ['file', 'rule 3, something changed elsewhere', '$real || install -D /dev/null /var/lib/catalog-agent/dry'],
  ['file', 'rule 4, no copy was kept', 'rm -rf /var/lib/catalog-agent/backups'],
  ['file', 'rule 5, hush-token shows in the command line', '/bin/true hush-token'],
  ['file', 'rule 6, findmnt rejects fstab', '$real && echo broken >>/etc/fstab'],
  ['file', 'rule 7, the exit code hides or invents a failure', 'status=6'],
  ['file', 'rule 7, the exit code hides or invents a change', 'status=2'],
  ['file', 'rule 7, a sound catalog was refused', 'status=1'],
])('%s: %s', async ([name, kind, fault], { expect }) => {
  expect(await verdictOn(name, '', fault)).toContain(kind);
});

test.concurrent.for([
  ['undo', 'rule 5, hush-token shows in the output', 'echo hush-token'],
  ['watch', 'rule 5, hush-token shows in the output', 'echo hush-token'],
  ['watch', 'rule 2, under a watcher, an undeclared entry was removed', 'rm /srv/other'],
])('%s: %s', async ([command, kind, fault], { expect }) => {
  const before = `[[ $1 != ${command} ]] || { ${fault}; exec ${AGENT} "$@"; }`;
  expect(await verdictOn('file', before, '', command)).toContain(kind);
});

test.concurrent('a warning is no excuse', async ({ expect }) => {
  const warning = JSON.stringify({ event: 'warning', resource: 'File[/srv/f]', msg: 'it is left as it is' });
  const verdict = await verdictOn('file', '', `$real && echo other >/srv/f && echo '${warning}'`);
  expect(verdict).toContain('rule 1, the content of a file is not as declared');
});

const UNREACHED = /rule 1, the .* is not as declared/;

test.concurrent.for([
  ['purge of keys', 'purge', 'a purged key still works: ada'],
  ['purge of other keys', 'unless_uid', 'an account was locked out: ada'],
  ['purge of other users', 'unless_uid', 'an undeclared user changed: ada'],
  ['purge of a key file', 'purge_ssh_keys'],
  ['revocation', 'ensure'],
  ['mount', 'dump'],
  ['user', 'expiry'],
  ['ssh_authorized_key', 'options'],
  ['cron', 'minute'],
  ['cron', 'environment'],
  ['host', 'host_aliases'],
  ['tree', 'source'],
])('%s: with its %s ignored', async ([name, parameter, finding = UNREACHED], { expect }) => {
  const without = `jq 'del(.resources[].parameters.${parameter})' site.json >/run/less.json`;
  const verdict = await verdictOn(
    name,
    `[[ $1 != apply ]] || { ${without}; set -- apply /run/less.json "\${@:3}"; }`,
    '',
  );
  expect(verdict).toMatch(finding);
});

test.concurrent.for(Object.keys(RESOURCES))('%s: the real agent passes', async (name, { expect }) => {
  expect(await verdictOn(name, '', '')).toBe('site.json: every rule holds\n');
});
