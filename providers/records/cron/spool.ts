// Where this host's cron keeps the accounts' crontabs.
import { type Account, type Host, parentOf, partsOfLabel, withParts } from '../../../src/sdk/index.ts';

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

export interface Daemon {
  kind: 'debian' | 'cronie';
  /** Such as `MAILTO=`, without quotes. */
  takesEmptySetting(): boolean;
}

const FIRST_WITH_EMPTY_SETTINGS = 187;

/** Of Debian's 3.0pl1. `crontab -n` could be asked instead, but writes in the spool. */
function debianRevision(host: Host): number {
  return host.cached(debianRevision, () => {
    const status = host.files.readText('/var/lib/dpkg/status') ?? '';
    return Number(/^Package: cron\n(?:.+\n)*?Version: 3\.0pl1-(\d+)/m.exec(status)?.[1] ?? 0);
  });
}

export function daemonOf(spool: string, host: Host): Daemon {
  return spool === DEBIAN
    ? { kind: 'debian', takesEmptySetting: () => debianRevision(host) >= FIRST_WITH_EMPTY_SETTINGS }
    : { kind: 'cronie', takesEmptySetting: () => true };
}

/**
 * cron runs a crontab only if its SELinux type suits the account. Policies have no default, as they leave it to
 * crontab(1). Undefined if there is no need to set one.
 */
export function crontabLabel(path: string, account: Account, { accounts, files, labels }: Host): string | undefined {
  if (!labels.isEnabled) return undefined;
  const real = files.resolve(path);
  const [spool, current] = [labels.of(parentOf(real)), labels.of(real)];
  // Without crontab(1), a new file takes after its directory.
  const hasOwn = current !== undefined && partsOfLabel(current).type !== partsOfLabel(spool ?? '').type;
  if (spool === undefined || hasOwn || labels.defaultFor(real, 'file')) return undefined;
  const groups = (): string[] => accounts.groupNames(accounts.identity(account));
  const user = labels.userFor(account.name, groups);
  const label = [user?.replace(/_u$/, ''), 'user']
    .map((prefix) => withParts(spool, { user, type: `${prefix}_cron_spool_t` }))
    .find((each) => labels.isKnown(each));
  return label && labels.spell(label);
}
