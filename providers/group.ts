import { unique } from '../src/common/collections.ts';
import { Failure } from '../src/common/problem.ts';
import type { Group as Entry } from '../src/host/account-files.ts';
import type { Effect } from '../src/host/actions.ts';
import type { Host } from '../src/host/host.ts';
import type { Change, Provider, Relation, Resource, Steps } from '../src/provider/contract.ts';
import * as p from '../src/provider/parameters.ts';
import { spares } from './resources/schema.ts';
import { run, shadowTool } from './shared/commands.ts';
import { nextFreeId } from './shared/ids.ts';
import { afterAccount, declaredAccount } from './shared/order.ts';
import { loginName, type Params as UserParams } from './user/schema.ts';

const parameters = {
  name: loginName('By default the title.'),
  ensure: p.choice(['present', 'absent'])('Default: `present` if `gid` or `members` is given.'),
  gid: p.numericId('Its number. Files keep the old one.'),
  members: p.list(p.accountName)('Users who belong to it.'),
  auth_membership: p.boolean('Whether `members` is the whole list. Default: false.'),
  system: p.boolean('When creating it, take a number from the system range.'),
  allowdupe: p.boolean('Allow a number that another group has.'),
  forcelocal: p.boolean('Look only in `/etc/group`, never in a directory service.'),
  provider: p.implementation(['groupadd'])('The only implementation.'),
  ...p.allIgnored(['ia_load_module', 'attributes', 'attribute_membership']),
};

type Group = Resource<p.ParamsOf<typeof parameters>>;

const NOBODY = 65_534;

function effect(name: string, group: Entry | undefined): Effect {
  return { kind: 'group', name, group };
}

function removalOf({ name, gid }: Entry, { accounts }: Host): Change {
  const [user] = accounts.primaryMembers(gid);
  if (user) throw new Failure(`the group ${name} cannot be removed: it is the primary group of ${user.name}`);
  return {
    what: 'ensure',
    from: 'present',
    to: 'absent',
    actions: [run(shadowTool(['groupdel', '--', name]), [effect(name, undefined)])],
  };
}

function notLocal(name: string): Failure {
  return new Failure(`the group ${name} differs, but comes from a directory service and must be changed there`);
}

function* planMembers({ name, params }: Group, host: Host): Steps {
  const group = host.accounts.group(name);
  if (!group) return;
  const { members: listed = [], auth_membership: whole } = params;
  const members = unique(whole ? listed : [...group.members, ...listed]);
  if (members.toSorted().join() === unique(group.members).sort().join()) return;
  if (!group.local) throw notLocal(name);
  for (const member of listed) host.accounts.requireUser(member);
  const action = run(shadowTool(['gpasswd', '--members', members.join(','), '--', name]), [
    effect(name, { ...group, members }),
  ]);
  yield {
    what: 'members',
    from: group.members.join(',') || 'none',
    to: members.join(',') || 'none',
    actions: [action],
  };
}

export const group: Provider<Group['params']> = {
  type: 'Group',
  summary: 'A local group, changed only through the shadow tools.',
  parameters,
  needsRoot: true,

  relations({ name, params }, { catalog, host }) {
    const gid = params.ensure === 'absent' ? host.accounts.localGroup(name)?.gid : undefined;
    const users = gid === undefined ? [] : host.accounts.primaryMembers(gid);
    return users
      .flatMap((user) => afterAccount('User', user.name, catalog))
      .map((each) => ({ ...each, why: 'its users leave it first', strength: 'firm' }));
  },

  // Users need their groups, and a group needs its members, so the members come in a step of their own.
  extraSteps(resource, { catalog }) {
    const { members, ensure } = resource.params;
    if (!members || ensure === 'absent') return [];
    const relations = members
      .flatMap((member) => afterAccount('User', member, catalog))
      .map((each): Relation => ({ ...each, strength: 'firm' }));
    return [{ name: 'members', completes: true, relations, plan: ({ host }) => planMembers(resource, host) }];
  },

  *plan({ name, params }, { host }) {
    const { accounts } = host;
    const { gid, members, ensure = gid === undefined && !members ? undefined : 'present' } = params;
    const existing = ensure === 'absent' || params.forcelocal ? accounts.localGroup(name) : accounts.group(name);
    const numbering = gid === undefined ? [] : ['--gid', String(gid), ...(params.allowdupe ? ['--non-unique'] : [])];
    const holder = gid === undefined || params.allowdupe ? undefined : accounts.localGroupById(gid);
    if (ensure === 'present' && holder && existing?.gid !== gid)
      throw new Failure(`gid ${gid} belongs to the group ${holder.name}`, { hint: "'allowdupe' allows that" });

    if (ensure === 'absent') {
      if (existing) yield removalOf(existing, host);
    } else if (!existing) {
      if (!ensure) return;
      const created = {
        name,
        gid: gid ?? nextFreeId('GID', params.system === true, accounts),
        members: [],
        local: true,
      };
      const command = shadowTool(['groupadd', ...numbering, ...(params.system ? ['--system'] : []), '--', name]);
      yield { what: 'ensure', from: 'absent', to: 'present', actions: [run(command, [effect(name, created)])] };
    } else if (gid !== undefined && gid !== existing.gid) {
      if (!existing.local) throw notLocal(name);
      const moved = accounts
        .primaryMembers(existing.gid)
        .map((user): Effect => ({ kind: 'account', name: user.name, account: { ...user, gid } }));
      const action = run(shadowTool(['groupmod', ...numbering, '--', name]), [
        effect(name, { ...existing, gid }),
        ...moved,
      ]);
      yield { what: 'gid', from: String(existing.gid), to: String(gid), actions: [action] };
    }
  },

  *purge(rule, context) {
    const { host, catalog } = context;
    const first = host.accounts.loginDefault('GID_MIN', 1000);
    const named = new Set(
      catalog.all<UserParams>('User').flatMap(({ params }) => [params.gid, ...(params.groups ?? [])]),
    );
    for (const entry of host.accounts.localGroups()) {
      const { name, gid } = entry;
      const inUse =
        declaredAccount('Group', name, catalog) || named.has(name) || host.accounts.primaryMembers(gid).length > 0;
      if (inUse || !(gid > 0) || gid === NOBODY || spares(rule, gid, first, true)) continue;
      try {
        yield { ...removalOf(entry, host), path: `Group[${name}]` };
      } catch (error) {
        context.fail(error);
      }
    }
  },

  describe(name, { host: { accounts } }) {
    const groups = name === undefined ? accounts.localGroups() : [accounts.group(name) ?? name];
    return groups.map((each) =>
      typeof each === 'string'
        ? { title: each, parameters: { ensure: 'absent' } }
        : { title: each.name, parameters: { ensure: 'present', gid: each.gid, members: each.members } },
    );
  },
};
