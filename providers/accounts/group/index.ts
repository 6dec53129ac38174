import {
  type Change,
  type Group as Entry,
  groupBy,
  type PlanContext,
  type Provider,
  type ReadContext,
  type Relation,
  type SyncPlan,
} from '../../../src/sdk/index.ts';
import { withoutFalse } from '../../../src/sdk/parameters.ts';
import { foreseeAbsent } from '../../shared/accounts/absent.ts';
import { spares } from '../../shared/accounts/purge-rule.ts';
import { afterAccount, declaredAccount } from '../../shared/accounts/relations.ts';
import { isGroupWanted } from '../declared-groups.ts';
import { reportIfInDirectory } from '../directory.ts';
import { retireId } from '../former-ids.ts';
import { afterRelease, foreseeTakenId, idTaken, nextFreeId } from '../ids.ts';
import { ACCOUNT_FILES, groupCreation, LOCAL_FILES_ONLY } from '../shadow-tools.ts';
import { groupRemoval, renumberingOf } from './changes.ts';
import { notLocal, planMembers } from './members.ts';
import { type Params, parameters } from './schema.ts';

const NOBODY = 65_534;

function creationOf(name: string, params: Params, context: ReadContext): Change {
  const { accounts } = context.host;
  const { system = false, allowdupe, forcelocal } = params;
  const { id: gid, explicit } =
    params.gid === undefined ? nextFreeId('Group', system, context) : { id: params.gid, explicit: true };
  const hidesDirectory = forcelocal && (accounts.group(name) ?? accounts.group(String(gid)))?.local === false;
  const options = [
    ...(hidesDirectory ? LOCAL_FILES_ONLY : []),
    ...(explicit || hidesDirectory ? ['--gid', String(gid), ...(allowdupe ? ['--non-unique'] : [])] : []),
    ...(system ? ['--system'] : []),
  ];
  const actions = [groupCreation(name, gid, context.host, options)];
  return { what: 'ensure', from: 'absent', to: 'present', properties: { gid: String(gid) }, actions };
}

/** A group can go only once it is nobody's primary group. */
function afterUsersLeave({ gid }: Entry, { catalog, host }: ReadContext): Relation[] {
  return host.accounts.primaryMembers(gid).flatMap(({ name }): Relation[] => {
    const other = declaredAccount('User', name, catalog) ?? catalog.find('Resources', 'user');
    return other ? [{ direction: 'after', other, why: 'its users leave it first', strength: 'firm' }] : [];
  });
}

export const group: Provider<Params> = {
  type: 'Group',
  summary: 'A local group, changed only through the shadow tools.',
  parameters,
  outline: ['ensure', 'gid', 'members'],
  isNeededEarly: () => true,
  needsRoot: true,

  validation: {
    fromPuppet: (given) => withoutFalse(given, ['gid']),

    foresee(resource, context) {
      const { ensure, members } = resource.params;
      if (ensure === 'absent') return [];
      return [...foreseeTakenId(resource, context), ...foreseeAbsent('User', members, 'members', context.catalog)];
    },
  },

  footprint: () => [{ kind: 'reads', find: () => ACCOUNT_FILES }],

  relations({ name, params: { ensure, gid, allowdupe } }, context) {
    const { accounts } = context.host;
    const existing = accounts.localGroup(name);
    if (ensure === 'absent') return existing ? afterUsersLeave(existing, context) : [];
    const holder = gid === undefined || allowdupe || gid === existing?.gid ? undefined : accounts.localGroupById(gid);
    if (!holder) return [];
    // A user's own group goes with the user.
    const sameName = accounts.localUser(holder.name);
    return [
      ...afterRelease('Group', holder.name, holder.gid, context.catalog),
      ...(sameName?.gid === holder.gid ? afterRelease('User', holder.name, sameName.uid, context.catalog) : []),
    ];
  },

  // Users need their groups, and a group needs its members, so the members come in a step of their own.
  steps(resource, { catalog }) {
    const { members, ensure } = resource.params;
    if (!members || ensure === 'absent') return [];
    const relations = members
      .flatMap((member) => afterAccount('User', member, catalog))
      .map((each): Relation => ({ ...each, strength: 'firm', orderOnly: true }));
    const plan = (context: PlanContext): SyncPlan => planMembers(resource, context);
    return [{ name: 'members', completes: true, despiteFailure: true, relations, plan }];
  },

  *plan({ name, params }, context) {
    const { host } = context;
    const { accounts } = host;
    const { gid, ensure = 'present' } = params;
    const isLocalOnly = ensure === 'absent' || params.forcelocal;
    if (!isLocalOnly) accounts.lookAhead('group', name, () => context.catalog.all('Group'));
    const existing = isLocalOnly ? accounts.localGroup(name) : accounts.group(name);
    const holder = gid === undefined || params.allowdupe ? undefined : accounts.localGroupById(gid);
    if (ensure === 'present' && holder && existing?.gid !== gid) throw idTaken('gid', holder.gid, holder.name);

    if (ensure === 'absent') {
      if (existing) yield [retireId('gid', existing.gid, host), groupRemoval(existing, host)];
      if (!params.forcelocal) reportIfInDirectory('group', name, context);
    } else if (!existing) {
      yield creationOf(name, params, context);
    } else if (gid !== undefined && gid !== existing.gid) {
      if (!existing.local) throw notLocal(name);
      // With `forcelocal` only local groups count, and those have been looked at.
      const mayShare = params.allowdupe === true || params.forcelocal === true;
      yield [retireId('gid', existing.gid, host), renumberingOf(existing, gid, mayShare, host)];
    }
  },

  leftover: { isAccess: true },

  purge: {
    find: () => ACCOUNT_FILES,

    *plan(rule, context) {
      const { host, catalog } = context;
      const first = host.accounts.loginDefault('GID_MIN', 1000);
      const unused = host.accounts.localGroups().filter((entry) => {
        const { name, gid } = entry;
        if (!(gid > 0) || gid === NOBODY || spares(rule, gid, first, true)) return false;
        const declared = declaredAccount('Group', name, catalog) || isGroupWanted(entry, catalog);
        return !declared && host.accounts.primaryMembers(gid).length === 0;
      });
      const usedInDirectory = new Set(unused.length > 0 ? host.accounts.directoryUsers().map(({ gid }) => gid) : []);
      for (const entry of unused.filter(({ gid }) => !usedInDirectory.has(gid))) {
        try {
          yield [retireId('gid', entry.gid, host), groupRemoval(entry, host, `Group[${entry.name}]`)];
        } catch (error) {
          context.fail(error);
        }
      }
    },
  },

  describe(name, { host: { accounts } }) {
    const groups = name === undefined ? accounts.localGroups() : [accounts.group(name) ?? name];
    const byId = groupBy(accounts.localGroups(), ({ gid }) => gid);
    return groups.map((each) => {
      if (typeof each === 'string') return { title: each, parameters: { ensure: 'absent' } };
      const { gid, members } = each;
      const allowdupe = (byId.get(gid)?.length ?? 0) > 1 || undefined;
      return { title: each.name, parameters: { ensure: 'present', gid, allowdupe, members } };
    });
  },
};
