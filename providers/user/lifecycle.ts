// Creating, changing and removing an account.
import { unique } from '../../src/common/collections.ts';
import { parentOf, tidyPath } from '../../src/common/paths.ts';
import { Failure, Missing } from '../../src/common/problem.ts';
import type { Account, Group } from '../../src/host/account-files.ts';
import type { Effect } from '../../src/host/actions.ts';
import type { Host } from '../../src/host/host.ts';
import type { Change, PlanContext, Steps } from '../../src/provider/contract.ts';
import { run, shadowTool } from '../shared/commands.ts';
import { nextFreeId } from '../shared/ids.ts';
import { expectedHome, homeEffects, reownHome, useraddDefault, withHomeHidden } from './home.ts';
import type { Params } from './schema.ts';

/** Moving or re-owning a large home takes a while. */
const USERMOD_SECONDS = 3600;

function requireGroup(key: string, { accounts }: Host): Group {
  const group = accounts.group(key);
  if (!group) throw new Missing(`there is no group '${key}'`);
  return group;
}

/** The shadow tools can add members only to local groups. */
function localGroupsOf(name: string, { groups = [] }: Params, host: Host): Group[] {
  const wanted = groups.filter(Boolean).map((key) => requireGroup(key, host));
  const foreign = wanted.find(({ local, members }) => !local && !members.includes(name));
  if (foreign)
    throw new Failure(`the group ${foreign.name} comes from a directory service, so ${name} must be added to it there`);
  return unique(wanted.filter(({ local }) => local));
}

function joining(name: string, group: Group): Effect {
  return { kind: 'group', name: group.name, group: { ...group, members: [...group.members, name] } };
}

function leaving(name: string, group: Group): Effect {
  return {
    kind: 'group',
    name: group.name,
    group: { ...group, members: group.members.filter((member) => member !== name) },
  };
}

function uidOptions(uid: number, { allowdupe }: Params, { accounts }: Host): string[] {
  const holder = allowdupe ? undefined : accounts.localUserById(uid);
  if (holder) throw new Failure(`uid ${uid} belongs to the user ${holder.name}`, { hint: "'allowdupe' allows that" });
  return ['--uid', String(uid), ...(allowdupe ? ['--non-unique'] : [])];
}

function option(name: string, value: string | undefined): string[] {
  return value === undefined ? [] : [name, value];
}

export function* create(name: string, params: Params, host: Host): Steps {
  const { accounts } = host;
  const system = params.system === true;
  // useradd would fail to make a group of the user's name if there is one already.
  const primary = params.gid === undefined ? accounts.group(name) : requireGroup(params.gid, host);
  const groups = localGroupsOf(name, params, host);
  const uid = params.uid ?? nextFreeId('UID', system, accounts);
  const gid = primary?.gid ?? (accounts.localGroupById(uid) ? nextFreeId('GID', system, accounts) : uid);
  const home = expectedHome(name, params.home, host);
  const shell = params.shell ?? useraddDefault('SHELL', '/bin/sh', host);
  const account = { name, uid, gid, comment: params.comment ?? '', home, shell, local: true, shadow: { hash: '!' } };
  const argv = [
    'useradd',
    ...(params.uid === undefined ? [] : uidOptions(params.uid, params, host)),
    ...option('--gid', primary && String(primary.gid)),
    ...option('--groups', groups.map((group) => group.name).join(',') || undefined),
    ...option('--comment', params.comment),
    ...option('--home-dir', params.home),
    ...option('--shell', params.shell),
    ...(system ? ['--system'] : []),
    params.managehome ? '--create-home' : '--no-create-home',
    '--',
    name,
  ];
  const effects: Effect[] = [
    { kind: 'account', name, account },
    ...(primary ? [] : [{ kind: 'group', name, group: { name, gid, members: [], local: true } } satisfies Effect]),
    ...groups.map((group) => joining(name, group)),
    ...(params.managehome ? homeEffects(account, host) : []),
  ];
  const writesIn = params.managehome ? [host.files.resolve(home)] : undefined;
  yield { what: 'ensure', from: 'absent', to: 'present', actions: [{ ...run(shadowTool(argv), effects), writesIn }] };
}

