import type { Journey } from './journey.ts';

/**
 * A scratch host has no NFS, so FUSE stands in. The VM suite applies nfs-shares.yaml unchanged.
 * Like a real FUSE daemon, it has its type's name and the share on its command line, which tells what is mounted.
 */
const fuseForNfs = (file: string, options: string): string => `sed -i 's/fstype: nfs/fstype: fuse.share/' ${file}
  printf '%s\\n' '#!/bin/bash' 'data=/srv/export/\${1##*/}; mkdir -p "$data" "/run/shares/\${1%/*}"; cd /run/shares' \\
    'ln -sfn "$data" "$1"; exec -a share bindfs ${options} "$1" "$2"' >/sbin/mount.fuse.share
  chmod +x /sbin/mount.fuse.share`;

const LOGS =
  'dev/acme-blog dev/acme-shop dev/globex-blog dev/globex-shop prod/acme-blog prod/acme-shop prod/globex-blog';

export const EXAMPLES: Journey[] = [
  {
    catalog: 'examples/hello.yaml',
    setup: 'hostname web1; rm -rf /tmp/catalog-agent-hello',
    checks: [
      {
        look: 'cd /tmp/catalog-agent-hello && ls && cat greeting',
        applied: 'changed-at greeting Hello from web1',
        drift: {
          by: 'echo Bye >/tmp/catalog-agent-hello/greeting',
          shows: 'changed-at greeting Bye',
          resource: 'File[/tmp/catalog-agent-hello/greeting]',
        },
      },
    ],
  },
  {
    catalog: 'examples/site.json',
    checks: [
      {
        look: 'stat -c %a,%U,%G /srv/cache; mounted /srv/cache',
        applied: '750,app,deploy /srv/cache mounted: tmpfs',
        drift: {
          by: 'chmod 777 /srv/cache',
          shows: '777,app,deploy /srv/cache mounted: tmpfs',
          resource: 'File[/srv/cache]',
        },
      },
    ],
  },
  {
    catalog: 'examples/compiled/catalog.json',
    uses: ['examples/compiled/site.pp'],
    keys: ['build server'],
    checks: [
      { look: 'stat -c %U /srv/cache/app; mounted /srv/cache', applied: 'deploy /srv/cache mounted: tmpfs' },
      {
        look: "cut -d' ' -f3- /home/deploy/.ssh/authorized_keys",
        applied: 'build server',
        drift: {
          by: "sed -i '/build server/d' /home/deploy/.ssh/authorized_keys",
          shows: '',
          resource: 'Ssh_authorized_key[build server]',
        },
      },
    ],
  },
  {
    catalog: 'examples/cross-product.yaml',
    checks: [
      {
        look: 'cd /srv/logs && echo */* && stat -c %a,%G */* | uniq',
        applied: `${LOGS} prod/globex-shop 750,adm`,
        drift: {
          by: 'rmdir /srv/logs/prod/globex-shop',
          shows: `${LOGS} 750,adm`,
          resource: 'File[/srv/logs/prod/globex-shop]',
        },
      },
    ],
  },
  {
    catalog: 'examples/one-key-many-accounts.yaml',
    keys: ['build-server', 'monitor'],
    checks: [
      {
        look: "cut -d' ' -f3 /home/{deploy,archiver}/.ssh/authorized_keys",
        applied: 'build-server monitor build-server',
        drift: {
          by: 'echo "ssh-ed25519 $A stranger" >>/home/archiver/.ssh/authorized_keys',
          shows: 'build-server monitor build-server stranger',
          resource: 'User[archiver]',
        },
      },
    ],
  },
  {
    catalog: 'examples/shared-parent.yaml',
    checks: [
      {
        look: 'cat /srv/www/*/index.html; stat -c %U /srv/www/*',
        applied: 'Hello Welcome daemon www-data',
        drift: { by: 'rm -r /srv/www/shop', shows: 'Hello daemon', resource: 'File[/srv/www/shop/index.html]' },
      },
    ],
  },
  {
    catalog: 'examples/virtual-mounts.yaml',
    uses: ['examples/library/mounts.yaml'],
    checks: [
      { look: 'stat -c %n,%G /srv/*', applied: '/srv/cache,volumes' },
      {
        look: 'mounted /srv/cache',
        applied: '/srv/cache mounted: tmpfs',
        drift: { by: 'umount /srv/cache', shows: '/srv/cache mounted: no', resource: 'Mount[/srv/cache]' },
      },
    ],
  },
  {
    catalog: 'examples/virtual-users.yaml',
    checks: [
      {
        look: 'getent passwd auditor oncall editor visitor | cut -d: -f1,7',
        applied: 'auditor:/bin/bash oncall:/bin/bash editor:/bin/sh',
        drift: {
          by: 'usermod -s /bin/sh oncall',
          shows: 'auditor:/bin/bash oncall:/bin/sh editor:/bin/sh',
          resource: 'User[oncall]',
        },
      },
    ],
  },
  {
    catalog: 'examples/ssh-keys.yaml',
    keys: ['build server'],
    checks: [
      {
        look: "stat -c %U /etc/ssh/keys/*; cut -d' ' -f1,4- /etc/ssh/keys/deploy | tr -d '\"'",
        applied: 'root restrict,from=192.0.2.0/24 build server',
        drift: {
          by: "sed -i 's/^restrict,/pty,/' /etc/ssh/keys/deploy",
          shows: 'root pty,from=192.0.2.0/24 build server',
          resource: 'Ssh_authorized_key[build server]',
        },
      },
    ],
  },
  {
    catalog: 'examples/nfs-shares.yaml',
    setup: `${fuseForNfs('nfs-shares.yaml', '')}
      mkdir -p /srv/nas/archive-2019; mount -t tmpfs old /srv/nas/archive-2019`,
    checks: [
      {
        look: 'ls /srv/nas; stat -c %U,%a /srv/export/media',
        applied: 'backups builds media projects reports scratch www-data,750',
      },
      {
        look: 'fstab | wc -l',
        applied: '6',
        drift: { by: 'sed -i /media/d /etc/fstab', shows: '5', resource: 'Mount[/srv/nas/media]' },
      },
    ],
  },
  {
    catalog: 'examples/fleet/site.yaml',
    uses: ['examples/fleet'],
    // web02 has both roles.
    setup: `hostname web02; ${fuseForNfs('roles/nfs_client.yaml', '-o nosuid')}
      scratch_fleet fleet-t0ken-value || exit`,
    secrets: ['fleet-t0ken-value', 'PRIVATE KEY'],
    keys: ['ada-'],
    checks: [
      {
        look: 'installed nginx; cat /run/units/nginx; mounted /srv/nas/media; tail -n 2 /etc/motd',
        applied: 'nginx: ii 99 active /srv/nas/media mounted: fuse Roles: nfs_client, web This is a test host.',
      },
      {
        look: 'installed vendor-runtime; mounted /srv/data; ls /opt/shop-*/bin /etc/sudoers.d/00-person-*',
        applied: 'vendor-runtime: ii 1 /srv/data mounted: ext4 /etc/sudoers.d/00-person-ada /opt/shop-1.4.2/bin: shop',
      },
      {
        look: 'grep -h listen /etc/nginx/conf.d/{blog,shop}.conf',
        applied: 'listen 8443 ssl; listen 8443 ssl;',
        drift: {
          by: 'rm /etc/nginx/conf.d/blog.conf',
          shows: 'listen 8443 ssl;',
          resource: 'File[/etc/nginx/conf.d/blog.conf]',
        },
      },
      {
        look: 'stat -c %a /etc/shop.env; . /etc/shop.env; echo "$STAGE $API_TOKEN"',
        applied: '600 test fleet-t0ken-value',
        drift: {
          by: 'echo STAGE=old >>/etc/shop.env',
          shows: '600 old fleet-t0ken-value',
          resource: 'File[/etc/shop.env]',
        },
      },
    ],
  },
];
