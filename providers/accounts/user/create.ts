import {
  type Account,
  type Action,
  type Effect,
  type Group,
  type Host,
  type PlanContext,
  type ReadContext,
  type RunCommand,
  run,
  type SyncPlan,
  unique,
} from '../../../src/sdk/index.ts';
import { requireAcceptedName } from '../abilities.ts';
import { expectedHome, useraddDefault } from '../homes.ts';
import { nextFreeId } from '../ids.ts';
import { groupCreation, LOCAL_FILES_ONLY, shadowTool } from '../shadow-tools.ts';
import { accountReversal, passwdEntryOf, type UserCreated } from '../undo/record.ts';
import { groupToJoin, hasUserGroups, joining, mayJoin, requireGroup } from './groups.ts';
import { homeEffects, requireNoLeaversHome, requireRoomForHome } from './home.ts';
import { passwordKind } from './password.ts';
import { propertiesOf } from './properties.ts';
import { requireFreeUid } from './renumber.ts';
import type { Params } from './schema.ts';
import { noteUnfinished } from './unfinished.ts';

/** How a new account gets its primary group: useradd's options, and what must happen around it. */
interface PrimaryGroup {
  gid: number;
  options: string[];
  before?: Action[];
  effects?: Effect[];
  after?: Action[];
}

/** useradd's own, where /etc/default/useradd names none. */
const DEFAULT_GID = 100;

function option(name: string, value: string | undefined): string[] {
  return value === undefined ? [] : [name, value];
}

function existingGroup(name: string, { gid, local }: Group, localOnly: boolean): PrimaryGroup {
  const options = ['--gid', String(gid)];
  if (local || !localOnly) return { gid, options };
  // A useradd that sees only the local files does not know a directory's group.
  return {
    gid,
    options: ['--no-user-group'],
    after: [{ ...run(shadowTool(['usermod', ...options, '--', name])), undo: false }],
  };
}

function primaryGroupOf(
  name: string,
  uid: number,
  params: Params,
  localOnly: boolean,
  context: ReadContext,
): PrimaryGroup {
  const { host } = context;
  const { accounts } = host;
  if (params.gid !== undefined) return existingGroup(name, requireGroup(params.gid, host), localOnly);
  if (!localOnly) accounts.lookAhead('group', name, () => context.catalog.all('User'));
  // useradd would fail to make a group of the user's name if there is one already.
  const sameName = localOnly ? accounts.localGroup(name) : accounts.group(name);
  if (sameName) return existingGroup(name, sameName, localOnly);
  if (!hasUserGroups(host))
    return { gid: accounts.group(useraddDefault('GROUP', String(DEFAULT_GID), host))?.gid ?? DEFAULT_GID, options: [] };

  const { id: gid, explicit } = nextFreeId('Group', params.system === true, context, uid);
  if (explicit) return { gid, options: ['--gid', String(gid)], before: [groupCreation(name, gid, host)] };
  return { gid, options: [], effects: [{ kind: 'group', name, group: { name, gid, members: [], local: true } }] };
}

/** What a useradd needs for an undo. */
export function creationRecord(
  expected: Account,
  details: Pick<UserCreated, 'groups' | 'makesGroup' | 'shownAs'> & { directories?: string[] },
  { accounts }: Host,
): Pick<RunCommand, 'undo' | 'outcome' | 'access'> {
  const { name } = expected;
  const hadGroup = accounts.localGroup(name)?.gid;
  const record = { name, at: Date.now(), account: passwdEntryOf(expected), hadGroup, directories: [], ...details };
  return {
    access: 'opens',
    undo: { ...accountReversal({ did: 'create user', ...record }), evenIfFailed: true },
    outcome() {
      const made = accounts.localUser(name);
      return made ? passwdEntryOf(made) : null;
    },
  };
}

export function* createUser(name: string, params: Params, context: PlanContext): SyncPlan {
  const { host } = context;
  const { accounts } = host;
  const { system = false, allowdupe, forcelocal, managehome, comment } = params;
  const { id: uid, explicit } =
    params.uid === undefined ? nextFreeId('User', system, context) : { id: params.uid, explicit: true };
  if (explicit) requireFreeUid(uid, params, host);
  const localOnly = forcelocal === true && (accounts.user(name) ?? accounts.user(String(uid)))?.local === false;
  const primary = primaryGroupOf(name, uid, params, localOnly, context);
  const groups = unique(
    (params.groups ?? []).filter(Boolean).flatMap((key) => groupToJoin(name, key, host) ?? []),
  ).filter((group) => mayJoin(name, group, context));
  const home = expectedHome(name, params.home, host);
  if (managehome) requireRoomForHome(home, context);
  requireNoLeaversHome({ name, uid, home }, params, context);
  const shell = params.shell ?? useraddDefault('SHELL', '/bin/sh', host);
  const shadow = { hash: '!' };
  const account = { name, uid, gid: primary.gid, comment: comment ?? '', home, shell, local: true, shadow };
  const argv = [
    'useradd',
    ...(localOnly ? LOCAL_FILES_ONLY : []),
    ...(explicit || localOnly ? ['--uid', String(uid), ...(allowdupe ? ['--non-unique'] : [])] : []),
    ...primary.options,
    ...option('--groups', groups.map((group) => group.name).join(',') || undefined),
    ...option('--comment', comment),
    ...option('--home-dir', params.home),
    ...option('--shell', params.shell),
    ...(system ? ['--system'] : []),
    managehome ? '--create-home' : '--no-create-home',
    '--',
    name,
  ];
  const inHome = managehome ? homeEffects(account, host) : [];
  const effects: Effect[] = [
    { kind: 'account', name, account },
    ...(primary.effects ?? []),
    ...groups.map((group) => joining(name, group)),
    ...inHome,
  ];
  const writesIn = managehome ? [host.files.resolve(home)] : undefined;
  const directories = inHome.flatMap((effect) => (effect.kind === 'mkdir' ? effect.path : [])).reverse();
  const details = { groups: groups.map((group) => group.name), makesGroup: primary.effects !== undefined, directories };
  const foresee = (): void => requireAcceptedName('useradd', name, host);
  const actions: Action[] = [
    ...(primary.before ?? []),
    { ...run(shadowTool(argv), effects), writesIn, foresee, ...creationRecord(account, details, host) },
    ...(primary.after ?? []),
  ];
  const makesGroup = primary.before ?? primary.effects;
  const group = makesGroup ? name : (accounts.group(String(primary.gid))?.name ?? String(primary.gid));
  const properties = propertiesOf(account, group, details.groups);
  try {
    yield { what: 'ensure', from: 'absent', to: 'present', properties, detail: passwordKind(params), actions };
  } catch (error) {
    // useradd may fail over the home and still have made the account.
    if (managehome && accounts.localUser(name)) yield* noteUnfinished('creation', name, { uid, home }, host);
    throw error;
  }
}
