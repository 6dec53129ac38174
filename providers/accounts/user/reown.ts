// The files of an account that has a new uid or gid. usermod would cross mounts, and stops at a home that is a link.
import {
  type Account,
  childOf,
  Failure,
  type Files,
  type Host,
  Interrupted,
  nameOf,
  normalizePath,
  type PlanContext,
  parentOf,
  reasonOf,
  type SyncPlan,
  unmountedPointOf,
} from '../../../src/sdk/index.ts';
import { firstOrdinaryUid } from '../ids.ts';
import { reownKeyFiles, reownRevealedKeyFiles } from '../keys/plan/renumber.ts';
import { firstEntryIn } from '../walk.ts';
import { neighbourIn } from './home.ts';
import { noteUnfinished, unfinished } from './unfinished.ts';

/** A mount in a home may be a whole file server, so only this many of its entries are looked at. */
const MOST_ON_MOUNT = 10_000;

/**
 * usermod re-owns a home that belongs to the account, mounts and all. In a mount namespace of its own
 * with an empty filesystem over the home, it finds nothing to re-own.
 */
export function withHomeHidden(home: string, argv: string[]): string[] {
  const script = 'mount -n -c -t tmpfs -o ro,mode=755 hidden "$1" && shift && exec "$@"';
  return ['unshare', '--mount', '--propagation', 'private', '--', '/bin/sh', '-c', script, 'sh', home, ...argv];
}

/** The link at this path, if it is one, and each link that it leads to. */
function linksFrom(path: string, files: Files): Set<string> {
  const links = new Set<string>();
  let at = files.locate(normalizePath(path));
  while (!links.has(at) && files.entry(at)?.kind === 'link') {
    links.add(at);
    const target = files.linkTarget(at).replace(/(.)\/+$/, '$1');
    at = files.locate(target.startsWith('/') ? target : childOf(parentOf(at), target));
  }
  return links;
}

/** A chroot's home is root's, but named after the user. A service's is often some system directory. */
function isOwnHome(account: Account, real: string, oldUid: number, context: PlanContext): boolean {
  const owner = context.host.files.entry(real)?.uid;
  if (owner === account.uid || owner === oldUid) return true;
  return (
    owner === 0 &&
    nameOf(real) === account.name &&
    oldUid >= firstOrdinaryUid(context.host) &&
    !neighbourIn(account, real, context)
  );
}

/** What usermod would have done, up to the mount points. An entry that fails holds up no other. Tells whether none did. */
export function* reownHome(home: string, before: Account, after: Account, context: PlanContext): SyncPlan<boolean> {
  const { files, mounts } = context.host;
  const isOwn = !mounts.at(home) && isOwnHome(after, home, before.uid, context);
  // The links go along, since a user's link is followed only to what that user owns.
  const pending = isOwn ? [home, ...linksFrom(after.home, files)] : [];
  let firstFailure: Failure | undefined;
  for (let path = pending.pop(); path !== undefined; path = pending.pop()) {
    try {
      const entry = mounts.at(path) ? undefined : files.entry(path);
      if (!entry) continue;
      if (entry.kind === 'directory') for (const name of files.list(path)) pending.push(childOf(path, name));
      const uid = entry.uid === before.uid && after.uid !== before.uid ? after.uid : undefined;
      const gid = entry.gid === before.gid && after.gid !== before.gid ? after.gid : undefined;
      if (uid !== undefined || gid !== undefined)
        yield { unreported: [{ kind: 'attributes', path, uid, gid, isLink: entry.kind === 'link', undo: false }] };
    } catch (error) {
      if (!(error instanceof Failure) || error instanceof Interrupted) throw error;
      firstFailure ??= error;
    }
  }
  if (firstFailure)
    context.notDone(reasonOf(firstFailure), 'every run tries again, until the files have their new owner');
  return !firstFailure;
}

/** Goes on with a renumbering that an earlier run left unfinished. */
export function* resumeReowning(field: 'uid' | 'gid', account: Account, context: PlanContext): SyncPlan {
  const { host } = context;
  const note = unfinished(field, account.name, host);
  if (!note) return;
  if (account[field] !== note.to) return yield* noteUnfinished(field, account.name, undefined, host);
  if (note.isReowned) return;
  const before = { ...account, [field]: note.from };
  // Once another account has the old uid, nothing tells whose a file is.
  const hasHeir = field === 'uid' && host.accounts.user(String(note.from)) !== undefined;
  const isDone = hasHeir || (yield* reownHome(host.files.resolve(account.home), before, account, context));
  if (field === 'uid') yield* reownKeyFiles(before, account, context);
  if (isDone) yield* noteReowned(field, account.name, host);
}

/** A uid stays noted for `confirmNewUid`. */
export function* noteReowned(field: 'uid' | 'gid', name: string, host: Host): SyncPlan {
  const note = unfinished(field, name, host);
  yield* noteUnfinished(field, name, note && field === 'uid' ? { ...note, isReowned: true } : undefined, host);
}

/** Runs late, since other resources may mount key files or give files their owner. `before` has the old uid. */
export function* confirmNewUid(before: Account, context: PlanContext): SyncPlan {
  const { host } = context;
  const { files, mounts, accounts } = host;
  const { name } = before;
  yield* reownRevealedKeyFiles(before, context);
  const account = accounts.localUser(name);
  const note = unfinished('uid', name, host);
  if (!account || !note?.isReowned) return;
  const home = files.resolve(account.home);
  if (unmountedPointOf(home, context)) {
    yield* noteUnfinished('uid', name, { ...note, isReowned: false }, host);
    return context.notDone(
      `the files in ${home} keep the old uid: their filesystem is in fstab, but is not mounted`,
      'mount it, and run again',
    );
  }
  const tops = isOwnHome(account, home, note.from, context)
    ? [home, ...mounts.within(home).map(({ target }) => target)]
    : [];
  for (const top of tops) {
    const most = mounts.at(top) ? MOST_ON_MOUNT : Infinity;
    const path = firstEntryIn(top, ({ uid }) => uid === note.from, host, { most });
    if (path === undefined) continue;
    const why = mounts.at(top) ? ': renumbering never crosses a mount' : '';
    return context.notDone(
      `${path} still has the old uid ${note.from}${why}`,
      `'chown -hR --from=${note.from} ${account.uid}' on ${top} gives its files the new one`,
    );
  }
  yield* noteUnfinished('uid', name, undefined, host);
}
