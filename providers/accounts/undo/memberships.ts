// Taking back the memberships that the run gave or took. Those that others have changed since stay.
import { leftAlone, type SyncPlan } from '../../../src/sdk/index.ts';
import { membersChange } from '../group/members.ts';
import { groupsChange } from '../user/groups.ts';
import { type Undoing, wasCreated } from './circumstances.ts';
import type { ListSet } from './record.ts';

function without(names: string[], others: string[]): string[] {
  const excluded = new Set(others);
  return names.filter((name) => !excluded.has(name));
}

export function* takeBackGroups({ name, from, to, shownAs }: ListSet, undoing: Undoing): SyncPlan {
  const { host } = undoing;
  if (!host.accounts.user(name)) {
    if (without(from, to).length === 0 || wasCreated('user', name, undoing)) return;
    throw leftAlone(`the account ${name}`, 'it has been removed since');
  }
  const given = without(to, from);
  const leaving = host.accounts.memberships(name).filter((group) => given.includes(group.name));
  const joining = without(from, to).flatMap((key) => {
    const group = host.accounts.localGroup(key);
    if (!group && !wasCreated('group', key, undoing))
      undoing.notDone(`${name} is not put back in ${key}: that group has been removed since`);
    return group && !group.members.includes(name) ? group : [];
  });
  if (joining.length + leaving.length > 0) yield { ...groupsChange(name, joining, leaving, host), path: shownAs };
}

export function* takeBackMembers({ name, from, to, shownAs }: Omit<ListSet, 'did'>, undoing: Undoing): SyncPlan {
  const { host } = undoing;
  const group = host.accounts.localGroup(name);
  // gpasswd refuses a name that has no account, and such a member grants nothing.
  const lost = without(without(from, to), group?.members ?? []).filter((member) => host.accounts.user(member));
  if (!group) {
    if (lost.length === 0 || wasCreated('group', name, undoing)) return;
    throw leftAlone(`the group ${name}`, 'it has been removed since');
  }
  const staying = without(group.members, without(to, from));
  if (lost.length === 0 && staying.length === group.members.length) return;
  const wanted = new Set([...staying, ...lost]);
  const inOrder = [...from.filter((member) => wanted.has(member)), ...without(staying, from)];
  yield { ...membersChange(group, inOrder, true, host), path: shownAs };
}