export function* modify(account: Account, params: Params, context: PlanContext): Steps {
  const { host } = context;
  const { name } = account;
  const changes: Change[] = [];
  const options: string[] = [];
  const effects: Effect[] = [];
  const after = { ...account };
  const differs = (what: string, from: string | number, to: string | number, argv: string[]): void => {
    changes.push({ what, from: String(from) || 'none', to: String(to) || 'none', actions: [] });
    options.push(...argv);
  };

  after.uid = params.uid ?? account.uid;
  if (after.uid !== account.uid) differs('uid', account.uid, after.uid, uidOptions(after.uid, params, host));
  after.gid = params.gid === undefined ? account.gid : host.accounts.gid(params.gid);
  if (after.gid !== account.gid)
    differs('gid', account.gid, after.gid, ['--gid', String(requireGroup(String(after.gid), host).gid)]);
  for (const field of ['comment', 'shell', 'home'] as const) {
    const wanted = params[field];
    if (
      wanted === undefined ||
      wanted === account[field] ||
      (field === 'home' && tidyPath(wanted) === tidyPath(account.home))
    )
      continue;
    after[field] = wanted;
    differs(field, account[field], wanted, [`--${field}`, wanted]);
  }
  if (params.groups) {
    const current = host.accounts.memberships(name);
    const wanted = localGroupsOf(name, params, host);
    const joined = wanted.filter((group) => !current.includes(group));
    const left = params.membership === 'inclusive' ? current.filter((group) => !wanted.includes(group)) : [];
    const names = (groups: Group[]): string =>
      groups
        .map((group) => group.name)
        .sort()
        .join(',');
    const result = names([...current.filter((group) => !left.includes(group)), ...joined]);
    if (joined.length + left.length > 0) differs('groups', names(current), result, ['--groups', result]);
    effects.push(...joined.map((group) => joining(name, group)), ...left.map((group) => leaving(name, group)));
  }

  const [first] = changes;
  if (!first) return;
  if (!account.local && changes.some(({ what }) => what !== 'groups')) {
    throw new Failure(
      `its ${first.what} differs, but ${name} comes from a directory service and must be changed there`,
    );
  }
  const renumbered = after.uid !== account.uid || after.gid !== account.gid;
  const moved = params.managehome && after.home !== account.home ? moveEffects(account, after, host) : [];
  const home = renumbered || moved.length > 0 ? host.files.resolve(after.home) : undefined;
  const crossesMount = renumbered && home !== undefined && home !== '/' && host.mounts.within(home).length > 0;
  // Asking first means that a dead server fails the account instead of hanging usermod.
  const owned = renumbered && home !== undefined && !crossesMount && host.files.entry(home)?.uid === account.uid;
  if (owned) effects.push({ kind: 'attributes', path: home, uid: after.uid, gid: after.gid });
  const argv = ['usermod', ...options, ...(moved.length > 0 ? ['--move-home'] : []), '--', name];
  const command = {
    ...shadowTool(crossesMount ? withHomeHidden(home, argv) : argv),
    label: argv.join(' '),
    timeoutSeconds: USERMOD_SECONDS,
  };
  effects.push(...moved, ...(account.local ? [{ kind: 'account', name, account: after } satisfies Effect] : []));
  first.actions.push({ ...run(command, effects), writesIn: home === undefined ? undefined : [home] });
  yield changes;
  if (crossesMount) yield* reownHome(home, account, after, context);
}

/** Empty if there is nothing to move, or something is in the way. */
function moveEffects(before: Account, after: Account, { files, mounts }: Host): Effect[] {
  const from = files.resolve(before.home);
  const to = files.resolve(after.home);
  if (files.entry(to) || (!mounts.at(from) && files.entry(from)?.uid !== before.uid)) return [];
  const [mount] = mounts.within(from);
  if (mount)
    throw new Failure(`will not move the home ${before.home}: ${mount.target} is a mount point`, {
      hint: "move it by hand, or drop 'managehome'",
    });
  if (!files.entry(parentOf(to)))
    throw new Missing(`the directory ${parentOf(to)} does not exist, so the home cannot move there`);
  return [
    { kind: 'remove', path: from, isDirectory: true },
    { kind: 'mkdir', path: to, uid: after.uid, gid: after.gid },
    { kind: 'unknown' },
  ];
}

export function removalOf({ name, gid }: Account, { accounts }: Host): Change {
  const own = accounts.localGroup(name);
  const takesGroup = own?.gid === gid && own.members.length === 0 && accounts.primaryMembers(gid).length === 1;
  const effects: Effect[] = [
    { kind: 'account', name, account: undefined },
    ...accounts.memberships(name).map((group) => leaving(name, group)),
    ...(takesGroup ? [{ kind: 'group', name, group: undefined } satisfies Effect] : []),
  ];
  return {
    what: 'ensure',
    from: 'present',
    to: 'absent',
    actions: [run(shadowTool(['userdel', '--', name]), effects)],
  };
}
