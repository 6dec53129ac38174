// Whether sshd reads a file for an account, can read it, and trusts it.
import {
  type Account,
  ENTER,
  type Entry,
  type Host,
  mayAccess,
  normalizePath,
  parentOf,
  READ,
  type ReadContext,
  selfAndAncestors,
  unique,
  unlessFailing,
  wildcardToRegExp,
} from '../../../../src/sdk/index.ts';
import { type KeyFile, matchesOf, tryKeyFile } from '../sshd/key-file.ts';
import { type KeyLocation, keyFileLists } from '../sshd/locations.ts';
import { accountIdentity, choiceOf, variantsOf } from '../sshd/settings.ts';
import { trustedPath } from '../sshd/trusted-path.ts';
import { hasDebianPatches, sshdVersion } from '../sshd/version.ts';
import { type Obstacle, refusalUnder } from './obstacle.ts';

/** The SELinux domain that sshd runs in. */
export const SSHD_DOMAIN = 'sshd_t';

/** In sshd's order. Where its version is unknown, both the path as it stands and what it matches. */
export function pathsReadAt(location: KeyLocation, account: Account, host: Host): string[] {
  const { path, glob, expanded } = location;
  if (!glob || expanded === false) return [path];
  const matches = matchesOf(location, account, host);
  return expanded && !wildcardToRegExp(glob).test(path) ? matches : unique([...matches, path]);
}

export function fileObstacles(file: KeyFile, account: Account, context: ReadContext): Obstacle[] {
  return context.host.cached(`obstacles of ${account.name} in ${file.account.name}:${file.path}`, () => {
    const { path } = file;
    const { name } = account;
    const obstacle = (effect: Obstacle['effect'], reason: string): Obstacle => ({ reason, about: 'file', effect });
    const lists = keyFileLists(account, context);
    const without = lists.filter((list) => !list.some((location) => leadsTo(location, file, account, context.host)));
    if (without.length === lists.length) {
      const hint = "name it in AuthorizedKeysFile or drop 'target'; for another program's file, use file_line";
      return [
        {
          ...obstacle('refused', `sshd does not read ${path} for ${name}, so keys there do not work`),
          hint,
          cause: 'unread',
        },
      ];
    }
    const obstacles = without.flatMap(([first]) =>
      first
        ? obstacle(
            'doubtful',
            `connections that ${first.origin} applies to do not read ${path}, so ${name}'s keys do not work for them`,
          )
        : [],
    );
    const closed = closedStep(file, account, context.host);
    if (closed) {
      const cause = `${name} cannot ${closed === file.real ? 'read it' : `enter ${closed}`}`;
      const reason = `sshd will ignore the keys in ${path}: it reads them as the user, and ${cause}`;
      return [{ ...obstacle('refused', reason), cause: 'permissions' }];
    }
    const denial = labelFault(file, context.host);
    if (denial) return [obstacle('refused', `sshd will ignore the keys in ${path} (SELinux): ${denial}`)];
    const unsafe = unsafeEntry(file, account, context);
    if (!unsafe) return obstacles;
    const strict = refusalUnder(variantsOf(account, 'StrictModes', context), 'file', (setting) =>
      choiceOf(setting) === 'no' ? undefined : `sshd will ignore the keys in ${path} (StrictModes): ${unsafe}`,
    );
    return [...obstacles, ...strict.map((each): Obstacle => ({ ...each, cause: 'permissions' }))];
  });
}

function leadsTo(location: KeyLocation, file: KeyFile, account: Account, host: Host): boolean {
  if (!location.glob && location.path === file.path) return true;
  const isOwn = account.name === file.account.name;
  // A wildcard may match thousands of files, and each of them is asked about.
  const read = host.cached(`read for ${account.name} ${isOwn} at ${location.glob ?? location.path}`, () => {
    const paths = pathsReadAt(location, account, host);
    // Another account's own links are not followed: by them, anyone could make any file look shared.
    const reals = paths.map((path) => (isOwn ? tryKeyFile(path, account, host)?.real : trustedPath(path, host.files)));
    return { paths: new Set(paths), reals: new Set(reals) };
  });
  return read.paths.has(file.path) || read.reals.has(file.real);
}

