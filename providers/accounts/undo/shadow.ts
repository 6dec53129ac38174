// Taking back a password, its ageing, an expiry or a lock.
import { type Account, independently, leftAlone, type Shadow, type SyncPlan } from '../../../src/sdk/index.ts';
import { lockOn } from '../user/lock.ts';
import { AGEING_FIELDS, passwordChange, planAgeing, shadowChange } from '../user/password.ts';
import { DAY_MS } from '../user/schema.ts';
import { changedAccount, type Undoing, wasCreated } from './circumstances.ts';
import type { ShadowSet } from './record.ts';

/** What useradd leaves in /etc/shadow. */
export const UNSET_PASSWORD = /^!+$/;

function* restorePassword(account: Account, now: Shadow, record: Omit<ShadowSet, 'did'>, undoing: Undoing): SyncPlan {
  const { name, password, shownAs } = record;
  if (!password) return;
  const { from: hash, to, lastChange } = password;
  if (now.hash !== hash && now.hash !== to) throw leftAlone(`the password of ${name}`, 'it has changed since');
  const isDue = now.hash !== hash;
  if (isDue) yield passwordChange(account, now, hash, undoing.host, shownAs);
  // chpasswd starts a new age, and an earlier undo may have been killed right after it.
  const isNewAge = (now.lastChange ?? 0) >= Math.floor(undoing.circumstances.period.from / DAY_MS);
  if (!isDue && (!isNewAge || now.lastChange === lastChange)) return;
  const after = { ...now, hash, lastChange };
  const action = shadowChange(['chage', '--lastday', String(lastChange ?? -1)], account, after, after);
  // The record of the password has the day too.
  yield { unreported: [{ ...action, undo: false }] };
}

export function* takeBackShadow(record: Omit<ShadowSet, 'did'>, undoing: Undoing): SyncPlan {
  const { host } = undoing;
  const { name, ageing, shownAs } = record;
  const look = (): [Account, Shadow] | undefined => {
    const account = changedAccount(name, undoing);
    const shadow = account && host.accounts.shadow(account);
    if (account && !shadow) throw leftAlone(`the password of ${name}`, 'its entry in /etc/shadow is gone');
    return account && shadow && [account, shadow];
  };
  const found = look();
  // An earlier undo has locked and kept it.
  if (!found || (wasCreated('user', name, undoing) && lockOn(found[0], host))) return;
  yield* independently(restorePassword(...found, record, undoing), undoing);
  const [account, now] = look() ?? found;
  const wanted = { ...now };
  for (const [what, field] of AGEING_FIELDS) {
    const [from, to] = ageing[field] ?? [];
    const current = now[field] ?? -1;
    if (from === undefined || current === from) continue;
    if (current === to) wanted[field] = from < 0 ? undefined : from;
    else undoing.fail(leftAlone(`the ${what} of ${name}`, 'it has changed since'));
  }
  yield* planAgeing(account, now, wanted, undoing, shownAs);
}
