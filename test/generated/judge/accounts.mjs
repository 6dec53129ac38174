// Rule 2 for users and groups: only the fields that the catalog declares may change.
import { ofType, purgesNumber } from './catalog.mjs';

/** By parameter: the table and the field that it sets. */
const FIELDS = {
  uid: ['users', 2],
  gid: ['users', 3],
  comment: ['users', 4],
  home: ['users', 5],
  shell: ['users', 6],
  password: ['shadow', 1],
  password_min_age: ['shadow', 3],
  password_max_age: ['shadow', 4],
  password_warn_days: ['shadow', 5],
  expiry: ['shadow', 7],
};

const namesIn = (table, ...snapshots) => [...new Set(snapshots.flatMap((each) => [...each[table].keys()]))];
export const isOrdinary = (id) => id >= 1000 && id < 65_534;
export const membersOf = (fields) => fields?.[3].split(',').filter(Boolean) ?? [];

export function changedAccounts(resources, before, after) {
  const declared = (type, name) => ofType(resources, type).find(({ title }) => title === name)?.parameters;
  const mayGo = (type, [name, , id]) =>
    declared(type, name)
      ? declared(type, name).ensure === 'absent'
      : purgesNumber(resources, type, id) && isOrdinary(id);
  const mayCome = (type, name) => declared(type, name) && declared(type, name).ensure !== 'absent';
  const cameOrWent = (name) => before.users.has(name) !== after.users.has(name);

  function isUserSound(name) {
    const [was, is] = [before, after].map(({ users }) => users.get(name));
    if (!was || !is) return was ? mayGo('user', was) : mayCome('user', name);
    // groupmod carries a new number over to those whose primary group it is.
    const follows = [...before.groups].some(([group, [, , gid]]) => gid === was[3] && declared('group', group)?.gid);
    // An account that is to go, but cannot be removed, is locked instead.
    const [oldHash, shadow] = [before.shadow.get(name)?.[1], after.shadow.get(name)];
    const isLocked =
      mayGo('user', was) && [oldHash, `!${oldHash}`].includes(shadow?.[1]) && /^1[2-5]$/.test(shadow?.[7]);
    return Object.entries(FIELDS).every(
      ([parameter, [table, index]]) =>
        before[table].get(name)?.[index] === after[table].get(name)?.[index] ||
        declared('user', name)?.[parameter] !== undefined ||
        (parameter === 'gid' && follows) ||
        (isLocked && ['password', 'expiry'].includes(parameter)),
    );
  }

  function isGroupSound(name) {
    const [was, is] = [before, after].map(({ groups }) => groups.get(name));
    // A user's own group comes and goes with the user.
    if (!is) return mayGo('group', was) || cameOrWent(name);
    if (!was && !mayCome('group', name) && !mayCome('user', name)) return false;
    const { gid, members, auth_membership: isWhole } = declared('group', name) ?? {};
    const mayJoin = (user) => members?.includes(user) || declared('user', user)?.groups?.includes(name);
    const mayLeave = (user) =>
      !after.users.has(user) ||
      (members && isWhole) ||
      (declared('user', user)?.groups && declared('user', user).membership === 'inclusive');
    return (
      (!was || was[2] === is[2] || gid !== undefined || cameOrWent(name)) &&
      membersOf(is).every((user) => membersOf(was).includes(user) || mayJoin(user)) &&
      membersOf(was).every((user) => membersOf(is).includes(user) || mayLeave(user))
    );
  }

  return [
    ...namesIn('users', before, after).flatMap((name) =>
      isUserSound(name) ? [] : [['an undeclared user changed', name]],
    ),
    ...namesIn('groups', before, after).flatMap((name) =>
      isGroupSound(name) ? [] : [['an undeclared group changed', name]],
    ),
  ];
}
