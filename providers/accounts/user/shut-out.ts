import { type Host, unlessFailing } from '../../../src/sdk/index.ts';
import { LOCK } from './password.ts';
import { DAY_MS, dayOf, type Params } from './schema.ts';
import { NO_LOGIN } from './usermod.ts';

/** Whether the account has the ids, groups and home that are declared, so that they give it nothing new. */
function hasIdentity(name: string, { uid, gid, groups = [], home }: Params, { accounts }: Host): boolean {
  const account = accounts.localUser(name);
  if (!account) return [uid, gid, home, ...groups].every((each) => each === undefined);
  const isMember = (key: string): boolean => {
    const group = accounts.group(key);
    return group?.gid === account.gid || group?.members.includes(name) === true;
  };
  return (
    (uid ?? account.uid) === account.uid &&
    (home ?? account.home) === account.home &&
    (gid === undefined || accounts.group(gid)?.gid === account.gid) &&
    groups.every((key) => key === '' || isMember(key))
  );
}

export function hasExpired(expiry: Params['expiry']): boolean {
  return expiry !== undefined && expiry !== 'absent' && dayOf(expiry) * DAY_MS <= Date.now();
}

/** Whether a declaration takes access away and gives none, so that it need not wait for what the catalog puts before it. */
export function shutsOut(name: string, params: Params, host: Host): boolean {
  const { ensure, expiry, password, shell } = params;
  if (ensure === 'absent') return true;
  // Nobody gets into an account that has expired, whatever else it is given.
  if (expiry !== undefined) return hasExpired(expiry);
  // A key still opens an account whose password is locked, and forwards ports for one that has no shell.
  if (!unlessFailing(() => hasIdentity(name, params, host))) return false;
  return (password ?? shell) !== undefined && LOCK.test(password ?? '!') && NO_LOGIN.test(shell ?? '/bin/false');
}
