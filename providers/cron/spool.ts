// Where this host's cron keeps the accounts' crontabs.
import type { Host } from '../../src/sdk/index.ts';

const DEBIAN = '/var/spool/cron/crontabs';
const SUSE = '/var/spool/cron/tabs';
const RED_HAT = '/var/spool/cron';
export const SPOOLS = [DEBIAN, SUSE, RED_HAT];

/** The one that it has or, once cron is installed, will have. */
export function usualSpool({ distribution: { family } }: Host): string {
  return family === 'RedHat' ? RED_HAT : family === 'Suse' ? SUSE : DEBIAN;
}

/** Undefined if cron is not installed. */
export function spoolOf(host: Host): string | undefined {
  const { files } = host;
  const spool = SPOOLS.find((path) => files.entry(files.resolve(path))?.kind === 'directory');
  // Other systems have that directory for `at`, or for nothing.
  return spool !== RED_HAT || usualSpool(host) === RED_HAT || host.which('crontab') ? spool : undefined;
}

export type Daemon = 'debian' | 'cronie';

export function daemonOf(spool: string): Daemon {
  return spool === DEBIAN ? 'debian' : 'cronie';
}
