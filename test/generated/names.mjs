// Hosts and catalogs draw on the same few names, so that they collide.
import { readFileSync } from 'node:fs';

export const DIRECTORIES = ['/srv/a', '/srv/a/b', '/srv/m', '/srv/m/n', '/srv/src', '/srv/link', '/srv/with space'];
export const FILES = ['/srv/f', '/srv/a/f', '/srv/a/g', '/srv/a/b/f', '/srv/m/f', '/srv/link/f', '/srv/src/f'];
export const USERS = ['ada', 'bob', 'cy'];
export const GROUPS = ['ops', 'dev', 'ada'];
export const IDS = [3001, 3002, 3003, 3004];
export const HOMES = ['/home/ada', '/home/bob', '/srv/a', '/srv/m/n'];
export const KEY_FILES = [
  '/home/ada/.ssh/authorized_keys',
  '/home/ada/.ssh/authorized_keys2',
  '/etc/ssh/keys/ada',
  '/srv/keys',
];
export const SSHD_CONFIG = '/etc/ssh/sshd_config.d/site.conf';
export const KNOWN_HOSTS = '/etc/ssh/ssh_known_hosts';
export const REPOSITORIES = '/etc/yum.repos.d/site.repo';
export const ALIASES = '/etc/aliases';
/** What a purge of each of these types takes entries from. */
export const PURGED_FILES = {
  host: ['/etc/hosts'],
  sshkey: [KNOWN_HOSTS],
  mailalias: [ALIASES],
  cron: ['root', 'ada'].map((user) => `/var/spool/cron/crontabs/${user}`),
};
export const WEB_CONTENT = 'k1=web\n';
export const SETTINGS = ['k1', 'k2'];
export const PACKAGES = ['alpha', 'beta'];

/** The account that no catalog names, and the word in lines that no catalog is about. */
export const BYSTANDER = 'zoe';
export const UNDECLARED = 'bystander';
/** Every planted secret holds this. */
export const SECRET = 'hush';

export const KEY_NAMES = ['A', 'B', 'C'];

/** The prelude's public key of that name, which `real_key` swaps for one that can log in. */
export function placeholderKey(name) {
  const prelude = readFileSync(new URL('../conformance/prelude.sh', import.meta.url), 'utf8');
  return new RegExp(`^${name}=(.*)`, 'm').exec(prelude)[1];
}

/** The stand-in server's `modules`. The judges read a source there by its path, and the agent gets a puppet: URL. */
export const SERVED = '/run/site/production/modules';

export const HOST_KEYS = { old: placeholderKey('D'), new: placeholderKey('E') };
export const KNOWN_HOST_LINES = [
  `web ssh-ed25519 ${HOST_KEYS.old} note`,
  `db,web ssh-ed25519 ${HOST_KEYS.old}`,
  'web ssh-dss AAAAold',
  `|1|c2FsdA==|aGFzaA== ssh-ed25519 ${HOST_KEYS.old}`,
  `@revoked web ssh-ed25519 ${HOST_KEYS.new}`,
];
