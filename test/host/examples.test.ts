import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { onScratchHost, ROOT } from '../support/scratch.ts';

/** For each example: what to set up, what to look at afterwards, and what that shows. */
const EXAMPLES = {
  'hello.yaml': ['', 'ls /tmp/catalog-agent-hello', 'changed-at greeting'],
  'site.json': ['', 'stat -c %a,%U,%G /srv/cache; mounted /srv/cache', '750,app,deploy /srv/cache mounted: tmpfs'],
  'cross-product.yaml': [
    '',
    'cd /srv/logs; echo */*',
    'dev/acme-blog dev/acme-shop dev/globex-blog dev/globex-shop prod/acme-blog prod/acme-shop prod/globex-blog prod/globex-shop',
  ],
  'one-key-many-accounts.yaml': [
    '',
    "cut -d' ' -f3 /home/{deploy,archiver}/.ssh/authorized_keys",
    'build-server monitor build-server',
  ],
  'shared-parent.yaml': ['', 'cat /srv/www/*/index.html; stat -c %U /srv/www/*', 'Hello Welcome daemon www-data'],
  'virtual-mounts.yaml': [
    '',
    'stat -c %n,%G /srv/*; mounted /srv/cache',
    '/srv/cache,volumes /srv/cache mounted: tmpfs',
  ],
  'virtual-users.yaml': [
    '',
    'getent passwd auditor oncall editor visitor | cut -d: -f1,7',
    'auditor:/bin/bash oncall:/bin/bash editor:/bin/sh',
  ],
  'ssh-keys.yaml': ['', "stat -c %U /etc/ssh/keys/*; cut -d' ' -f4- /etc/ssh/keys/deploy", 'root build server'],
  // A scratch host has no NFS, so FUSE stands in. The VM suite applies this example unchanged.
  'nfs-shares.yaml': [
    `sed -i 's/fstype: nfs/fstype: fuse.share/' nfs-shares.yaml; mkdir -p /srv/nas/archive-2019; mount -t tmpfs old /srv/nas/archive-2019
    printf '#!/bin/sh\\nmkdir -p "/srv/export/\${1##*/}"; exec bindfs "/srv/export/\${1##*/}" "$2"\\n' >/sbin/mount.fuse.share; chmod +x /sbin/mount.fuse.share`,
    'ls /srv/nas; stat -c %U,%a /srv/export/media; fstab | wc -l',
    'backups builds media projects reports scratch www-data,750 6',
  ],
};

test('every example is tried below', () => {
  expect(
    readdirSync(`${ROOT}/examples`)
      .filter((name) => name.includes('.'))
      .sort(),
  ).toEqual(Object.keys(EXAMPLES).sort());
});

describe.concurrent('an example converges in one run', () => {
  test.for(Object.entries(EXAMPLES))('%s', async ([name, [setup, look, shown]], { expect }) => {
    const output = await onScratchHost(`cd "$ROOT/examples"; ${setup}
      apply ${name} --noop; apply ${name}; apply ${name}; { ${look}; } | xargs`);
    expect(output).toBe(`apply ${name} --noop: exit 2\napply ${name}: exit 2\napply ${name}: exit 0\n${shown}\n`);
  });
});
