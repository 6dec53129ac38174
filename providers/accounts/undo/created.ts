// Taking away an account that the run made. One that has come into use is locked and kept.
import {
  type Account,
  Failure,
  Interrupted,
  independently,
  isWithin,
  leftAlone,
  type SyncPlan,
  unlessFailing,
  unmountedPointOf,
} from '../../../src/sdk/index.ts';
import { removeTree } from '../../files/tree/remove.ts';
import { groupsChange } from '../user/groups.ts';
import { mailSpoolOf } from '../user/home.ts';
import { lock } from '../user/lock.ts';
import { deletion, keepGroup } from '../user/remove.ts';
import { HOME_REMOVAL } from '../user/remove-home.ts';
import { type Undoing, wasCreated } from './circumstances.ts';
import { takeBackGroupCreation } from './groups.ts';
import { laterEntryInHome, laterFileOf } from './later-files.ts';
import type { UserCreated } from './record.ts';
import { UNSET_PASSWORD } from './shadow.ts';

/** The one that useradd makes on some systems. */
function emptySpoolOf({ name, account, at }: UserCreated, { host }: Undoing): string | undefined {
  const spool = mailSpoolOf(name, host);
  const entry = host.files.entry(spool);
  return entry?.kind === 'file' && entry.uid === account.uid && entry.size === 0 && entry.changedAt > at
    ? spool
    : undefined;
}

/** What the run did to the account after useradd has been taken back by now, so any difference is later work. */
function whyInUse(account: Account, record: UserCreated, undoing: Undoing): string | undefined {
  const { host } = undoing;
  const { accounts, files } = host;
  const [home] = record.directories;
  if (!undoing.circumstances.hasPretended && host.processes().some(({ uid }) => uid === account.uid))
    return 'it has processes';
  const field = (['home', 'shell', 'comment'] as const).find((each) => account[each] !== record.account[each]);
  if (field) return `its ${field} has changed since`;
  if (!UNSET_PASSWORD.test(accounts.shadow(account)?.hash ?? '!')) return 'its password has changed since';
  const group = accounts.memberships(account.name).find(({ name }) => !record.groups.includes(name));
  if (group) return `it has joined ${group.name} since`;
  const point = home && unmountedPointOf(home, undoing);
  if (point) return `its home is on ${point}, which is not mounted`;
  const spool = emptySpoolOf(record, undoing);
  const search = {
    since: record.at,
    also: unlessFailing(() => files.resolve(account.home)),
    ignores: (path: string): boolean => path === spool || (home !== undefined && isWithin(path, home)),
  };
  // userdel would take the account's own group along.
  const ofGroup = (): string | undefined =>
    record.makesGroup ? laterFileOf('gid', account.gid, search, undoing) : undefined;
  const file = (home && laterEntryInHome(home, host)) ?? laterFileOf('uid', account.uid, search, undoing) ?? ofGroup();
  return file && `it has later files, such as ${file}`;
}

function* lockAndKeep(account: Account, { name, groups, shownAs }: UserCreated, undoing: Undoing): SyncPlan {
  const { host } = undoing;
  yield* lock(account, host, shownAs);
  const given = host.accounts.memberships(name).filter((group) => groups.includes(group.name));
  if (given.length > 0) yield { ...groupsChange(name, [], given, host), path: shownAs };
}

function* removeAccount(account: Account, record: UserCreated, undoing: Undoing): SyncPlan {
  const { name, shownAs } = record;
  if (account.uid !== record.account.uid) throw leftAlone(`the account ${name}`, 'its uid has changed since');
  let why: string | undefined;
  try {
    why = whyInUse(account, record, undoing);
    if (!why) return yield deletion(account, undoing, shownAs);
  } catch (error) {
    if (!(error instanceof Interrupted) && undoing.host.accounts.localUser(name))
      yield* independently(lockAndKeep(account, record, undoing), undoing);
    throw error;
  }
  yield* lockAndKeep(account, record, undoing);
  throw new Failure(`the new account ${name} is locked and kept: ${why}`, {
    hint: "see to that and take the run back again, or remove the account with 'userdel'",
  });
}

function* removeFiles(record: UserCreated, undoing: Undoing): SyncPlan {
  const { host } = undoing;
  const [home, ...above] = record.directories;
  const spool = emptySpoolOf(record, undoing);
  if (spool) yield* removeTree(spool, HOME_REMOVAL, undoing);
  if (home === undefined) return;
  const entry = host.files.entry(home);
  if (entry && entry.uid !== record.account.uid) throw leftAlone(home, 'its owner has changed since');
  const later = laterEntryInHome(home, host);
  if (later) throw leftAlone(home, `it holds ${later}`);
  if (entry && !(yield* removeTree(home, HOME_REMOVAL, undoing))) throw leftAlone(home, 'some of it is in use');
  // Others may have put their homes there since.
  for (const path of above)
    if (host.files.entry(path)?.kind === 'directory' && host.files.list(path).length === 0)
      yield* removeTree(path, HOME_REMOVAL, undoing);
}

export function* takeBackCreation(expected: UserCreated, undoing: Undoing): SyncPlan {
  const { host, circumstances } = undoing;
  const made = circumstances.outcome as UserCreated['account'] | null | undefined;
  if (made === null) return;
  const record = { ...expected, account: made ?? expected.account };
  const { name, at, makesGroup, hadGroup, shownAs } = record;
  const account = host.accounts.localUser(name);
  if (account) yield* removeAccount(account, record, undoing);
  if (hadGroup !== undefined && !wasCreated('group', name, undoing)) yield* keepGroup(name, hadGroup, host);
  yield* independently(removeFiles(record, undoing), undoing);
  if (makesGroup) yield* takeBackGroupCreation({ name, at, gid: record.account.gid, shownAs }, undoing);
}
