// Changing an account. Each property has a usermod of its own, so one that is refused holds up no other.
import {
  type Account,
  childOf,
  type Effect,
  Failure,
  independently,
  Missing,
  nameOf,
  normalizePath,
  type PlanContext,
  parentOf,
  type SyncPlan,
} from '../../../src/sdk/index.ts';
import { planGroups } from './groups.ts';
import { neighbourIn } from './home.ts';
import { renumber } from './renumber.ts';
import type { Params } from './schema.ts';
import { type Field, fieldChange, usermod } from './usermod.ts';

/** The home goes first, so that a new uid or gid reaches the files where they end up. */
const FIELDS: Field[] = ['home', 'uid', 'gid', 'comment', 'shell'];

export function* modify(found: Account, params: Params, context: PlanContext): SyncPlan {
  for (const field of FIELDS) {
    if (params[field] === undefined) continue;
    const account = context.host.accounts.localUser(found.name) ?? found;
    yield* independently(planField(field, account, params, context), context);
  }
  yield* independently(planGroups(found.name, params, context), context);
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
  else if (field === 'home' && params.managehome && hasHomeToMove(account, after, context))
    yield* moveHome(account, after, context);
  else yield fieldChange(field, account, after, usermod(field, after));
}

/** Throws if there is one, but it cannot be moved. The account then keeps its old home, where its keys are. */
function hasHomeToMove(before: Account, after: Account, context: PlanContext): boolean {
  const { files, mounts } = context.host;
  const from = files.resolve(before.home);
  const to = files.resolve(after.home);
  const refusal = (why: string): Failure =>
    new Failure(`will not move the home ${before.home}: ${why}`, { hint: "move it by hand, or drop 'managehome'" });
  const entry = files.entry(from);
  if (from === to || entry?.kind !== 'directory') return false;
  const inTheWay = files.entry(to) !== undefined;
  if (entry.uid !== before.uid && (inTheWay || !mounts.at(from))) {
    // A chroot's home is root's. A service's is often some system directory, which holds nothing of the account's.
    const isPersonal = !neighbourIn(before, from, context) && files.entry(childOf(from, '.ssh'));
    if (isPersonal || (!inTheWay && nameOf(from) === before.name && files.list(from).length > 0))
      throw refusal(`it does not belong to ${before.name}`);
    context.warn('unsorted', `the home ${before.home} is not moved, because it does not belong to ${before.name}`);
    return false;
  }
  if (inTheWay && files.list(from).length === 0) return false;
  if (inTheWay) throw refusal(`${after.home} exists already`);
  const [mount] = mounts.within(from);
  if (mount) throw refusal(`${mount.target} is a mount point`);
  const neighbour = neighbourIn(before, from, context);
  if (neighbour) throw refusal(`the home of ${neighbour} is in it`);
  if (!files.entry(parentOf(to)))
    throw new Missing(`the directory ${parentOf(to)} does not exist, so the home cannot move there`);
  return true;
}

function* moveHome(before: Account, after: Account, context: PlanContext): SyncPlan {
  const { files, accounts } = context.host;
  const from = files.resolve(before.home);
  const to = files.resolve(after.home);
  const effects: Effect[] = [{ kind: 'moved', from, to }];
  try {
    yield fieldChange('home', before, after, { ...usermod('home', after, ['--move-home'], effects), writesIn: [to] });
  } catch (error) {
    context.fail(error);
    // usermod changes passwd before it moves the files. Left so, the next run would find nothing to do.
    if (accounts.localUser(before.name)?.home !== before.home && files.entry(from))
      yield { unreported: [usermod('home', before)] };
  }
}
