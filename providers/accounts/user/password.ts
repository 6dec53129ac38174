import {
  type Account,
  type Change,
  type Effect,
  Failure,
  independently,
  type PlanContext,
  type RunCommand,
  run,
  type Shadow,
  type SyncPlan,
  type ValidationIssue,
} from '../../../src/sdk/index.ts';
import { keysSurviveAgeing } from '../keys/plan/lockout.ts';
import { shadowTool } from '../shadow-tools.ts';
import { DAY_MS, dateOf, dayOf, type Params } from './schema.ts';

const AGEING = [
  ['password_min_age', 'minDays', '--mindays'],
  ['password_max_age', 'maxDays', '--maxdays'],
  ['password_warn_days', 'warnDays', '--warndays'],
  ['expiry', 'expires', '--expiredate'],
] as const;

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
  if (shadow.hash !== stored.hash) yield* independently(setPassword(account, shadow, context), context);
  // A new password starts a new age.
  if (shadow.hash !== stored.hash) shadow.lastChange = Math.floor(Date.now() / DAY_MS);
  yield* planAgeing(account, shadow, params, context);
}

function effectOf(account: Account, shadow: Shadow): Effect {
  return { kind: 'account', name: account.name, account: { ...account, shadow } };
}

/** Runs a shadow tool that leaves the account with this entry. */
export function shadowChange(argv: string[], account: Account, shadow: Shadow): RunCommand {
  return run(shadowTool([...argv, '--', account.name]), [effectOf(account, shadow)]);
}

function* setPassword(account: Account, shadow: Shadow, { host }: PlanContext): SyncPlan {
  // On stdin, because every user can read a command line.
  const command = shadowTool(['chpasswd', '-e'], `${account.name}:${shadow.hash}\n`);
  // SELinux may keep that input from chpasswd, which then has nothing to do, and succeeds.
  const confirm = (): void => {
    if (host.accounts.shadow({ ...account, shadow: undefined })?.hash !== shadow.hash)
      throw new Failure('chpasswd succeeded, but the password is not set');
  };
  const urgent = LOCK.test(shadow.hash);
  yield {
    what: 'password',
    actions: [{ ...run(command, [effectOf(account, shadow)]), confirm, urgent, access: urgent ? 'closes' : 'changes' }],
  };
}

function* planAgeing(account: Account, shadow: Shadow, params: Params, context: PlanContext): SyncPlan {
  const after = { ...shadow };
  const options: string[] = [];
  const changes = AGEING.flatMap(([what, field, flag]): Change[] => {
    const declared = params[what];
    const wanted = typeof declared === 'string' ? (declared === 'absent' ? -1 : dayOf(declared)) : declared;
    const current = shadow[field] ?? -1;
    if (wanted === undefined || wanted === current) return [];
    options.push(flag, String(wanted));
    after[field] = wanted < 0 ? undefined : wanted;
    const shown = (days: number): string => (days < 0 ? 'absent' : what === 'expiry' ? dateOf(days) : String(days));
    return [{ what, from: shown(current), to: shown(wanted), actions: [] }];
  });
  if (after.maxDays !== shadow.maxDays && !keysSurviveAgeing(account, shadow, after, context)) return;
  const urgent =
    after.expires !== undefined && after.expires !== shadow.expires && after.expires * DAY_MS <= Date.now();
  changes[0]?.actions.push({
    ...shadowChange(['chage', ...options], account, after),
    urgent,
    access: urgent ? 'closes' : 'changes',
  });
  if (changes.length > 0) yield changes;
}
