// A leaver's home. userdel would remove it without regard for mounts.
import {
  isWithin,
  nameOf,
  normalizePath,
  type PlanContext,
  type SyncPlan,
  unmountedPointOf,
} from '../../../src/sdk/index.ts';
import { removeTree } from '../../files/tree/remove.ts';
import { declaredIds, firstOrdinaryUid } from '../ids.ts';
import { type Homeowner, holdsFilesOf, mailSpoolOf, neighbourIn } from './home.ts';
import { noteUnfinished, unfinished } from './unfinished.ts';

export const HOME_REMOVAL = { root: '', backup: true, access: 'closes' } as const;

/** Call once the account is gone. It removes the home that was noted before, in this run or an earlier one. */
export function* finishRemoval(name: string, isRetry: boolean, context: PlanContext): SyncPlan {
  const { host } = context;
  const note = unfinished('removal', name, host);
  if (!note) return;
  // Shutting the user out could not wait, but what was skipped may have been meant to save the files.
  const overtaken = context.overtaken();
  if (overtaken) return context.notDone(`the home ${note.home} is not removed yet, because of ${overtaken}`);
  // Once another account has the uid, nothing tells whose a file is.
  const isSoleOwner = note.uid !== 0 && !(isRetry && host.accounts.user(String(note.uid)));
  const spool = mailSpoolOf(name, host);
  const hasSpool = isSoleOwner && host.files.entry(spool)?.uid === note.uid;
  const isSpoolGone = !hasSpool || (yield* removeTree(spool, HOME_REMOVAL, context));
  if ((yield* removeHome({ name, ...note }, isSoleOwner, context)) && isSpoolGone)
    yield* noteUnfinished('removal', name, undefined, host);
}

/** Tells whether nothing is left to do. */
function* removeHome(account: Homeowner, isSoleOwner: boolean, context: PlanContext): SyncPlan<boolean> {
  const { name, uid, home } = account;
  const { host, catalog } = context;
  const { files, mounts } = host;
  const leave = (why: string): false => {
    context.notDone(`the home ${home} is not removed: ${why}`, "remove it by hand, or drop 'managehome' to keep it");
    return false;
  };
  const passOver = (why: string): true => {
    context.warn('undeclared', `${home} is not removed: ${why}`);
    return true;
  };
  if (!home.startsWith('/')) return true;
  if (unmountedPointOf(home, context)) {
    context.notDone(
      `the home ${home} is not removed: its filesystem is in fstab, but is not mounted`,
      "mount it, or drop 'managehome'",
    );
    return false;
  }
  const real = files.locate(normalizePath(home));
  const entry = files.entry(real);
  if (!entry) return true;
  const neighbour = neighbourIn(account, real, context);
  if (neighbour) {
    const heir = host.accounts.localUserById(uid)?.name ?? declaredIds('User', catalog).get(uid)?.name ?? name;
    return (entry.uid === uid && heir === name ? leave : passOver)(`the home of ${neighbour} is in it`);
  }
  if (entry.uid !== uid || !isSoleOwner) {
    const isPersonal =
      (uid >= firstOrdinaryUid(host) && (entry.uid === uid || nameOf(real) === name)) ||
      holdsFilesOf(account, files.resolve(real), context);
    return (isPersonal ? leave : passOver)(`it does not belong to ${name} alone`);
  }
  if (mounts.at(real)) return leave('it is a mount point');
  const declared = catalog.paths.all.filter(
    (claim) => claim.kind === 'owns' && !claim.absent && isWithin(claim.path, real),
  );
  const spares = (path: string): boolean => declared.some((claim) => claim.path === path);
  if (yield* removeTree(real, { ...HOME_REMOVAL, spares }, context)) return true;
  const [mount] = mounts.within(real);
  if (mount) return leave(`${mount.target} is a mount point`);
  const kept = declared.find(({ path }) => files.entry(path));
  return leave(kept ? `${kept.resource.ref} is declared` : 'some of it cannot be removed, or is in use by a mount');
}
