import {
  type Account,
  type Change,
  Failure,
  type Host,
  type PlanContext,
  type RunCommand,
  run,
  type Shadow,
  type SyncPlan,
  type ValidationIssue,
} from '../../../src/sdk/index.ts';
import { hasMinimumAge } from '../abilities.ts';
import { keysSurviveAgeing } from '../keys/plan/lockout.ts';
import { shadowTool } from '../shadow-tools.ts';
import { accountReversal, type ShadowSet } from '../undo/record.ts';
import { DAY_MS, dateOf, dayOf, type Params } from './schema.ts';

const AGEING = [
  ['password_min_age', 'minDays', '--mindays'],
  ['password_max_age', 'maxDays', '--maxdays'],
  ['password_warn_days', 'warnDays', '--warndays'],
  ['expiry', 'expires', '--expiredate'],
] as const;
/** With the one that no parameter sets, and that a removed account gets back. */
export const AGEING_FIELDS = [...AGEING, ['inactive days', 'inactiveDays', '--inactive']] as const;

/** The forms of crypt(5): those with a prefix, then BSDI's, then DES and bigcrypt, which grows by 11 characters. */
const HASH =
  /^(\$(g?y|[13567]|2[abxy]?|sha1|sm3y?|md5(,rounds=\d+)?|argon2\w+)\$\S+|_[./\w]{19}|[./\da-zA-Z]{2}([./\da-zA-Z]{11}){1,16})$/;
export const LOCK = /^[!*]/;
/** What else /etc/shadow may hold for no password. */
const NO_PASSWORD = ['', 'x', 'NP'];

/** Says what is wrong with the password without quoting it. */
export function passwordIssue({ password }: Params): ValidationIssue | undefined {
  if (password === undefined || NO_PASSWORD.includes(password)) return undefined;
  if (!password.includes(':') && (LOCK.test(password) || HASH.test(password))) return undefined;
  return {
    message: "'password' is not a hash, and would be stored as it is written",
    hint: "'openssl passwd -6' makes a hash; '*' stands for no password",
    parameter: 'password',
    doomed: true,
  };
}

/** Whether a new account gets a password, without quoting it. */
export function passwordKind({ password = '!' }: Params): string {
  if (password === '') return 'an empty password';
  return HASH.test(password) ? 'with a password' : 'no password';
}

/** The hash, ageing and expiry. /etc/shadow is read only if one of them is declared. */
export function* planShadow(account: Account, params: Params, context: PlanContext): SyncPlan {
  const { name } = account;
  if (params.password === undefined && AGEING.every(([parameter]) => params[parameter] === undefined)) return;
  if (!account.local)
    throw new Failure(`${name} comes from a directory service, so its password and expiry must be set there`);
  // A resource of Ruby's may have set it since the catalog was checked.
  const issue = passwordIssue(params);
  if (issue) throw new Failure(issue.message, { hint: issue.hint });
  const stored = context.host.accounts.shadow(account);
  if (!stored) throw new Failure(`${name} has no entry in /etc/shadow`, { hint: 'pwconv adds it' });
  const shadow = { ...stored, hash: params.password ?? stored.hash };
  if (shadow.hash !== stored.hash) {
    try {
      yield passwordChange(account, stored, shadow.hash, context.host);
    } catch (error) {
      context.fail(error);
    }
    // A new password starts a new age.
    shadow.lastChange = Math.floor(Date.now() / DAY_MS);
  }
  const after = { ...shadow };
  for (const [parameter, field] of AGEING) {
    const declared = params[parameter];
    const wanted = typeof declared === 'string' ? (declared === 'absent' ? -1 : dayOf(declared)) : declared;
    if (wanted !== undefined) after[field] = wanted < 0 ? undefined : wanted;
  }
  if (after.maxDays !== shadow.maxDays && !keysSurviveAgeing(account, shadow, after, context)) return;
  yield* planAgeing(account, shadow, after, context);
}

