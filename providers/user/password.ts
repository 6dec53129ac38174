import {
  type Account,
  type Change,
  type Effect,
  Failure,
  independently,
  type PlanContext,
  run,
  type Shadow,
  type SyncPlan,
} from '../../src/sdk/index.ts';
import { shadowTool } from '../shared/accounts/shadow-tools.ts';
import { dateOf, dayOf, type Params } from './schema.ts';

const AGEING = [
  ['password_min_age', 'minDays', '--mindays'],
  ['password_max_age', 'maxDays', '--maxdays'],
  ['password_warn_days', 'warnDays', '--warndays'],
  ['expiry', 'expires', '--expiredate'],
] as const;

/** The hash, ageing and expiry. /etc/shadow is read only if one of them is declared. */
export function* planShadow(account: Account, params: Params, context: PlanContext): SyncPlan {
  const { name } = account;
  if (params.password === undefined && AGEING.every(([parameter]) => params[parameter] === undefined)) return;
  if (!account.local)
    throw new Failure(`${name} comes from a directory service, so its password and expiry must be set there`);
  const stored = context.host.accounts.shadow(account);
  if (!stored) throw new Failure(`${name} has no entry in /etc/shadow`, { hint: 'pwconv adds it' });
  const shadow = { ...stored, hash: params.password ?? stored.hash };
  if (shadow.hash !== stored.hash) yield* independently(setPassword(account, shadow, context), context);
  yield* planAgeing(account, shadow, params);
}

function effectOf(account: Account, shadow: Shadow): Effect {
  return { kind: 'account', name: account.name, account: { ...account, shadow } };
}

function* setPassword(account: Account, shadow: Shadow, { host }: PlanContext): SyncPlan {
  // On stdin, because every user can read a command line.
  const command = shadowTool(['chpasswd', '-e'], `${account.name}:${shadow.hash}\n`);
  // SELinux may keep that input from chpasswd, which then has nothing to do, and succeeds.
  const confirm = (): void => {
    if (host.accounts.shadow({ ...account, shadow: undefined })?.hash !== shadow.hash)
      throw new Failure('chpasswd succeeded, but the password is not set');
  };
  yield { what: 'password', actions: [{ ...run(command, [effectOf(account, shadow)]), confirm }] };
}

function* planAgeing(account: Account, shadow: Shadow, params: Params): SyncPlan {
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
  changes[0]?.actions.push(run(shadowTool(['chage', ...options, '--', account.name]), [effectOf(account, after)]));
  if (changes.length > 0) yield changes;
}
