// The shadow tools walk a home without regard for mounts, and stop at one that is a link. Such work is done here instead.
import {
  type Account,
  childOf,
  type Effect,
  Failure,
  type Files,
  type Host,
  Interrupted,
  isWithin,
  normalizePath,
  type PlanContext,
  parentOf,
  type ReadContext,
  reasonOf,
  type SyncPlan,
  selfAndAncestors,
  unlessFailing,
} from '../../../src/sdk/index.ts';
import { removeTree } from '../../files/tree/remove.ts';
import { isHandedOver, useraddDefault } from '../homes.ts';
import type { Params } from './schema.ts';

function homeMode({ accounts }: Host): number {
  const octal = (name: string): number => Number.parseInt(accounts.loginSetting(name) ?? '', 8);
  return octal('HOME_MODE') || 0o777 & ~(Number.isNaN(octal('UMASK')) ? 0o022 : octal('UMASK'));
}

/** What `useradd --create-home` makes. */
export function homeEffects({ home, uid, gid }: Account, host: Host): Effect[] {
  const { files } = host;
  const real = files.resolve(home);
  if (files.entry(real)) return [];
  const missing = selfAndAncestors(real).filter((path) => !files.entry(path));
  // The first is SUSE's, and gives way to the second.
  const skeletons = [useraddDefault('USRSKEL', '/usr/etc/skel', host), useraddDefault('SKEL', '/etc/skel', host)];
  const copies = skeletons
    .filter((skeleton) => files.entry(skeleton)?.kind === 'directory')
    .flatMap((skeleton) => files.list(skeleton).map((name) => ({ name, file: childOf(skeleton, name) })))
    .filter(({ file }) => files.entry(file)?.kind === 'file');
  return [
    ...missing
      .reverse()
      .map(
        (path): Effect =>
          path === real ? { kind: 'mkdir', path, uid, gid, mode: homeMode(host) } : { kind: 'mkdir', path },
      ),
    ...copies.map(
      ({ name, file }): Effect => ({ kind: 'write', path: childOf(real, name), content: { file }, uid, gid }),
    ),
  ];
}

/** A home whose owner has no account is a leaver's. A new account with another uid could use nothing in it. */
export function requireNoLeaversHome(
  account: Pick<Account, 'name' | 'uid' | 'home'>,
  params: Params,
  context: PlanContext,
): void {
  const { files, accounts } = context.host;
  const { name, home } = account;
  const entry = unlessFailing(() => files.entry(files.resolve(home)));
  if (entry?.kind !== 'directory' || entry.uid === params.uid || accounts.user(String(entry.uid))) return;
  if (isHandedOver(account, context)) return;
  throw new Failure(`the home ${home} exists already, and belongs to uid ${entry.uid}, which no account has`, {
    hint: `declare 'uid: ${entry.uid}' to hand it over, or a file for it with 'owner: ${name}' and 'recurse: true'; or move it away`,
  });
}

/** Call once the account is gone. */
export function* removeHome(account: Account, context: PlanContext): SyncPlan {
  const { name, uid, home } = account;
  const { files, mounts } = context.host;
  const leave = (why: string): void => context.warn('unsorted', `the home ${home} was not removed: ${why}`);
  const removal = { root: '', backup: true };
  const spool = files.locate(`${context.host.accounts.loginSetting('MAIL_DIR') ?? '/var/mail'}/${name}`);
  if (files.entry(spool)?.uid === uid) yield* removeTree(spool, removal, context);
  if (!home.startsWith('/')) return;
  let real: string;
  try {
    real = files.locate(normalizePath(home));
    if (mounts.at(real)) return leave('it is a mount point');
    const entry = files.entry(real);
    if (!entry) return;
    if (entry.uid !== uid || uid === 0) return leave(`it does not belong to ${name} alone`);
  } catch (error) {
    return leave(reasonOf(error));
  }
  const neighbour = neighbourIn(account, real, context);
  if (neighbour) return leave(`the home of ${neighbour} is in it`);
  const declared = context.catalog.paths.all.filter(
    (claim) => claim.kind === 'owns' && !claim.absent && isWithin(claim.path, real),
  );
  const spares = (path: string): boolean => declared.some((claim) => claim.path === path);
  if (yield* removeTree(real, { ...removal, spares }, context)) return;
  const [mount] = mounts.within(real);
  if (mount) context.warn('unsorted', `${mount.target} is a mount point, so it and the directories above it stay`);
  const kept = declared.find(({ path }) => files.entry(path));
  if (kept) context.warn('unsorted', `${kept.resource.ref} is declared, so it and the directories above it stay`);
}

/** Another account that has its home in this one, or is declared to. */
export function neighbourIn({ name, home }: Account, real: string, { catalog, host }: ReadContext): string | undefined {
  const declared = catalog
    .all<Params>('User')
    .flatMap(({ name: other, params }) =>
      params.home === undefined || params.ensure === 'absent' ? [] : { name: other, home: params.home },
    );
  return [...host.accounts.localUsers(), ...declared].find(
    (other) =>
      other.name !== name && [normalizePath(home), real].some((path) => isWithin(normalizePath(other.home), path)),
  )?.name;
}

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

/** What usermod would have done, up to the mount points. An entry that fails holds up no other. */
export function* reownHome(home: string, before: Account, after: Account, context: PlanContext): SyncPlan {
  const { files, mounts } = context.host;
  const owner = mounts.at(home) ? undefined : files.entry(home)?.uid;
  // The links go along, since a user's link is followed only to what that user owns.
  const pending = owner === before.uid || owner === after.uid ? [home, ...linksFrom(after.home, files)] : [];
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
  if (firstFailure) context.fail(firstFailure);
  const points = mounts
    .within(home)
    .map(({ target }) => target)
    .filter((point) => point !== home || !isHandedOver(after, context));
  if (points.length > 0)
    context.warn('unsorted', `files on ${points.join(', ')} keep their old owner: renumbering never crosses a mount`);
}
