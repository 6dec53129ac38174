import { type Account, type Effect, type ReadContext, run, type SyncPlan } from '../../src/sdk/index.ts';
import { isGroupWanted } from '../shared/accounts/declared-groups.ts';
import { groupCreation, LOCAL_FILES_ONLY, shadowTool } from '../shared/accounts/shadow-tools.ts';
import { hasUserGroups, leaving } from './groups.ts';

/** `shownAs` names the account where the resource is not its own. */
export function* remove({ name, gid }: Account, { host, catalog }: ReadContext, shownAs?: string): SyncPlan {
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
  const actions = [run(shadowTool(['userdel', '--', name]), effects)];
  yield { what: 'ensure', path: shownAs, from: 'present', to: 'absent', actions };

  // userdel has no option that spares the user's own group.
  if (!own || accounts.localGroup(name) || !isGroupWanted(own, catalog)) return;
  const options = [...(accounts.group(name) ? LOCAL_FILES_ONLY : []), '--gid', String(own.gid), '--non-unique'];
  yield { unreported: [groupCreation(name, own.gid, options)] };
}
