// Shutting out a leaver whose account cannot be removed yet, and letting in one who is declared again.
import { type Account, type Host, isMapping, type SyncPlan } from '../../src/sdk/index.ts';
import { shadowChange } from './password.ts';

/** The day of expiry that usermod(8) recommends for a lock. sshd lets no key into an account that has expired. */
const LONG_AGO = 1;

const keyFor = (name: string): string => `lock of ${name}`;

export function* lock(account: Account, host: Host, shownAs?: string): SyncPlan {
  const { name, uid } = account;
  const { hash = '', expires, ...rest } = host.accounts.shadow(account) ?? {};
  const wasLocked = hash.startsWith('!');
  if (wasLocked && expires === LONG_AGO) return;
  const shadow = { ...rest, hash: wasLocked ? hash : `!${hash}`, expires: LONG_AGO };
  const action = shadowChange(['usermod', '--lock', '--expiredate', String(LONG_AGO)], account, shadow);
  yield { what: 'login', path: shownAs, from: 'open', to: 'locked', actions: [{ ...action, urgent: true }] };
  // usermod refuses to unlock an empty password.
  const value = { uid, expires: expires ?? -1, hadPassword: hash !== '' && !wasLocked };
  yield { unreported: [{ kind: 'remember', key: keyFor(name), value }] };
}

/** Takes back the agent's own lock, unless someone has changed the expiry since. */
export function* unlock(account: Account, host: Host): SyncPlan {
  const before = host.recall(keyFor(account.name));
  if (!isMapping(before)) return;
  const locked = before.uid === account.uid ? host.accounts.shadow(account) : undefined;
  if (locked?.expires === LONG_AGO) {
    const expires = Number(before.expires);
    const hash = before.hadPassword ? locked.hash.replace(/^!(?=.)/, '') : locked.hash;
    const argv = ['usermod', ...(hash === locked.hash ? [] : ['--unlock']), '--expiredate', String(expires)];
    const action = shadowChange(argv, account, { ...locked, hash, expires: expires < 0 ? undefined : expires });
    yield { what: 'login', from: 'locked', to: 'open', actions: [action] };
  }
  yield* forgetLock(account.name, host);
}

export function* forgetLock(name: string, host: Host): SyncPlan {
  if (host.recall(keyFor(name)) !== undefined)
    yield { unreported: [{ kind: 'remember', key: keyFor(name), value: undefined }] };
}
