// Shutting out a leaver whose account cannot be removed yet, and letting in one who is declared again.
import { type Account, Failure, type Host, isMapping, type SyncPlan, unlessFailing } from '../../../src/sdk/index.ts';
import { shadowChange } from './password.ts';
import type { Params } from './schema.ts';

interface Lock {
  /** Whether the `!` before the hash is the agent's. */
  hadPassword: boolean;
  hadExpiry: boolean;
}

/**
 * sshd lets no key into an account that has expired. The day of expiry, one of four from this one on, marks the lock as
 * the agent's and says what it replaced, since an undo or a full disk may take the agent's memory.
 */
const FIRST_DAY = 12;

const markOf = ({ hadPassword, hadExpiry }: Lock): number => FIRST_DAY + (hadPassword ? 1 : 0) + (hadExpiry ? 2 : 0);
const keyFor = (name: string): string => `lock of ${name}`;

/** The agent's own lock, unless someone has changed the expiry since. */
export function lockOn(account: Account, { accounts }: Host): Lock | undefined {
  const shadow = account.local ? unlessFailing(() => accounts.shadow(account)) : undefined;
  const bits = (shadow?.expires ?? 0) - FIRST_DAY;
  return bits >= 0 && bits < 4 ? { hadPassword: (bits & 1) !== 0, hadExpiry: (bits & 2) !== 0 } : undefined;
}

export function* lock(account: Account, host: Host, shownAs?: string): SyncPlan {
  const { name, uid } = account;
  const before = host.accounts.shadow(account) ?? { hash: '' };
  const { hash, expires } = before;
  const wasLocked = hash.startsWith('!');
  const earlier = lockOn(account, host);
  if (wasLocked && earlier) return;
  // usermod refuses to unlock an empty password.
  const day = markOf({
    hadPassword: hash !== '' && !wasLocked,
    hadExpiry: earlier?.hadExpiry ?? expires !== undefined,
  });
  const shadow = { ...before, hash: wasLocked ? hash : `!${hash}`, expires: day };
  const action = shadowChange(['usermod', '--lock', '--expiredate', String(day)], account, before, shadow, shownAs);
  yield {
    what: 'login',
    path: shownAs,
    from: 'open',
    to: 'locked',
    actions: [{ ...action, urgent: true, access: 'closes' }],
  };
  if (!earlier && expires !== undefined)
    yield { unreported: [{ kind: 'remember', key: keyFor(name), value: { uid, expires } }] };
}

function expiryBefore({ name, uid }: Account, { hadExpiry }: Lock, host: Host): number | undefined {
  if (!hadExpiry) return undefined;
  const before = host.recall(keyFor(name));
  if (isMapping(before) && before.uid === uid) return Number(before.expires);
  throw new Failure(
    `${name} stays locked: the account had an expiry before its lock, and that day is no longer known`,
    {
      hint: "declare 'expiry', as a date or as 'absent'",
    },
  );
}

/** Takes back those parts of the agent's lock that the catalog does not declare. */
export function* unlock(account: Account, params: Params, host: Host): SyncPlan {
  const found = lockOn(account, host);
  const locked = found && host.accounts.shadow(account);
  if (!found || !locked) return;
  const hash = found.hadPassword && params.password === undefined ? locked.hash.replace(/^!(?=.)/, '') : locked.hash;
  const expires = params.expiry === undefined ? expiryBefore(account, found, host) : locked.expires;
  const options = [
    ...(hash === locked.hash ? [] : ['--unlock']),
    ...(expires === locked.expires ? [] : ['--expiredate', String(expires ?? -1)]),
  ];
  if (options.length === 0) return;
  const action = shadowChange(['usermod', ...options], account, locked, { ...locked, hash, expires });
  yield {
    what: params.expiry === undefined ? 'login' : 'password',
    from: 'locked',
    to: 'open',
    actions: [{ ...action, access: 'opens' }],
  };
}

export function* forgetLock(name: string, host: Host): SyncPlan {
  if (host.recall(keyFor(name)) !== undefined)
    yield { unreported: [{ kind: 'remember', key: keyFor(name), value: undefined }] };
}
