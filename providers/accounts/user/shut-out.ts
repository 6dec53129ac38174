import { LOCK } from './password.ts';
import { DAY_MS, dayOf, type Params } from './schema.ts';
import { NO_LOGIN } from './usermod.ts';

/** Whether a declaration takes access away and gives none, so that it need not wait for what the catalog puts before it. */
export function shutsOut({ ensure, expiry, password, shell, uid, gid, groups, home }: Params): boolean {
  if (ensure === 'absent') return true;
  // Nobody gets into an account that has expired, whatever else it is given.
  if (expiry !== undefined) return expiry !== 'absent' && dayOf(expiry) * DAY_MS <= Date.now();
  // A key still opens an account whose password is locked, and forwards ports for one that has no shell.
  if ([uid, gid, groups, home].some((each) => each !== undefined)) return false;
  return (password ?? shell) !== undefined && LOCK.test(password ?? '!') && NO_LOGIN.test(shell ?? '/bin/false');
}
