// Bringing back an account that the run removed. Its home has come back already, as entries.
import { type Effect, Failure, type Host, leftAlone, run, type SyncPlan } from '../../../src/sdk/index.ts';
import { refusesName } from '../abilities.ts';
import { groupCreation, LOCAL_FILES_ONLY, localGroupOptions, shadowTool } from '../shadow-tools.ts';
import { creationRecord } from '../user/create.ts';
import { joining } from '../user/groups.ts';
import { shadowDifference } from '../user/password.ts';
import { SUB_IDS, subIdsOf } from '../user/sub-ids.ts';
import type { Undoing } from './circumstances.ts';
import type { UserRemoved } from './record.ts';
import { takeBackShadow, UNSET_PASSWORD } from './shadow.ts';

function* restoreOwnGroup({ name, account: { gid } }: UserRemoved, host: Host): SyncPlan {
  const holder = host.accounts.localGroup(name) ?? host.accounts.localGroupById(gid);
  if (!holder) yield { unreported: [groupCreation(name, gid, host, localGroupOptions(name, gid, host))] };
  else if (holder.name !== name || holder.gid !== gid)
    throw new Failure(`${name} cannot be put back: the group ${holder.name} has the name or the gid of its own group`);
}

function* addAgain(record: UserRemoved, undoing: Undoing): SyncPlan {
  const { host } = undoing;
  const { accounts } = host;
  const { name, shownAs, sharesId } = record;
  const { uid, gid, comment, home, shell } = record.account;
  const holder = accounts.localUserById(uid);
  if (holder && !sharesId)
    throw new Failure(`${name} cannot be put back: its uid ${uid} belongs to ${holder.name} now`, {
      hint: `${holder.name} thereby owns what ${name} has in ${home}; give ${holder.name} another uid, and take the run back again`,
    });
  if (record.hadGroup) yield* restoreOwnGroup(record, host);
  const groups = record.groups.flatMap((group) => accounts.localGroup(group) ?? []);
  const names = groups.map((group) => group.name);
  const argv = [
    'useradd',
    ...(accounts.user(name) ? LOCAL_FILES_ONLY : []),
    // It may date from a release that took the name.
    ...(refusesName(name, host) ? ['--badname'] : []),
    // A system account gets no ageing, subordinate ids or mail spool of its own, and is otherwise like any other.
    ...['--system', '--no-create-home', '--no-user-group', '--no-log-init', '--non-unique'],
    ...['--uid', String(uid), '--gid', String(gid), '--comment', comment, '--home-dir', home, '--shell', shell],
    ...(groups.length > 0 ? ['--groups', names.join(',')] : []),
    ...['--', name],
  ];
  const account = { ...record.account, local: true, shadow: { hash: '!' } };
  const effects: Effect[] = [{ kind: 'account', name, account }, ...groups.map((group) => joining(name, group))];
  const action = { ...run(shadowTool(argv), effects), ...creationRecord(account, { groups: names, shownAs }, host) };
  yield { what: 'ensure', path: shownAs, from: 'absent', to: 'present', actions: [action] };
  for (const group of record.groups.filter((each) => !names.includes(each)))
    undoing.notDone(`${name} is not put back in ${group}: that group has been removed since`);
}

function* restoreSubIds(record: UserRemoved, { host, notDone }: Undoing): SyncPlan {
  const { name } = record;
  for (const kind of SUB_IDS) {
    if (record[kind].length === 0) continue;
    // A dry run still sees the lines of the accounts that it has removed.
    const given = subIdsOf(kind, host).filter(({ owner }) => host.accounts.user(owner));
    if (given.some(({ owner }) => owner === name)) continue;
    const overlapping = (range: string): boolean => {
      const [first = 0, last = 0] = range.split('-').map(Number);
      return given.some((other) => other.first <= last && other.last >= first);
    };
    const options = record[kind].flatMap((range) => [`--add-${kind}`, range]);
    if (record[kind].some(overlapping)) notDone(`the ${kind} of ${name} are not put back: another account has them`);
    // userdel takes them away with the account.
    else yield { unreported: [{ ...run(shadowTool(['usermod', ...options, '--', name])), undo: false }] };
  }
}

/** Each part looks at the host first, since an earlier undo may have been killed between them. */
export function* takeBackRemoval(record: UserRemoved, undoing: Undoing): SyncPlan {
  const { accounts } = undoing.host;
  const { name, shadow, shownAs } = record;
  if (!accounts.localUser(name)) yield* addAgain(record, undoing);
  const account = accounts.localUser(name);
  if (account?.uid !== record.account.uid) throw leftAlone(`the account ${name}`, 'it has been made anew since');
  if (shadow) {
    const { hash = '!' } = accounts.shadow(account) ?? {};
    const { ageing } = shadowDifference(shadow, { hash });
    const password = { from: shadow.hash, to: UNSET_PASSWORD.test(hash) ? hash : '!', lastChange: shadow.lastChange };
    yield* takeBackShadow({ name, shownAs, password, ageing }, undoing);
  }
  yield* restoreSubIds(record, undoing);
}
