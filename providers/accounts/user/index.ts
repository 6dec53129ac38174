import {
  type Account,
  afterFilesystems,
  afterUsing,
  type Catalog,
  type ExtraStep,
  Failure,
  type Footprint,
  independently,
  isId,
  normalizePath,
  type PlanContext,
  type Provider,
  parentOf,
  type ReadContext,
  type Relation,
  type Resource,
  type SyncPlan,
  unique,
} from '../../../src/sdk/index.ts';
import { withoutFalse } from '../../../src/sdk/parameters.ts';
import { foreseeAbsent } from '../../shared/accounts/absent.ts';
import { spares } from '../../shared/accounts/purge-rule.ts';
import { afterAccount, declaredAccount } from '../../shared/accounts/relations.ts';
import { purgesKeys } from '../declared-users.ts';
import { reportIfInDirectory } from '../directory.ts';
import { expectedHome } from '../homes.ts';
import { afterRelease, declaredIds, firstOrdinaryUid, foreseeTakenId } from '../ids.ts';
import { keyFootprintOfAccount } from '../keys/plan/footprint.ts';
import { purgeBeforeRemoval, purgeUserKeys } from '../keys/plan/purge.ts';
import { ACCOUNT_FILES } from '../shadow-tools.ts';
import { undoAccounts } from '../undo/index.ts';
import { createUser } from './create.ts';
import { forgetLock, unlock } from './lock.ts';
import { modify } from './modify.ts';
import { passwordIssue, planShadow } from './password.ts';
import { lockInstead, remove } from './remove.ts';
import { finishRemoval } from './remove-home.ts';
import { confirmNewUid } from './reown.ts';
import { dateOf, ensureOf, type Params, parameters } from './schema.ts';
import { lackOfShell } from './shell.ts';
import { shutsOut } from './shut-out.ts';
import { noteUnfinished, unfinished } from './unfinished.ts';

/** As in Puppet, whatever their ids. */
const NEVER_PURGED = ['root', 'nobody', 'bin', 'noaccess', 'daemon', 'sys'];

function afterGroup(key: string, catalog: Catalog): Relation[] {
  return afterAccount('Group', isId(key) ? declaredIds('Group', catalog).get(Number(key))?.name : key, catalog);
}

function mountsOfHome(name: string, params: Params, { catalog, host }: ReadContext): Relation[] {
  return params.managehome ? afterFilesystems(normalizePath(expectedHome(name, params.home, host)), catalog) : [];
}

/** Locks and keeps a leaver whose home's mounts failed: once the account is gone, no later run would remove that home. */
function* requireMountsOrLock(account: Account, params: Params, context: PlanContext): SyncPlan {
  const { catalog, host } = context;
  const isAsDeclared = (mount: Resource): boolean =>
    catalog.paths.all.every(
      ({ resource, kind, path, absent }) =>
        resource !== mount || kind !== 'mounts' || !host.mounts.at(path) === !!absent,
    );
  const failed = mountsOfHome(account.name, params, context).find(
    ({ other }) => ['failed', 'skipped'].includes(context.outcomeOf(other)) && !isAsDeclared(other),
  );
  if (!failed) return;
  const failure = new Failure(`${account.name} is not removed, because ${failed.other.ref} was not applied`);
  yield* lockInstead(account, failure, context);
  throw failure;
}

function* planAbsent(name: string, params: Params, context: PlanContext): SyncPlan {
  const { host } = context;
  const existing = host.accounts.localUser(name);
  if (!params.managehome) yield* noteUnfinished('removal', name, undefined, host);
  if (existing) {
    yield* requireMountsOrLock(existing, params, context);
    yield* purgeBeforeRemoval(existing, context);
    if (params.managehome) yield* noteUnfinished('removal', name, { uid: existing.uid, home: existing.home }, host);
    yield* remove(existing, context);
  }
  if (!params.forcelocal) reportIfInDirectory('passwd', name, context);
  yield* finishRemoval(name, !existing, context);
}