/** The file, or the first directory on the way to it, that the user has no access to. */
function closedStep(file: KeyFile, account: Account, host: Host): string | undefined {
  const { path, real, entry, directories } = file;
  if (account.uid === 0) return undefined;
  const identity = accountIdentity(account, host);
  // The directories that hold the links on the way must be open too. Opening the file as this user has shown that.
  const proven = path === real || (file.as !== undefined && file.account.name === account.name);
  const holdingLinks = (proven ? [] : selfAndAncestors(parentOf(path)).reverse())
    .flatMap((each) => selfAndAncestors(trustedPath(each, host.files)).reverse())
    .map((each) => ({ path: each, entry: unlessFailing(() => host.files.entry(each)) }));
  const steps = [...holdingLinks, ...directories.toReversed(), { path: real, entry }].filter(
    (step): step is { path: string; entry: Entry } => step.entry?.kind === 'directory' || step.entry?.kind === 'file',
  );
  // The usual file, the user's own with every directory open by its mode, is not worth a change of identity.
  const isOpen = ({ entry: each }: { entry: Entry }): boolean =>
    mayAccess(identity, each, each.kind === 'file' ? READ : ENTER);
  const isPlainlyOwn = file.as?.uid === account.uid && entry?.uid === account.uid && steps.every(isOpen);
  return isPlainlyOwn ? undefined : host.files.firstClosedTo(identity, steps);
}

/** sshd checks the file and each directory above it, up to where the home really is. */
function unsafeEntry(
  { real, entry, directories }: KeyFile,
  account: Account,
  context: ReadContext,
): string | undefined {
  const { host } = context;
  const home = normalizePath(account.home);
  const isRealHome = (path: string): boolean =>
    path === unlessFailing(() => host.files.as(accountIdentity(account, host), () => host.files.resolve(home)));
  const checked: string[] = [];
  for (const { path, entry: each } of [{ path: real, entry }, ...directories]) {
    const fault = each && faultInPermissions(each, account, context);
    if (fault) return checked.some(isRealHome) ? undefined : `${path} ${fault}`;
    if (path === home) break;
    checked.push(path);
  }
  return undefined;
}

export function faultInPermissions(entry: Entry, account: Account, context: ReadContext): string | undefined {
  if (entry.uid !== 0 && entry.uid !== account.uid) return `belongs to uid ${entry.uid}`;
  if (entry.mode & 0o002) return 'is writable by others';
  if (!(entry.mode & 0o020)) return undefined;
  if (!isPrivateGroup(entry, account, context.host)) return 'is writable by others';
  const version = sshdVersion(context);
  return version && !hasDebianPatches(version) ? 'is writable by its group' : undefined;
}

/** Debian's rule: a group with someone in it, who by passwd is the user, and by the group's list the entry's owner. */
function isPrivateGroup({ uid, gid }: Entry, account: Account, { accounts }: Host): boolean {
  const group = accounts.group(String(gid));
  if (!group) return false;
  const primary = [...accounts.primaryMembers(gid), ...(!account.local && account.gid === gid ? [account] : [])];
  const [listed, ...more] = group.members;
  if (primary.some((member) => member.uid !== account.uid) || more.length > 0) return false;
  return listed === undefined ? primary.length > 0 : listed === accounts.user(String(uid))?.name;
}

/** Why SELinux keeps sshd from the file, if it does. */
function labelFault({ real, entry, directories }: KeyFile, { labels }: Host): string | undefined {
  if (!labels.isEnabled) return undefined;
  for (const { path, entry: each } of [...directories.toReversed(), { path: real, entry }]) {
    const label = each && labels.of(path);
    if (label && labels.access(SSHD_DOMAIN, label, each.kind) === 'denied') return `${path} has the label ${label}`;
  }
  return undefined;
}
