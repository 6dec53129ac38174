import { parentOf, tidyPath } from '../../src/common/paths.ts';
import type { Account } from '../../src/host/account-files.ts';
import { isId } from '../../src/host/accounts.ts';
import { isRoot } from '../../src/host/environment.ts';
import type { Catalog, PlanContext, Provider, Relation, Steps } from '../../src/provider/contract.ts';
import { withoutFalse } from '../../src/provider/parameters.ts';
import { spares } from '../resources/schema.ts';
import { afterRelease, declaredIds, firstOrdinaryUid } from '../shared/ids.ts';
import { independently } from '../shared/independently.ts';
import { afterAccount, afterFilesystems, afterUsing, declaredAccount } from '../shared/order.ts';
import { purgeLeaverKeys, purgeUserKeys } from '../ssh_authorized_key/purge.ts';
import { create } from './create.ts';
import { expectedHome, removeHome } from './home.ts';
import { modify } from './modify.ts';
import { planShadow } from './password.ts';
import { remove } from './remove.ts';
import { dateOf, ensureOf, type Params, parameters, purgesKeys } from './schema.ts';

/** As in Puppet, whatever their ids. */
const NEVER_PURGED = ['root', 'nobody', 'bin', 'noaccess', 'daemon', 'sys'];

function afterGroup(key: string, catalog: Catalog): Relation[] {
  return afterAccount('Group', isId(key) ? declaredIds('Group', catalog).get(Number(key))?.name : key, catalog);
}

export const user: Provider<Params> = {
  type: 'User',
  summary:
    'A local account, changed only through the shadow tools. Removing, moving or renumbering it never crosses a mount.',
  parameters,
  needsRoot: true,
  fromPuppet: (given) => withoutFalse(given, ['uid', 'comment', 'home', 'shell', 'password']),

  check: ({ name, params }) =>
    name === 'root' && params.ensure === 'absent' ? [{ message: 'root cannot be absent', parameter: 'ensure' }] : [],

  claims: ({ name, params }) =>
    params.managehome && ensureOf(params) === 'present'
      ? [{ path: tidyPath(params.home ?? `/home/${name}`), kind: 'home' }]
      : [],

  relations({ name, params }, { catalog, host }) {
    const home = params.managehome ? tidyPath(expectedHome(name, params.home, host)) : undefined;
    const mounts = home ? afterFilesystems(home, catalog) : [];
    if (params.ensure === 'absent') return mounts;
    const groups = [params.gid ?? name, ...(params.groups ?? [])].flatMap((key) => afterGroup(key, catalog));
    const { accounts } = host;
    const keepsUid = params.uid === undefined || params.allowdupe || params.uid === accounts.localUser(name)?.uid;
    const holder = keepsUid ? undefined : accounts.localUserById(params.uid ?? -1);
    const handover = holder ? afterRelease('User', holder.name, holder.uid, catalog) : [];
    return [...groups, ...handover, ...mounts, ...(home ? afterUsing(parentOf(home), catalog) : [])];
  },

  extraSteps(resource) {
    const purge = purgesKeys(resource.params);
    if (!purge || resource.params.ensure === 'absent') return [];
    const plan = (context: PlanContext): Steps => purgeUserKeys(resource.name, purge, context);
    // Being late puts it after the keys, their mounts and every edit of sshd's config, with no edge to any.
    return [{ name: 'key purge', late: true, despiteFailure: true, relations: [], plan }];
  },

  *plan({ name, params }, context) {
    const { host } = context;
    const ensure = ensureOf(params);
    if (!ensure) return;
    const find = (): Account | undefined =>
      ensure === 'absent' || params.forcelocal ? host.accounts.localUser(name) : host.accounts.user(name);
    const existing = find();
    if (ensure === 'absent') {
      if (!existing) return;
      yield* purgeLeaverKeys(existing, context);
      yield* remove(existing, context);
      if (params.managehome) yield* removeHome(existing, context);
      return;
    }
    if (existing) yield* modify(existing, params, context);
    else yield* independently(create(name, params, context), context);
    // useradd may fail over the home and still have made the account.
    const account = find();
    if (account) yield* planShadow(account, params, context);
  },

  *purge(rule, context) {
    const { host, catalog } = context;
    const first = firstOrdinaryUid(host);
    for (const account of host.accounts.localUsers()) {
      const { name, uid } = account;
      if (
        declaredAccount('User', name, catalog) ||
        !(uid > 0) ||
        NEVER_PURGED.includes(name) ||
        spares(rule, uid, first, true)
      )
        continue;
      yield* purgeLeaverKeys(account, context);
      yield* independently(remove(account, context, `User[${name}]`), context);
    }
  },

  describe(name, { host: { accounts } }) {
    return (name === undefined ? accounts.localUsers() : [accounts.user(name) ?? name]).map((account) => {
      if (typeof account === 'string') return { title: account, parameters: { ensure: 'absent' } };
      const { uid, gid, home, shell, comment } = account;
      const groups = accounts.memberships(account.name).map((group) => group.name);
      // The hash stays out: this output ends up in terminals and tickets.
      const { minDays, maxDays, warnDays, expires } = (isRoot() && account.local && accounts.shadow(account)) || {};
      const ageing = {
        password_min_age: minDays,
        password_max_age: maxDays,
        password_warn_days: warnDays,
        expiry: expires ? dateOf(expires) : undefined,
      };
      return {
        title: account.name,
        parameters: { ensure: 'present', uid, gid, groups, home: home || undefined, shell, comment, ...ageing },
      };
    });
  },
};
