// Where this host's cron keeps the accounts' crontabs.
import { type Host, parentOf, withParts } from '../../src/sdk/index.ts';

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

/**
 * cron runs a crontab only if it has the right SELinux type. Policies give none by default, as they leave that to
 * crontab(1). Undefined if there is no need to set one.
 */
export function crontabLabel(path: string, { files, labels }: Host): string | undefined {
  if (!labels.isEnabled) return undefined;
  const real = files.resolve(path);
  const spool = labels.of(parentOf(real));
  if (spool === undefined || files.entry(real) || labels.defaultFor(real, 'file')) return undefined;
  const label = withParts(spool, { type: 'user_cron_spool_t' });
  return labels.isKnown(label) ? labels.spell(label) : undefined;
}
