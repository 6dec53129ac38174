import {
  type Account,
  childOf,
  type Effect,
  Failure,
  FSTAB,
  type Host,
  isWithin,
  Missing,
  normalizePath,
  type PlanContext,
  type ReadContext,
  type SyncPlan,
  selfAndAncestors,
  unlessFailing,
  unmountedPointOf,
} from '../../../src/sdk/index.ts';
import { isHandedOver, useraddDefault } from '../homes.ts';
import { firstOrdinaryUid } from '../ids.ts';
import type { Params } from './schema.ts';

export type Homeowner = Pick<Account, 'name' | 'uid' | 'home'>;

function homeMode({ accounts }: Host): number {
  const octal = (name: string): number => Number.parseInt(accounts.loginSetting(name) ?? '', 8);
  return octal('HOME_MODE') || 0o777 & ~(Number.isNaN(octal('UMASK')) ? 0o022 : octal('UMASK'));
}

/** The first is SUSE's, and gives way to the second. */
export function skeletonsOf(host: Host): string[] {
  return [useraddDefault('USRSKEL', '/usr/etc/skel', host), useraddDefault('SKEL', '/etc/skel', host)];
}

export function mailSpoolOf(name: string, { files, accounts }: Host): string {
  return files.locate(`${accounts.loginSetting('MAIL_DIR') ?? '/var/mail'}/${name}`);
}

/** What `useradd --create-home` makes. */
export function homeEffects({ home, uid, gid }: Account, host: Host): Effect[] {
  const { files } = host;
  const real = files.resolve(home);
  if (files.entry(real)) return [];
  const missing = selfAndAncestors(real).filter((path) => !files.entry(path));
  const copies = skeletonsOf(host)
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
export function requireNoLeaversHome(account: Homeowner, params: Params, context: PlanContext): void {
  const { files, accounts } = context.host;
  const { name, home } = account;
  const entry = unlessFailing(() => files.entry(files.resolve(home)));
  if (entry?.kind !== 'directory' || entry.uid === params.uid || accounts.user(String(entry.uid))) return;
  if (isHandedOver(account, context)) return;
  throw new Failure(`the home ${home} exists already, and belongs to uid ${entry.uid}, which no account has`, {
    hint: `declare 'uid: ${entry.uid}' to hand it over, or a file for it with 'owner: ${name}' and 'recurse: true'; or move it away`,
  });
}

/** A home on a bare mount point would vanish, with its keys, at the next mount. */
export function requireRoomForHome(home: string, context: ReadContext): void {
  const { files } = context.host;
  const point = unmountedPointOf(home, context);
  if (point === undefined || files.entry(files.resolve(home))) return;
  throw new Missing(`the home cannot be ${home}: ${point} is in ${FSTAB} but is not mounted`, {
    hint: `mount it, or take it out of ${FSTAB}`,
  });
}

/** An empty home, where there is none. */
export function* makeHome(account: Account, context: ReadContext): SyncPlan {
  const { host } = context;
  requireRoomForHome(account.home, context);
  const actions = homeEffects(account, host).filter((effect) => effect.kind === 'mkdir');
  if (actions.length > 0) yield { what: 'ensure', path: account.home, from: 'absent', to: 'directory', actions };
}

/** For a home that is not the account's. A chroot's is root's, but a service's is often some system directory. */
export function holdsFilesOf(account: Homeowner, real: string, context: ReadContext): boolean {
  const { files } = context.host;
  if (files.entry(real)?.kind !== 'directory' || neighbourIn(account, real, context)) return false;
  const isOwn = (name: string): boolean =>
    !context.host.mounts.at(childOf(real, name)) && files.entry(childOf(real, name))?.uid === account.uid;
  return files
    .list(real)
    .some((name) => name === '.ssh' || (account.uid >= firstOrdinaryUid(context.host) && isOwn(name)));
}

/** Another account that has its home in this one, or is declared to. */
export function neighbourIn(
  { name, home }: Homeowner,
  real: string,
  { catalog, host }: ReadContext,
): string | undefined {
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
