// Changing an account. Each property has a usermod of its own, so one that is refused holds up no other.
import {
  type Account,
  type Effect,
  Failure,
  independently,
  Missing,
  nameOf,
  normalizePath,
  type PlanContext,
  parentOf,
  type SyncPlan,
  unmountedPointOf,
} from '../../../src/sdk/index.ts';
import { planGroups } from './groups.ts';
import { holdsFilesOf, makeHome, neighbourIn, requireRoomForHome } from './home.ts';
import { renumber } from './renumber.ts';
import { resumeReowning } from './reown.ts';
import type { Params } from './schema.ts';
import { noteUnfinished, unfinished } from './unfinished.ts';
import { type Field, fieldChange, usermod } from './usermod.ts';

/** The home goes first, so that a new uid or gid reaches the files where they end up. */
const FIELDS: Field[] = ['home', 'uid', 'gid', 'comment', 'shell'];

export function* modify(found: Account, params: Params, context: PlanContext): SyncPlan {
  if (found.local) yield* independently(resume(found, params, context), context);
  for (const field of FIELDS) {
    if (params[field] === undefined) continue;
    const account = context.host.accounts.localUser(found.name) ?? found;
    yield* independently(planField(field, account, params, context), context);
  }
  yield* independently(planGroups(found.name, params, context), context);
}

/** What earlier runs left unfinished. Work on a home that the catalog no longer manages is dropped. */
function* resume(account: Account, { managehome }: Params, context: PlanContext): SyncPlan {
  const { host } = context;
  const { name, home } = account;
  if (managehome && unfinished('creation', name, host)?.home === home) yield* makeHome(account, context);
  yield* noteUnfinished('creation', name, undefined, host);
  const move = managehome ? unfinished('move', name, host) : undefined;
  if (move && move.home !== home && host.files.entry(host.files.resolve(move.home))?.uid === move.uid)
    context.notDone(
      `the move of the home to ${home} was not finished, and ${move.home} is still there`,
      'move what is left by hand, and remove the old directory',
    );
  else yield* noteUnfinished('move', name, undefined, host);
  for (const field of ['uid', 'gid'] as const) yield* resumeReowning(field, account, context);
}

function* planField(field: Field, account: Account, params: Params, context: PlanContext): SyncPlan {
  const { host } = context;
  const wanted = field === 'gid' && params.gid !== undefined ? host.accounts.gid(params.gid) : params[field];
  const after: Account = { ...account, [field]: wanted };
  if (field === 'home' ? normalizePath(after.home) === normalizePath(account.home) : wanted === account[field]) return;
  if (!account.local)
    throw new Failure(
      `its ${field} differs, but ${account.name} comes from a directory service and must be changed there`,
    );
  if (field === 'uid' || field === 'gid') yield* renumber(field, account, after, params, context);
  else if (field === 'home' && params.managehome) yield* changeHome(account, after, context);
  else yield fieldChange(field, account, after, usermod(field, after));
}

function* changeHome(before: Account, after: Account, context: PlanContext): SyncPlan {
  if (hasHomeToMove(before, after, context)) return yield* moveHome(before, after, context);
  // Puppet makes a home only along with the account.
  if (!context.catalog.fromPuppet) yield* makeHome(after, context);
  yield fieldChange('home', before, after, usermod('home', after));
}

/** Throws if there is one, but it cannot be moved. The account then keeps its old home, where its keys are. */
export function hasHomeToMove(before: Account, after: Account, context: PlanContext): boolean {
  const { files, mounts } = context.host;
  const from = files.resolve(before.home);
  const to = files.resolve(after.home);
  const refusal = (why: string): Failure =>
    new Failure(`will not move the home ${before.home}: ${why}`, { hint: "move it by hand, or drop 'managehome'" });
  if (from !== to && unmountedPointOf(from, context)) throw refusal('its filesystem is in fstab, but is not mounted');
  const entry = files.entry(from);
  if (from === to || entry?.kind !== 'directory') return false;
  const inTheWay = files.entry(to) !== undefined;
  if (entry.uid !== before.uid && (inTheWay || !mounts.at(from))) {
    if (
      holdsFilesOf(before, from, context) ||
      (!inTheWay && nameOf(from) === before.name && files.list(from).length > 0)
    )
      throw refusal(`it does not belong to ${before.name}`);
    context.warn('undeclared', `${before.home} is not moved, because it does not belong to ${before.name}`);
    return false;
  }
  if (inTheWay && files.list(from).length === 0) return false;
  if (inTheWay) throw refusal(`${after.home} exists already`);
  const [mount] = mounts.within(from);
  if (mount) throw refusal(`${mount.target} is a mount point`);
  const neighbour = neighbourIn(before, from, context);
  if (neighbour) throw refusal(`the home of ${neighbour} is in it`);
  requireRoomForHome(after.home, context);
  if (!files.entry(parentOf(to)))
    throw new Missing(`the directory ${parentOf(to)} does not exist, so the home cannot move there`);
  return true;
}

export function* moveHome(before: Account, after: Account, context: PlanContext): SyncPlan {
  const { files, accounts } = context.host;
  const from = files.resolve(before.home);
  const to = files.resolve(after.home);
  const effects: Effect[] = [{ kind: 'moved', from, to }];
  yield* noteUnfinished('move', before.name, { uid: before.uid, home: before.home }, context.host);
  try {
    const action = { ...usermod('home', after, ['--move-home'], effects), writesIn: [to] };
    yield fieldChange('home', before, after, action, { movesHome: true });
    yield* noteUnfinished('move', before.name, undefined, context.host);
  } catch (error) {
    context.fail(error);
    // usermod changes passwd before it moves the files. The keys are still in the old home.
    if (accounts.localUser(before.name)?.home !== before.home && files.entry(from))
      yield { unreported: [usermod('home', before)] };
  }
}