export function shadowDifference(before: Shadow, after: Shadow): Pick<ShadowSet, 'password' | 'ageing'> {
  const ageing: ShadowSet['ageing'] = {};
  for (const [, field] of AGEING_FIELDS)
    if (before[field] !== after[field]) ageing[field] = [before[field] ?? -1, after[field] ?? -1];
  if (before.hash === after.hash) return { ageing };
  return { ageing, password: { from: before.hash, to: after.hash, lastChange: before.lastChange } };
}

/** Runs a shadow tool that leaves the account with the entry `after`. */
export function shadowChange(
  argv: string[],
  account: Account,
  before: Shadow,
  after: Shadow,
  shownAs?: string,
): RunCommand {
  const { name } = account;
  return {
    ...run(shadowTool([...argv, '--', name]), [{ kind: 'account', name, account: { ...account, shadow: after } }]),
    undo: accountReversal({ did: 'set shadow', name, shownAs, ...shadowDifference(before, after) }),
  };
}

export function passwordChange(account: Account, before: Shadow, hash: string, host: Host, shownAs?: string): Change {
  // On stdin, because every user can read a command line. NONE stores it as it is, like `-e`, which from shadow 4.19 on
  // refuses `!!`, `x` and some sound hashes.
  const command = shadowTool(['chpasswd', '--crypt-method', 'NONE'], `${account.name}:${hash}\n`);
  // SELinux may keep that input from chpasswd, which then has nothing to do, and succeeds.
  const confirm = (): void => {
    if (host.accounts.shadow({ ...account, shadow: undefined })?.hash !== hash)
      throw new Failure('chpasswd succeeded, but the password is not set');
  };
  const urgent = LOCK.test(hash);
  // A new account's `!` has closed all that a lock can. Without PAM, sshd takes it to bar keys too, which `*` does not.
  const closes = urgent && !before.hash.startsWith('!') && (hash.startsWith('!') || !LOCK.test(before.hash));
  const action = { ...shadowChange([], account, before, { ...before, hash }, shownAs), command, confirm, urgent };
  return { what: 'password', path: shownAs, actions: [{ ...action, access: closes ? 'closes' : 'changes' }] };
}

/** A minimum age that the host cannot hold does not hold back the rest, such as an expiry. */
export function* planAgeing(
  account: Account,
  before: Shadow,
  after: Shadow,
  context: PlanContext,
  shownAs?: string,
): SyncPlan {
  const isUnsettable = before.minDays !== after.minDays && !hasMinimumAge(context);
  const changes = ageingChanges(account, before, isUnsettable ? { ...after, minDays: before.minDays } : after, shownAs);
  if (changes.length > 0) yield changes;
  // A minimum of 0 days is the same as none.
  if (isUnsettable && (before.minDays ?? 0) !== (after.minDays ?? 0))
    context.notDone(
      `the password_min_age of ${account.name} is not set: this host's chage has no --mindays`,
      'shadow 4.20 has dropped the minimum age of passwords',
    );
}

function ageingChanges(account: Account, before: Shadow, after: Shadow, shownAs?: string): Change[] {
  const differing = AGEING_FIELDS.filter(([, field]) => before[field] !== after[field]);
  const options = differing.flatMap(([, field, flag]) => [flag, String(after[field] ?? -1)]);
  const changes = differing.map(([what, field]): Change => {
    const shown = (days?: number): string =>
      days === undefined ? 'absent' : what === 'expiry' ? dateOf(days) : String(days);
    return { what, path: shownAs, from: shown(before[field]), to: shown(after[field]), actions: [] };
  });
  const urgent =
    after.expires !== undefined && after.expires !== before.expires && after.expires * DAY_MS <= Date.now();
  const action = shadowChange(['chage', ...options], account, before, after, shownAs);
  changes[0]?.actions.push({ ...action, urgent, access: urgent ? 'closes' : 'changes' });
  return changes;
}
