import type { Check, Journey } from './journey.ts';

const PASSWORD = 'correct-h0rse-battery';
const CONFIG = 'listen shop01:8080 peer db1 peer db2';

const people: Check[] = [
  {
    look: 'getent passwd ada bob | cut -d: -f1,3,7; getent group shop | tr :, "\\n" | sort',
    applied: 'ada:2101:/bin/bash bob:2102:/bin/bash 2100 ada bob shop x',
    undone: '',
    drift: {
      by: 'usermod -s /bin/sh bob',
      shows: 'ada:2101:/bin/bash bob:2102:/bin/sh 2100 ada bob shop x',
      resource: 'User[bob]',
    },
  },
  {
    look: 'keys /home/ada/.ssh/authorized_keys | sed 1d; keys /home/bob/.ssh/authorized_keys | sed 1d',
    applied: 'ssh-ed25519 A ada@laptop ssh-ed25519 B bob@laptop',
    undone: '',
    drift: {
      by: 'echo "ssh-ed25519 $C stranger" >>/home/ada/.ssh/authorized_keys',
      shows: 'ssh-ed25519 A ada@laptop ssh-ed25519 C stranger ssh-ed25519 B bob@laptop',
      resource: 'User[ada]',
    },
  },
];

const app: Check[] = [
  {
    look: 'cat /etc/shop/app.conf',
    applied: CONFIG,
    undone: '',
    drift: { by: 'echo listen 1 >/etc/shop/app.conf', shows: 'listen 1', resource: 'File[/etc/shop/app.conf]' },
  },
  {
    look: 'cat /run/loaded.conf',
    applied: CONFIG,
    undone: '',
    drift: { by: 'echo stale >/run/loaded.conf', shows: 'stale', resource: 'Exec[reload]', undone: 'listen 1' },
  },
  {
    look: 'stat -c %a /etc/shop/db.env; cat /etc/shop/db.env',
    applied: `600 PASSWORD=${PASSWORD}`,
    undone: '',
    drift: {
      by: 'echo PASSWORD=f0rmer-password >/etc/shop/db.env',
      shows: '600 PASSWORD=f0rmer-password',
      resource: 'File[/etc/shop/db.env]',
    },
  },
  { look: 'stat -c %a,%G /etc/shop/token; cat /etc/shop/token', applied: '640,shop inline-t0ken-value', undone: '' },
];

const cache: Check[] = [
  {
    look: 'mounted /srv/cache; fstab; stat -c %a,%U,%G /srv/cache; stat -c %U /srv/cache/*; cat /srv/cache/*',
    applied: '/srv/cache mounted: tmpfs fstab: tmpfs /srv/cache tmpfs size=4m 0 0 750,ada,shop bob Back soon',
    undone: '/srv/cache mounted: no',
    drift: {
      by: 'umount /srv/cache; : >/etc/fstab; chown root: /srv/cache; chmod 755 /srv/cache',
      shows: '/srv/cache mounted: no 755,root,root',
      resource: 'Mount[/srv/cache]',
    },
  },
];

const edits: Check[] = [
  {
    look: 'entries hosts /etc/hosts',
    applied: 'hosts: 127.0.0.1 localhost hosts: 192.0.2.11 db1',
    undone: 'hosts: 127.0.0.1 localhost',
    drift: { by: 'sed -i /db1/d /etc/hosts', shows: 'hosts: 127.0.0.1 localhost', resource: 'Host[db1]' },
  },
  {
    look: 'cat /etc/vendor.conf',
    applied: 'colour=red limit=9',
    undone: 'colour=red limit=1',
    drift: { by: 'sed -i s/=9/=2/ /etc/vendor.conf', shows: 'colour=red limit=2', resource: 'File_line[limit]' },
  },
  {
    look: 'cat /etc/vendor.ini',
    applied: '[db] pool = 5 name = shop',
    undone: '[db] pool = 1 name = shop',
    drift: { by: 'sed -i s/5/7/ /etc/vendor.ini', shows: '[db] pool = 7 name = shop', resource: 'Ini_setting[pool]' },
  },
  {
    look: 'entries job /var/spool/cron/crontabs/ada',
    applied: 'job: 0 3 * * * /bin/true',
    undone: '',
    drift: { by: 'crontab -r -u ada', shows: '', resource: 'Cron[sweep]' },
  },
  {
    look: 'cat /etc/environment',
    applied: 'LANG=C SHOP_STAGE="prod"',
    undone: 'LANG=C',
    drift: { by: 'echo LANG=C >/etc/environment', shows: 'LANG=C', resource: 'Environment_variable[SHOP_STAGE]' },
  },
];

export const SITE: Journey = {
  catalog: 'test/journeys/site/site.yaml',
  plugins: ['examples/plugins/environment-variable.mjs'],
  setup: `hostname shop01
    rm -f /etc/hosts; echo '127.0.0.1 localhost' >/etc/hosts
    printf '%s\\n' colour=red limit=1 >/etc/vendor.conf
    printf '%s\\n' '[db]' 'pool = 1' 'name = shop' >/etc/vendor.ini
    echo LANG=C >/etc/environment`,
  secretVariables: { db_password: PASSWORD },
  secrets: ['inline-t0ken-value', 'f0rmer-password', 'cl3ar-password'],
  keys: ['ada@laptop', 'bob@laptop'],
  mistake: {
    by: "catalog features/zoe.yaml <<<'- { type: user, title: zoe, parameters: { password: cl3ar-password } }'",
    resource: 'User[zoe]',
    look: 'account zoe',
    shows: 'no account zoe',
  },
  checks: [...people, ...app, ...cache, ...edits],
};
