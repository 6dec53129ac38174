import {
  type Change,
  Failure,
  type Group,
  type Host,
  Missing,
  type PlanContext,
  type Resource,
  run,
  type SyncPlan,
} from '../../../src/sdk/index.ts';
import { userExcluding, usersListing } from '../declared-groups.ts';
import { shadowTool } from '../shadow-tools.ts';
import { accountReversal } from '../undo/record.ts';
import type { Params } from './schema.ts';

export function notLocal(name: string): Failure {
  return new Failure(`the group ${name} differs, but comes from a directory service and must be changed there`);
}

export function* planMembers({ name, params }: Resource<Params>, context: PlanContext): SyncPlan {
  const { accounts } = context.host;
  accounts.refreshGroups();
  const group = accounts.group(name);
  if (!group) return;
  const { members: listed = [], auth_membership: whole } = params;
  const current = new Set(group.members);
  const wanted = new Set(whole ? listed : [...current, ...listed]);
  for (const user of whole ? usersListing(group, context.catalog) : []) {
    if (wanted.has(user.name) || !current.has(user.name)) continue;
    context.notDone(
      `${user.name} stays a member, because ${user.ref} lists this group`,
      "add the user to 'members', or take the group out of the user's 'groups'",
    );
    wanted.add(user.name);
  }
  for (const member of listed.filter((each) => !current.has(each))) {
    const user = userExcluding(member, group, context);
    if (!user) continue;
    context.notDone(
      `${member} is not added, because the complete 'groups' of ${user.ref} leave this group out`,
      "add the group there, or take the user out of 'members'",
    );
    wanted.delete(member);
  }
  const joining = [...wanted].filter((member) => !current.has(member));
  const leaving = [...current].filter((member) => !wanted.has(member));
  if (joining.length + leaving.length === 0) return;
  if (!group.local) throw notLocal(name);

  const unknown = joining.filter((member) => accounts.user(member)?.name !== member);
  for (const member of unknown) context.fail(new Missing(`there is no user '${member}'`));
  const added = joining.filter((member) => !unknown.includes(member));
  if (added.length + leaving.length === 0) return;
  const members = [...wanted].filter((member) => !unknown.includes(member));
  // A misspelt name must not leave a group such as sudo with nobody in it.
  if (unknown.length > 0 && members.length === 0) return;
  yield membersChange(group, members, whole === true, context.host);
}

export function membersChange(group: Group, members: string[], isWhole: boolean, { accounts }: Host): Change {
  const { name, members: from } = group;
  const [current, wanted] = [new Set(from), new Set(members)];
  // Setting the list would drop a member whom another program adds meanwhile, so only a whole list is set.
  // gpasswd refuses one that holds a name with no account.
  const edits =
    isWhole && members.every((member) => accounts.localUser(member))
      ? [['--members', members.join(',')]]
      : [
          ...[...current].flatMap((member) => (wanted.has(member) ? [] : [['--delete', member]])),
          ...members.flatMap((member) => (current.has(member) ? [] : [['--add', member]])),
        ];
  return {
    what: 'members',
    from: from.join(',') || 'none',
    to: members.join(',') || 'none',
    actions: edits.map((edit, index) => ({
      ...run(shadowTool(['gpasswd', ...edit, '--', name]), [{ kind: 'group', name, group: { ...group, members } }]),
      access: 'changes',
      undo: index === 0 && accountReversal({ did: 'set members', name, from, to: members }),
    })),
  };
}
