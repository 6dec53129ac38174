// A user's groups, as the user's own resource declares them.
import {
  type Change,
  type Effect,
  Failure,
  type Group,
  type Host,
  Missing,
  type PlanContext,
  run,
  type SyncPlan,
  unique,
} from '../../../src/sdk/index.ts';
import { groupExcluding, groupsListing, userExcluding } from '../declared-groups.ts';
import { shadowTool } from '../shadow-tools.ts';
import { accountReversal } from '../undo/record.ts';
import type { Params } from './schema.ts';

export function requireGroup(key: string, { accounts }: Host): Group {
  const group = accounts.group(key);
  if (!group) throw new Missing(`there is no group '${key}'`);
  return group;
}

/** The shadow tools can add members only to local groups. Undefined for another that has the user already. */
export function groupToJoin(name: string, key: string, host: Host): Group | undefined {
  const group = requireGroup(key, host);
  if (group.local) return group;
  if (group.members.includes(name)) return undefined;
  throw new Failure(`the group ${group.name} comes from a directory service, so ${name} must be added to it there`);
}

/** Where the catalog contradicts itself, the membership stays as it is. */
export function mayJoin(name: string, group: Group, context: PlanContext): boolean {
  const excluding = groupExcluding(name, group, context.catalog);
  if (excluding)
    context.notDone(
      `${name} does not join ${group.name}, because the complete 'members' of ${excluding.ref} leave the user out`,
      "add the user there, or take the group out of 'groups'",
    );
  return !excluding;
}

/** For a user whose `listed` groups are to be the only ones. */
function reportDirectoryGroups(name: string, listed: string[], context: PlanContext): void {
  const { accounts } = context.host;
  const account = accounts.hasDirectory('group') ? accounts.user(name) : undefined;
  if (!account) return;
  const others = accounts
    .identity(account)
    .groups.filter((gid) => gid !== account.gid && !accounts.localGroupById(gid) && !listed.includes(String(gid)))
    .map((gid) => accounts.group(String(gid))?.name ?? String(gid))
    .filter((group) => !listed.includes(group));
  if (others.length > 0)
    context.notDone(
      `a directory service keeps ${name} in ${others.join(', ')}`,
      "remove the user there, or add to 'groups'; with 'forcelocal', only local groups count",
    );
}

export function joining(name: string, group: Group): Effect {
  return { kind: 'group', name: group.name, group: { ...group, members: [...group.members, name] } };
}

export function leaving(name: string, group: Group): Effect {
  const members = group.members.filter((member) => member !== name);
  return { kind: 'group', name: group.name, group: { ...group, members } };
}

/** Whether useradd makes, and userdel removes, a group of the user's name. */
export function hasUserGroups({ accounts }: Host): boolean {
  return accounts.loginSetting('USERGROUPS_ENAB')?.toLowerCase() === 'yes';
}

/** A group that cannot be joined fails the resource. The others are joined, but none is left: it may be the one meant. */
export function* planGroups(name: string, { groups, membership, forcelocal }: Params, context: PlanContext): SyncPlan {
  if (!groups) return;
  const { host, catalog } = context;
  host.accounts.refreshGroups();
  let leavesOthers = membership === 'inclusive';
  const wanted = groups.filter(Boolean).flatMap((key) => {
    try {
      return groupToJoin(name, key, host) ?? [];
    } catch (error) {
      context.fail(error);
      leavesOthers = false;
      return [];
    }
  });
  const current = host.accounts.memberships(name);
  const joined = unique(wanted).filter((group) => !current.includes(group) && mayJoin(name, group, context));
  const left = (leavesOthers ? current.filter((group) => !wanted.includes(group)) : []).filter((group) => {
    const listing = groupsListing(name, catalog).find((resource) => resource.name === group.name);
    if (listing && userExcluding(name, group, context))
      context.notDone(
        `${name} stays in ${group.name}, because ${listing.ref} lists the user`,
        "add the group to 'groups', or take the user out of its 'members'",
      );
    return !listing;
  });
  if (leavesOthers && !forcelocal) reportDirectoryGroups(name, groups, context);
  if (joined.length + left.length > 0) yield groupsChange(name, joined, left, host);
}

export function groupsChange(name: string, joined: Group[], left: Group[], { accounts }: Host): Change {
  const current = accounts.memberships(name);
  const from = sortedNames(current);
  const to = sortedNames([...current.filter((group) => !left.includes(group)), ...joined]);
  const effects = [...joined.map((group) => joining(name, group)), ...left.map((group) => leaving(name, group))];
  // Appending keeps a membership that another program adds meanwhile.
  const options = left.length > 0 ? ['--groups', to.join()] : ['--append', '--groups', sortedNames(joined).join()];
  const undo = accountReversal({ did: 'set groups', name, from, to });
  return {
    what: 'groups',
    from: from.join() || 'none',
    to: to.join() || 'none',
    actions: [{ ...run(shadowTool(['usermod', ...options, '--', name]), effects), access: 'changes', undo }],
  };
}

function sortedNames(groups: Group[]): string[] {
  return groups.map(({ name }) => name).sort();
}
