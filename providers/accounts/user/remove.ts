import {
  type Account,
  type Action,
  type Effect,
  Failure,
  Interrupted,
  independently,
  type PlanContext,
  run,
  type SyncPlan,
} from '../../../src/sdk/index.ts';
import { isGroupWanted } from '../declared-groups.ts';
import { retireId } from '../former-ids.ts';
import { groupCreation, LOCAL_FILES_ONLY, shadowTool } from '../shadow-tools.ts';
import { hasUserGroups, leaving } from './groups.ts';
import { forgetLock, lock, lockOn } from './lock.ts';
import { forgetUnfinished } from './unfinished.ts';

/** Locks a leaver who stays because of `cause`, and says so in its hint. */
export function* lockInstead(account: Account, cause: unknown, context: PlanContext, shownAs?: string): SyncPlan {
  const { host } = context;
  yield* independently(lock(account, host, shownAs), context);
  if (!(cause instanceof Failure) || !lockOn(host.accounts.localUser(account.name) ?? account, host)) return;
  const isBusy = host.processes().some(({ uid }) => uid === account.uid);
  cause.details.hint = `the account is locked; ${isBusy ? 'end its processes' : 'correct this'} and run again`;
}

/** An account that cannot be removed is locked. `shownAs` names the account where the resource is not its own. */
export function* remove(account: Account, context: PlanContext, shownAs?: string): SyncPlan {
  const { name, uid, gid } = account;
  const { host, catalog } = context;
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
  const actions: Action[] = [{ ...run(shadowTool(['userdel', '--', name]), effects), foresee, access: 'closes' }];
  try {
    yield [retireId('uid', uid, host), ...(own?.gid === gid ? [retireId('gid', gid, host)] : [])];
    yield { what: 'ensure', path: shownAs, from: 'present', to: 'absent', actions };
  } catch (error) {
    if (!(error instanceof Interrupted) && accounts.localUser(name))
      yield* lockInstead(account, error, context, shownAs);
    throw error;
  }
  yield* forgetLock(name, host);
  yield* forgetUnfinished(name, host);

  // userdel has no option that spares the user's own group.
  if (!own || accounts.localGroup(name) || !isGroupWanted(own, catalog)) return;
  const options = [...(accounts.group(name) ? LOCAL_FILES_ONLY : []), '--gid', String(own.gid), '--non-unique'];
  yield { unreported: [groupCreation(name, own.gid, options)] };
}
