// Taking back a group that the run made, removed or renumbered.
import { Failure, leftAlone, type SyncPlan } from '../../../src/sdk/index.ts';
import { groupRemoval, renumberingOf } from '../group/changes.ts';
import { groupCreation, localGroupOptions } from '../shadow-tools.ts';
import { type Undoing, wasCreated } from './circumstances.ts';
import { laterFileOf } from './later-files.ts';
import { takeBackMembers } from './memberships.ts';
import type { GroupCreated, GroupRemoved, GroupRenumbered } from './record.ts';

export function* takeBackGroupCreation(record: Omit<GroupCreated, 'did'>, undoing: Undoing): SyncPlan {
  const { host } = undoing;
  const { name, gid, at, shownAs } = record;
  const group = host.accounts.localGroup(name);
  if (!group) return;
  const stays = (why: string): Failure => leftAlone(`the group ${name}`, why);
  if (group.gid !== gid) throw stays('its gid has changed since');
  const user = group.members[0] ?? host.accounts.primaryMembers(gid)[0]?.name;
  if (user) throw stays(`${user} is in it`);
  const isShared = host.accounts.localGroupsById(gid).length > 1;
  const file = isShared ? undefined : laterFileOf('gid', gid, { since: at }, undoing);
  if (file) throw stays(`it has later files, such as ${file}`);
  yield groupRemoval(group, host, shownAs);
}

export function* takeBackGroupRemoval(record: GroupRemoved, undoing: Undoing): SyncPlan {
  const { host } = undoing;
  const { name, gid, members, shownAs } = record;
  const group = host.accounts.localGroup(name);
  if (group && group.gid !== gid) throw leftAlone(`the group ${name}`, 'it has been made anew since');
  if (!group) {
    const holder = host.accounts.localGroupById(gid);
    if (holder && !record.sharesId)
      throw new Failure(`the group ${name} cannot be put back: its gid ${gid} belongs to ${holder.name} now`);
    const actions = [groupCreation(name, gid, host, localGroupOptions(name, gid, host), shownAs)];
    yield { what: 'ensure', path: shownAs, from: 'absent', to: 'present', actions };
    if (record.hadGshadow) undoing.notDone(`the password and administrators of the group ${name} are not put back`);
  }
  // An earlier undo may have been killed before it came to the members.
  if (!group?.members.length) yield* takeBackMembers({ name, from: members, to: [], shownAs }, undoing);
}

export function* takeBackRenumbering({ name, from, to, sharesId }: GroupRenumbered, undoing: Undoing): SyncPlan {
  const { host } = undoing;
  const group = host.accounts.localGroup(name);
  if (group ? group.gid === from : wasCreated('group', name, undoing)) return;
  if (!group) throw leftAlone(`the group ${name}`, 'it has been removed since');
  if (group.gid !== to) throw leftAlone(`the gid of ${name}`, 'it has changed since');
  const holder = host.accounts.localGroupById(from);
  if (holder && !sharesId) throw leftAlone(`the gid of ${name}`, `${from} belongs to ${holder.name} now`);
  yield renumberingOf(group, from, true, host);
}
