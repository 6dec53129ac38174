// sshd asks PAM about the account even when a key opens it, and pam_unix then goes by the password's age.
import { type Account, type Host, type Shadow, unlessFailing } from '../../../../src/sdk/index.ts';
import type { Obstacle } from './obstacle.ts';

/** sshd's own stack, and those that Debian's and Red Hat's include. */
const PAM_FILES = ['sshd', 'common-account', 'password-auth'].map((name) => `/etc/pam.d/${name}`);

/** With this option, pam_unix minds the password's age only if the password was used. */
function ignoresAge(host: Host): boolean {
  return PAM_FILES.some((path) =>
    /^[ \t]*account\b[^#\n]*pam_unix\.so[^#\n]*\bno_pass_expiry\b/m.test(
      unlessFailing(() => host.files.readText(path)) ?? '',
    ),
  );
}

export function ageingObstacles({ name }: Account, shadow: Shadow, today: number, host: Host): Obstacle[] {
  const { hash, lastChange, maxDays = Infinity, inactiveDays = Infinity } = shadow;
  if (lastChange === undefined) return [];
  const daysOver = today - lastChange - maxDays;
  if ((lastChange !== 0 && daysOver <= 0) || ignoresAge(host)) return [];
  const state = lastChange === 0 ? 'must be changed' : 'has expired';
  // Someone who has a password is asked for a new one, and is then let in.
  if (!/^[!*]/.test(hash) && (lastChange === 0 || daysOver <= inactiveDays)) {
    const reason = `the password of ${name} ${state}, so sshd lets a key in only at a terminal, to change it`;
    return [{ reason, about: 'account', effect: 'doubtful' }];
  }
  const reason = `sshd lets no key into ${name}: its password ${state}, which PAM minds for keys too`;
  const hint = `'chage --lastday -1 --maxdays -1 ${name}' ends its ageing; 'password_max_age' must then be -1 or left out`;
  return [{ reason, hint, about: 'account', effect: 'refused' }];
}
