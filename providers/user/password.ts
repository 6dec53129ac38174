import { Failure } from '../../src/common/problem.ts';
import type { Account } from '../../src/host/account-files.ts';
import type { Host } from '../../src/host/host.ts';
import type { Change, Steps } from '../../src/provider/contract.ts';
import { run, shadowTool } from '../shared/commands.ts';
import { dateOf, dayOf, type Params } from './schema.ts';

const AGEING = [
  ['password_min_age', 'minDays', '--mindays'],
  ['password_max_age', 'maxDays', '--maxdays'],
  ['password_warn_days', 'warnDays', '--warndays'],
  ['expiry', 'expires', '--expiredate'],
] as const;

/** The hash, ageing and expiry. /etc/shadow is read only if one of them is declared. */
export function* planShadow(account: Account, params: Params, host: Host): Steps {
  const { name } = account;
  const { password } = params;
  if (password === undefined && AGEING.every(([parameter]) => params[parameter] === undefined)) return;
  if (!account.local)
    throw new Failure(`${name} comes from a directory service, so its password and expiry must be set there`);
  const shadow = host.accounts.shadow(account);
  if (!shadow) throw new Failure(`${name} has no entry in /etc/shadow`, { hint: 'pwconv adds it' });

  if (password !== undefined && password !== shadow.hash) {
    // On stdin, because every user can read a command line.
    yield { what: 'password', actions: [run(shadowTool(['chpasswd', '-e'], `${name}:${password}\n`))] };
  }
  const options: string[] = [];
  const changes = AGEING.flatMap(([what, field, flag]): Change[] => {
    const declared = params[what];
    const wanted = typeof declared === 'string' ? (declared === 'absent' ? -1 : dayOf(declared)) : declared;
    const current = shadow[field] ?? -1;
    if (wanted === undefined || wanted === current) return [];
    options.push(flag, String(wanted));
    const shown = (days: number): string => (days < 0 ? 'absent' : what === 'expiry' ? dateOf(days) : String(days));
    return [{ what, from: shown(current), to: shown(wanted), actions: [] }];
  });
  changes[0]?.actions.push(run(shadowTool(['chage', ...options, '--', name])));
  if (changes.length > 0) yield changes;
}