export const user: Provider<Params> = {
  type: 'User',
  summary:
    'A local account, changed only through the shadow tools. Removing, moving or renumbering it never crosses a mount.',
  parameters,
  outline: ['ensure', 'uid', 'gid', 'groups', 'shell', 'home', 'expiry'],
  isNeededEarly: (name) => !/^(password|comment|shell|expiry)/.test(name),
  needsRoot: true,

  validation: {
    fromPuppet: (given) => withoutFalse(given, ['uid', 'comment', 'home', 'shell', 'password']),

    check({ name, params }) {
      if (params.ensure === 'absent')
        return name === 'root' ? [{ message: 'root cannot be absent', parameter: 'ensure' }] : [];
      const issue = passwordIssue(params);
      if (!issue) return [];
      const message = `the keys of ${name} are not purged, because its 'password' is refused`;
      return purgesKeys(params) ? [issue, { message, parameter: 'purge_ssh_keys', doomed: true }] : [issue];
    },

    foresee(resource, context) {
      const { ensure, gid, groups } = resource.params;
      if (ensure === 'absent') return [];
      return [
        ...foreseeTakenId(resource, context),
        ...foreseeAbsent('Group', gid, 'gid', context.catalog),
        ...foreseeAbsent('Group', groups, 'groups', context.catalog),
      ];
    },
  },

  footprint({ name, params }) {
    const footprint: Footprint = [{ kind: 'reads', find: () => ACCOUNT_FILES }];
    const purge = purgesKeys(params);
    if (purge) footprint.push({ kind: 'purges', find: (context) => keyFootprintOfAccount(name, purge, context) });
    if (params.managehome && params.ensure !== 'absent')
      footprint.push({ kind: 'home', path: normalizePath(params.home ?? `/home/${name}`) });
    return footprint;
  },

  revokes: ({ name, params }, host) => shutsOut(name, params, host),

  relations(resource, context) {
    const { name, params } = resource;
    const { catalog, host } = context;
    const home = params.managehome ? normalizePath(expectedHome(name, params.home, host)) : undefined;
    const mounts = mountsOfHome(name, params, context);
    // A leaver must get a turn, to be locked at least.
    if (params.ensure === 'absent') return mounts.map((each) => ({ ...each, orderOnly: true }));
    const groups = [params.gid ?? name, ...(params.groups ?? [])]
      .flatMap((key) => afterGroup(key, catalog))
      .filter(({ other }) => other !== resource);
    const { accounts } = host;
    const keepsUid = params.uid === undefined || params.allowdupe || params.uid === accounts.localUser(name)?.uid;
    const holder = keepsUid ? undefined : accounts.localUserById(params.uid ?? -1);
    const handover = holder ? afterRelease('User', holder.name, holder.uid, catalog) : [];
    if (home) return [...groups, ...handover, ...mounts, ...afterUsing(parentOf(home), catalog)];
    // A mount may bring a home that was kept for a new account, and with it the uid that the account needs.
    const isNew = params.uid === undefined && !accounts.localUser(name);
    const homes = isNew
      ? afterFilesystems(parentOf(normalizePath(expectedHome(name, params.home, host))), catalog)
      : [];
    return [...groups, ...handover, ...homes.map((each): Relation => ({ ...each, strength: 'weak', orderOnly: true }))];
  },

  steps({ name, params }, { host }) {
    if (params.ensure === 'absent') return [];
    const steps: ExtraStep[] = [];
    // The phase puts a step after the keys, their mounts and every edit of sshd's config, with no edge to any.
    const addLate = (step: string, plan: ExtraStep['plan'], revokes = false): void => {
      steps.push({ name: step, phase: 'purge', despiteFailure: true, revokes, relations: [], plan });
    };
    const earlier = unfinished('uid', name, host);
    const account = earlier || params.uid !== undefined ? host.accounts.localUser(name) : undefined;
    const before = account && earlier?.to === account.uid ? { ...account, uid: earlier.from } : account;
    if (before && (earlier || before.uid !== params.uid))
      addLate('key owners', (context) => confirmNewUid(before, context));
    const purge = purgesKeys(params);
    if (purge) addLate('key purge', (context) => purgeUserKeys(name, purge, context), true);
    return steps;
  },

  *plan({ name, params }, context) {
    const { host } = context;
    const ensure = ensureOf(params, context.catalog.fromPuppet);
    if (!ensure) return;
    if (ensure === 'absent') return yield* planAbsent(name, params, context);
    const find = (): Account | undefined =>
      params.forcelocal ? host.accounts.localUser(name) : host.accounts.user(name);
    if (!params.forcelocal) host.accounts.lookAhead('passwd', name, () => context.catalog.all('User'));
    const existing = find();
    yield* noteUnfinished('removal', name, undefined, host);
    const lack = lackOfShell(params, existing, context);
    if (existing) yield* modify(existing, lack ? { ...params, shell: undefined } : params, context);
    else if (lack) throw lack;
    else yield* independently(createUser(name, params, context), context);
    // useradd may fail over the home and still have made the account.
    const account = find();
    if (!account) return;
    // The expiry keeps a locked leaver out, so it changes last, whether to the declared one or to the earlier one.
    if (params.expiry !== undefined) yield* independently(unlock(account, params, host), context);
    yield* planShadow(find() ?? account, params, context);
    if (params.expiry === undefined) yield* unlock(find() ?? account, params, host);
    yield* forgetLock(name, host);
    // Last, so that it holds up no other change to the account.
    if (lack) throw lack;
  },

  undo: undoAccounts,

  leftover: { isAccess: true },

  purge: {
    find: () => ACCOUNT_FILES,

    *plan(rule, context) {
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
        yield* purgeBeforeRemoval(account, context);
        yield* independently(remove(account, context, `User[${name}]`), context);
      }
    },
  },

  describe(name, { host: { accounts, agent } }) {
    return (name === undefined ? accounts.localUsers() : [accounts.user(name) ?? name]).map((account) => {
      if (typeof account === 'string') return { title: account, parameters: { ensure: 'absent' } };
      const { uid, gid, home, shell, comment } = account;
      const groups = unique(accounts.memberships(account.name).map((group) => group.name));
      // The hash stays out: this output ends up in terminals and tickets.
      const { minDays, maxDays, warnDays, expires } =
        (agent.isRoot() && account.local && accounts.shadow(account)) || {};
      const ageing = {
        password_min_age: minDays,
        password_max_age: maxDays,
        password_warn_days: warnDays,
        expiry: expires ? dateOf(expires) : undefined,
      };
      const allowdupe = accounts.localUsersById(uid).length > 1 || undefined;
      return {
        title: account.name,
        parameters: {
          ensure: 'present',
          uid,
          allowdupe,
          gid,
          groups,
          home: home || undefined,
          shell,
          comment,
          ...ageing,
        },
      };
    });
  },
};
