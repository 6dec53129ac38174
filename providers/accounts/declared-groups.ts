// What a catalog says about groups, from both sides: a Group's `members`, and a User's `gid` and `groups`.
import { append, type Catalog, type Group, type ReadContext, type Resource } from '../../src/sdk/index.ts';
import { declaredAccount } from '../shared/accounts/relations.ts';
import type { DeclaredUser } from './declared-users.ts';

interface GroupSide {
  ensure?: string;
  members?: string[];
  auth_membership?: boolean;
}

/** The present resources of a type, by each name or number that they list. */
function indexBy<Params extends { ensure?: string }>(
  type: string,
  what: string,
  keysOf: (params: Params) => string[],
  catalog: Catalog,
): Map<string, Resource[]> {
  return catalog.once(`${type} by ${what}`, () => {
    const index = new Map<string, Resource[]>();
    for (const resource of catalog.all<Params>(type))
      for (const key of resource.params.ensure === 'absent' ? [] : keysOf(resource.params))
        append(index, key, resource);
    return index;
  });
}

/** The Groups that have this user among their `members`. */
export function groupsListing(user: string, catalog: Catalog): Resource[] {
  return indexBy<GroupSide>('Group', 'member', ({ members = [] }) => members, catalog).get(user) ?? [];
}

/** The Users that have this group, by name or number, among their `groups`. */
export function usersListing({ name, gid }: Group, catalog: Catalog): Resource[] {
  const index = indexBy<DeclaredUser>('User', 'group', ({ groups = [] }) => groups, catalog);
  return [name, String(gid)].flatMap((key) => index.get(key) ?? []);
}

/** The Group whose complete `members` leave this user out. */
export function groupExcluding(user: string, { name }: Group, catalog: Catalog): Resource | undefined {
  const declared = declaredAccount<GroupSide>('Group', name, catalog);
  const { ensure, members, auth_membership: whole } = declared?.params ?? {};
  return ensure !== 'absent' && whole && members && !members.includes(user) ? declared : undefined;
}

/** The User whose complete `groups` leave this group out. Its primary group needs no mention there. */
export function userExcluding(
  user: string,
  { name, gid }: Group,
  { catalog, host }: ReadContext,
): Resource | undefined {
  const declared = declaredAccount<DeclaredUser>('User', user, catalog);
  const { ensure, groups, membership } = declared?.params ?? {};
  if (ensure === 'absent' || membership !== 'inclusive' || !groups) return undefined;
  const isListed = groups.includes(name) || groups.includes(String(gid));
  return isListed || host.accounts.user(user)?.gid === gid ? undefined : declared;
}

/** Whether the catalog wants this group to exist: it is declared, or a declared user belongs to it. */
export function isGroupWanted(group: Group, catalog: Catalog): boolean {
  const declared = declaredAccount<GroupSide>('Group', group.name, catalog);
  if (declared) return declared.params.ensure !== 'absent';
  const primary = indexBy<DeclaredUser>(
    'User',
    'primary group',
    ({ gid }) => (gid === undefined ? [] : [gid]),
    catalog,
  );
  return primary.has(group.name) || primary.has(String(group.gid)) || usersListing(group, catalog).length > 0;
}
