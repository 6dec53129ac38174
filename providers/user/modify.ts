// Changing an account. Each property has a usermod of its own, so one that is refused holds up no other.
import {
  type Account,
  type Change,
  childOf,
  type Effect,
  Failure,
  type Host,
  independently,
  Missing,
  nameOf,
  normalizePath,
  type PlanContext,
  parentOf,
  type RunCommand,
  run,
  type SyncPlan,
} from '../../src/sdk/index.ts';
import { shadowTool } from '../shared/accounts/shadow-tools.ts';
import { planGroups, requireGroup } from './groups.ts';
import { neighbourIn, reownHome, withHomeHidden } from './home.ts';
import type { Params } from './schema.ts';

/** Moving or re-owning a large home takes a while. */
const USERMOD_SECONDS = 3600;
/** An exit status of usermod. */
const CANNOT_CHANGE_HOME = 12;

/** The home goes first, so that a new uid or gid reaches the files where they end up. */
const FIELDS = ['home', 'uid', 'gid', 'comment', 'shell'] as const;
type Field = (typeof FIELDS)[number];

export function requireFreeUid(uid: number, { allowdupe }: Params, { accounts }: Host): void {
  const holder = allowdupe ? undefined : accounts.localUserById(uid);
  if (holder) throw new Failure(`uid ${uid} belongs to the user ${holder.name}`, { hint: "'allowdupe' allows that" });
}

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
  else yield changeOf(field, account, after, usermod(field, after));
}

function changeOf(field: Field, before: Account, after: Account, action: RunCommand): Change {
  return { what: field, from: String(before[field]) || 'none', to: String(after[field]) || 'none', actions: [action] };
}

function usermod(field: Field, after: Account, options: string[] = [], effects: Effect[] = []): RunCommand {
  const argv = ['usermod', `--${field}`, String(after[field]), ...options, '--', after.name];
  const command = { ...shadowTool(argv), label: argv.join(' '), timeoutSeconds: USERMOD_SECONDS };
  return run(command, [...effects, { kind: 'account', name: after.name, account: after }]);
}

function* renumber(
  field: 'uid' | 'gid',
  before: Account,
  after: Account,
  params: Params,
  context: PlanContext,
): SyncPlan {
  const { host } = context;
  if (field === 'uid') requireFreeUid(after.uid, params, host);
  else requireGroup(String(after.gid), host);
  const home = host.files.resolve(after.home);
  const crossesMount = home !== '/' && host.mounts.within(home).length > 0;
  // Asking first means that a dead server fails the account instead of hanging usermod.
  const owned = !crossesMount && host.files.entry(home)?.uid === before.uid;
  // The agent goes beyond usermod only for files that are this account's alone. Root's link may lead to /bin.
  const isShared = host.accounts.localUsers().some(({ name, uid }) => uid === before.uid && name !== before.name);
  const mayFinish = before.uid !== 0 && !isShared;
  const isLinked = owned && mayFinish && host.files.locate(after.home) !== home;
  // With `forcelocal` only local accounts count, and those have been looked at.
  const options = field === 'uid' && (params.allowdupe || params.forcelocal) ? ['--non-unique'] : [];
  const effects: Effect[] = owned && !isLinked ? [{ kind: 'reowned', tree: home, from: before, to: after }] : [];
  const isRenumbered = (): boolean => host.accounts.localUser(before.name)?.[field] === after[field];
  const action = { ...usermod(field, after, options, effects), writesIn: [home] };
  if (crossesMount) action.command.argv = withHomeHidden(home, action.command.argv);
  // usermod changes the account, and only then refuses to follow the link.
  if (isLinked) action.command.accept = [0, CANNOT_CHANGE_HOME];
  let isUnfinished = crossesMount || isLinked;
  try {
    yield changeOf(field, before, after, action);
  } catch (error) {
    if (!mayFinish || !isRenumbered()) throw error;
    // usermod stops at the first file that it cannot re-own, and the next run would find nothing to do.
    context.fail(error);
    isUnfinished = true;
  }
  if (!isRenumbered()) throw new Failure(`usermod did not change the ${field} of ${before.name}`);
  if (isUnfinished) yield* reownHome(home, before, after, context);
  if (field === 'gid') return;
  for (const { hooks } of context.catalog.providers.all()) yield* hooks?.afterUidChange?.(before, after, context) ?? [];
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
    context.warn(`the home ${before.home} is not moved, because it does not belong to ${before.name}`);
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
    yield changeOf('home', before, after, { ...usermod('home', after, ['--move-home'], effects), writesIn: [to] });
  } catch (error) {
    context.fail(error);
    // usermod changes passwd before it moves the files. Left so, the next run would find nothing to do.
    if (accounts.localUser(before.name)?.home !== before.home && files.entry(from))
      yield { unreported: [usermod('home', before)] };
  }
}
