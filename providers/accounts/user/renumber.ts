// Giving an account a new uid or gid, and its home with it.
import {
  type Account,
  type Effect,
  Failure,
  type Host,
  type PlanContext,
  type SyncPlan,
} from '../../../src/sdk/index.ts';
import { retireId } from '../former-ids.ts';
import { isHandedOver } from '../homes.ts';
import { idTaken } from '../ids.ts';
import { reownKeyFiles, requireKeysToFollow } from '../keys/plan/renumber.ts';
import { entriesIn } from '../walk.ts';
import { requireGroup } from './groups.ts';
import { noteReowned, reownHome, withHomeHidden } from './reown.ts';
import type { Params } from './schema.ts';
import { noteUnfinished, unfinished } from './unfinished.ts';
import { fieldChange, usermod } from './usermod.ts';

/** An exit status of usermod. */
const CANNOT_CHANGE_HOME = 12;

/** usermod re-owns a plain home. The agent sees to the other kinds, of which a foreign one may also be missing. */
type HomeKind = 'plain' | 'foreign' | 'linked' | 'holds a mount';

export function requireFreeUid(uid: number, { allowdupe }: Params, { accounts }: Host): void {
  const holder = allowdupe ? undefined : accounts.localUserById(uid);
  if (holder) throw idTaken('uid', uid, holder.name);
}

/** The agent goes beyond usermod only for files that are one account's alone. Root's link may lead to /bin. */
function isSoleOwner({ name, uid }: Account, { accounts }: Host): boolean {
  return uid !== 0 && accounts.localUsersById(uid).every((each) => each.name === name);
}

function kindOfHome(account: Account, real: string, host: Host): HomeKind {
  if (real !== '/' && host.mounts.within(real).length > 0) return 'holds a mount';
  // Asking first means that a dead server fails the account instead of hanging usermod.
  if (host.files.entry(real)?.uid !== account.uid) return 'foreign';
  return isSoleOwner(account, host) && host.files.locate(account.home) !== real ? 'linked' : 'plain';
}

/** Renumbering never crosses a mount, so a home that is one would be lost to its user. */
function requireHomeToFollow({ name, uid }: Account, home: string, context: PlanContext): void {
  const { files, mounts } = context.host;
  if (home === '/' || !mounts.at(home) || files.entry(home)?.uid !== uid) return;
  throw new Failure(`the uid stays ${uid}: the home ${home} is a mount point, and ${name} would lose the files on it`, {
    hint: `declare a file for it with 'owner: ${name}' and 'recurse: true', or give them the new uid with chown, and run again`,
  });
}

/** An undo could not otherwise tell these from what usermod gives that gid. */
function pathsWithGid(home: string, gid: number, host: Host): string[] {
  const paths: string[] = [];
  if (home === '/') return paths;
  for (const { path, entry } of entriesIn(home, host)) if (entry.gid === gid) paths.push(path);
  return paths;
}

export function* renumber(
  field: 'uid' | 'gid',
  before: Account,
  after: Account,
  params: Params,
  context: PlanContext,
): SyncPlan {
  const { host } = context;
  if (field === 'uid') requireFreeUid(after.uid, params, host);
  else requireGroup(String(after.gid), host);
  const earlier = unfinished(field, before.name, host);
  if (earlier && earlier.from !== after[field])
    throw new Failure(
      `the ${field} stays ${before[field]}, because files may still have the earlier one, ${earlier.from}`,
      {
        hint: 'run again once they have the present one',
      },
    );
  const home = host.files.resolve(before.home);
  const kind = kindOfHome(before, home, host);
  if (field === 'uid') {
    if (!isHandedOver(after, context)) requireHomeToFollow(before, home, context);
    yield* requireKeysToFollow(before, after, context);
    yield retireId('uid', before.uid, host);
  }
  const mayFinish = isSoleOwner(before, host);
  // With `forcelocal` only local accounts count, and those have been looked at.
  const options = field === 'uid' && (params.allowdupe || params.forcelocal) ? ['--non-unique'] : [];
  const effects: Effect[] = kind === 'plain' ? [{ kind: 'reowned', tree: home, from: before, to: after }] : [];
  const action = { ...usermod(field, after, options, effects), writesIn: [home] };
  if (kind === 'holds a mount') action.command.argv = withHomeHidden(home, action.command.argv);
  // usermod changes the account, and only then refuses to follow the link.
  if (kind === 'linked') action.command.accept = [0, CANNOT_CHANGE_HOME];

  const sharesId = host.accounts.localUsersById(before.uid).length > 1;
  const hasFiles = kind !== 'foreign';
  const details = field === 'uid' ? { sharesId } : { hadNewGid: hasFiles ? pathsWithGid(home, after.gid, host) : [] };

  const isRenumbered = (): boolean => host.accounts.localUser(before.name)?.[field] === after[field];
  if (mayFinish) yield* noteUnfinished(field, before.name, { from: before[field], to: after[field] }, host);
  let isUnfinished = kind === 'foreign' ? mayFinish : kind !== 'plain';
  try {
    yield fieldChange(field, before, after, action, details);
  } catch (error) {
    if (!mayFinish || !isRenumbered()) throw error;
    // usermod stops at the first file that it cannot re-own.
    context.fail(error);
    isUnfinished = true;
  }
  if (!isRenumbered()) throw new Failure(`usermod did not change the ${field} of ${before.name}`);
  const isDone = !isUnfinished || (yield* reownHome(home, before, after, context));
  if (field === 'uid') yield* reownKeyFiles(before, after, context);
  if (isDone) yield* noteReowned(field, before.name, host);
}
