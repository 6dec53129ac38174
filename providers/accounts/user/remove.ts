import {
  type Account,
  type Change,
  type Effect,
  Failure,
  groupName,
  type Host,
  Interrupted,
  independently,
  type PlanContext,
  type Reversal,
  run,
  type SyncPlan,
} from '../../../src/sdk/index.ts';
import { isGroupWanted } from '../declared-groups.ts';
import { retireId } from '../former-ids.ts';
import { groupCreation, localGroupOptions, shadowTool } from '../shadow-tools.ts';
import { accountReversal, passwdEntryOf } from '../undo/record.ts';
import { hasUserGroups, leaving } from './groups.ts';
import { forgetLock, lock, lockOn } from './lock.ts';
import { propertiesOf } from './properties.ts';
import { subIdRangesOf } from './sub-ids.ts';
import { forgetUnfinished } from './unfinished.ts';

/** Locks a leaver who stays because of `cause`, and says so in its hint. */
export function* lockInstead(account: Account, cause: unknown, context: PlanContext, shownAs?: string): SyncPlan {
  const { host } = context;
  yield* independently(lock(account, host, shownAs), context);
  if (!(cause instanceof Failure) || !lockOn(host.accounts.localUser(account.name) ?? account, host)) return;
  const isBusy = host.processes().some(({ uid }) => uid === account.uid);
  cause.details.hint = `the account is locked; ${isBusy ? 'end its processes' : 'correct this'} and run again`;
}

function reversalOfDeletion(account: Account, host: Host, shownAs?: string): Reversal {
  const { accounts } = host;
  const { name, uid, gid } = account;
  return accountReversal({
    did: 'remove user',
    name,
    shownAs,
    account: passwdEntryOf(account),
    // A dry run needs no root.
    shadow: host.agent.isRoot() ? accounts.shadow(account) : undefined,
    groups: accounts.memberships(name).map((group) => group.name),
    hadGroup: accounts.localGroup(name)?.gid === gid,
    sharesId: accounts.localUsersById(uid).length > 1,
    subuids: subIdRangesOf(name, 'subuids', host),
    subgids: subIdRangesOf(name, 'subgids', host),
  });
}

export function deletion(account: Account, context: PlanContext, shownAs?: string): Change {
  const { name, uid, gid } = account;
  const { host } = context;
  const { accounts } = host;
  const own = accounts.localGroup(name);
  const takesGroup =
    own?.gid === gid &&
    own.members.every((member) => member === name) &&
    accounts.primaryMembers(gid).length === 1 &&
    hasUserGroups(host);
  const effects: Effect[] = [
    { kind: 'account', name, account: undefined },
    ...accounts.memberships(name).map((group) => leaving(name, group)),
    ...(takesGroup ? [{ kind: 'group', name, group: undefined } satisfies Effect] : []),
  ];
  const foresee = (): void => {
    if (host.processes().some((each) => each.uid === uid))
      context.warn(
        'foreseen',
        `${name} has processes; if they are still running then, the account is locked and not removed`,
      );
  };
  const action = { ...run(shadowTool(['userdel', '--', name]), effects), foresee };
  const undo = reversalOfDeletion(account, host, shownAs);
  const groups = accounts.memberships(name).map((group) => group.name);
  return {
    what: 'ensure',
    path: shownAs,
    from: 'present',
    to: 'absent',
    properties: propertiesOf(account, groupName(gid, host), groups),
    actions: [{ ...action, access: 'closes', undo }],
  };
}

/** userdel has no option that spares the user's own group. An undo of the removal needs that group anyway. */
export function* keepGroup(name: string, gid: number, host: Host): SyncPlan {
  if (!host.accounts.localGroup(name))
    yield { unreported: [{ ...groupCreation(name, gid, host, localGroupOptions(name, gid, host)), undo: false }] };
}

/** An account that cannot be removed is locked. `shownAs` names the account where the resource is not its own. */
export function* remove(account: Account, context: PlanContext, shownAs?: string): SyncPlan {
  const { name, uid, gid } = account;
  const { host, catalog } = context;
  const own = host.accounts.localGroup(name);
  try {
    yield [retireId('uid', uid, host), ...(own?.gid === gid ? [retireId('gid', gid, host)] : [])];
    yield deletion(account, context, shownAs);
  } catch (error) {
    if (!(error instanceof Interrupted) && host.accounts.localUser(name))
      yield* lockInstead(account, error, context, shownAs);
    throw error;
  }
  yield* forgetLock(name, host);
  yield* forgetUnfinished(name, host);
  if (own && isGroupWanted(own, catalog)) yield* keepGroup(name, own.gid, host);
}
