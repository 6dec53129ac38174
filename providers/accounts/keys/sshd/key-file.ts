// Reading one account's key file, with the rights that are safe for its path.
import {
  type Account,
  append,
  bytesToText,
  type Entry,
  errorCode,
  Failure,
  type Files,
  groupBy,
  type Host,
  type Identity,
  isBeneath,
  isRemote,
  MIB,
  mayAccess,
  normalizePath,
  parentOf,
  type ReadContext,
  selfAndAncestors,
  Unpredictable,
  unique,
  unlessFailing,
  WRITE,
} from '../../../../src/sdk/index.ts';
import { type KeyLine, parseAuthorizedKeys } from '../format/authorized-keys.ts';
import { cannotUnderstand } from './config.ts';
import { type KeyLocation, sshdLocations } from './locations.ts';
import { accountIdentity } from './settings.ts';

const LARGEST = 16 * MIB;
const MOST_LINES = 200_000;

/** A file that neither its user nor, safely, root can read. So sshd cannot either. */
export class UnreadableKeyFile extends Failure {}

export interface KeyFile {
  /** As configured or declared. */
  path: string;
  real: string;
  account: Account;
  /** Whether the user could redirect the path, or replace what is at it. */
  controlled: boolean;
  /** Whose rights it is written with; root's if undefined. */
  as: Identity | undefined;
  entry: Entry | undefined;
  /** The directories above it, nearest first. */
  directories: { path: string; entry: Entry | undefined }[];
  lines: KeyLine[];
  /** Line numbers, from 0. */
  byId: Map<string, number[]>;
  byComment: Map<string, number[]>;
}

/** The user's identity, if the user could redirect this path or replace what is at it. */
function controllingIdentity(path: string, account: Account, host: Host): Identity | undefined {
  if (account.uid <= 0) return undefined;
  const { files } = host;
  const identity = accountIdentity(account, host);
  const controls = (directory: string, holdsFile: boolean): boolean => {
    // Beneath a link there is nothing at the path as written.
    const plain = host.cachedEntry(directory);
    const entry = plain?.kind === 'directory' ? plain : files.entry(files.resolve(directory));
    if (!entry) return false;
    const writable = entry.mode & 0o002 || (entry.mode & 0o020 && identity.groups.includes(entry.gid));
    // In a sticky directory the user can add names, but not replace others'.
    return entry.uid === account.uid || (!!writable && (holdsFile || !(entry.mode & 0o1000)));
  };
  // From the top down, so that root looks at nothing beyond the first directory that is the user's.
  const isControlled = (file: string): boolean =>
    selfAndAncestors(parentOf(file)).findLast((each) => controls(each, each === parentOf(file))) !== undefined;
  try {
    return isControlled(path) || isControlled(files.resolve(path)) ? identity : undefined;
  } catch (error) {
    // A server that squashes root may still let the user in.
    if (errorCode(error) === 'EACCES') return identity;
    throw error;
  }
}

/** What a location's wildcards match, as far as the user can see. */
export function matchesOf({ path, glob }: KeyLocation, account: Account, host: Host): string[] {
  try {
    return glob ? host.files.as(controllingIdentity(path, account, host), () => host.files.glob(glob)) : [];
  } catch (error) {
    if (errorCode(error) === 'EACCES' && host.agent.isRoot()) return [];
    throw error;
  }
}

/** Each location's own path, and what its wildcards match, whether or not sshd expands them. */
export function pathsAtLocations(locations: KeyLocation[], account: Account, host: Host): string[] {
  return unique(locations.flatMap((location) => [location.path, ...matchesOf(location, account, host)]));
}

/** The files that may be edited as the account's key files. What a wildcard matches is one only if sshd expands it. */
export function sshdPaths(account: Account, context: ReadContext): string[] {
  const { host } = context;
  const pathsAt = (location: KeyLocation): string[] => {
    const { path, expanded, origin } = location;
    const matches = expanded === false ? [] : matchesOf(location, account, host);
    if (!expanded && matches.length > 0 && host.which('sshd'))
      throw cannotUnderstand(origin, "only OpenSSH 10 expands wildcards, and this sshd's version is not known");
    return expanded ? [path, ...matches] : [path];
  };
  return host.cached(`key paths of ${account.name}`, () => unique(sshdLocations(account, context).flatMap(pathsAt)));
}

/** The first of each set of names for one file. */
export function distinctFiles(files: KeyFile[]): KeyFile[] {
  return [...groupBy(files, ({ real }) => real).values()].flatMap((names) => names.slice(0, 1));
}

/** Undefined if it cannot be read, for callers that leave the reporting of that to others. */
export function tryKeyFile(path: string, account: Account, host: Host, mayForesee = false): KeyFile | undefined {
  return unlessFailing(() => openKeyFile(path, account, host, mayForesee));
}

/** The lines that hold this key. */
export function copiesIn({ byId, lines }: KeyFile, id: string | undefined): KeyLine[] {
  return byId.get(id ?? '')?.flatMap((index) => lines[index] ?? []) ?? [];
}

/** The lines that hold one of these keys. */
export function linesHolding({ lines }: KeyFile, ids: ReadonlySet<string | undefined>): KeyLine[] {
  return lines.filter(({ key }) => key && ids.has(key.id));
}

/** The lines whose comment is a resource's name. An empty name is nobody's. */
export function linesNamed({ byComment, lines }: KeyFile, name: string): KeyLine[] {
  return (name === '' ? undefined : byComment.get(name))?.flatMap((index) => lines[index] ?? []) ?? [];
}

/** With `mayForesee`, a dry run reads as root what the user's predicted rights, such as a new uid, do not open yet. */
export function openKeyFile(path: string, account: Account, host: Host, mayForesee = false): KeyFile {
  return host.cached(`${mayForesee ? 'foreseen ' : ''}key file ${account.name}:${path}`, () => {
    const user = controllingIdentity(path, account, host);
    const { text, ...found } = user
      ? readControlled(path, account, user, mayForesee, host)
      : { ...readFound(path, host.files.resolve(path), host.files), as: undefined };
    if (text.split('\n', MOST_LINES + 2).length > MOST_LINES + 1)
      throw new Failure(`${path} has more than ${MOST_LINES} lines`);
    const file: KeyFile = {
      path,
      account,
      controlled: user !== undefined,
      ...found,
      lines: parseAuthorizedKeys(text),
      byId: new Map(),
      byComment: new Map(),
    };
    file.lines.forEach(({ key, comment }, index) => {
      if (key) append(file.byId, key.id, index);
      if (key) append(file.byComment, comment, index);
    });
    return file;
  });
}

type Found = Pick<KeyFile, 'real' | 'entry' | 'directories'> & { text: string };

/**
 * With the user's rights, so that links lead nowhere. Root steps in only where no link is on the way:
 * for a file or directory that is root's and is to stay so, and where the user cannot get through.
 */
function readControlled(
  path: string,
  account: Account,
  user: Identity,
  mayForesee: boolean,
  host: Host,
): Found & Pick<KeyFile, 'as'> {
  const { files, mounts } = host;
  const isDirect = (real: string): boolean => {
    const home = normalizePath(account.home);
    return real === path || (isBeneath(path, home) && real === files.resolve(home) + path.slice(home.length));
  };
  try {
    const found =
      readIfPlainlyOwn(path, account, host) ?? files.as(user, () => readFound(path, files.resolve(path), files));
    const directory = nearestDirectory(found);
    const isRoots = found.entry?.uid === 0 || (directory?.uid === 0 && !mayAccess(user, directory, WRITE));
    // A file server may squash root.
    const staysRoots = isRoots && isDirect(found.real) && !isRemote(mounts.holding(found.real)?.type ?? '');
    return { ...found, as: staysRoots ? undefined : user };
  } catch (error) {
    const isClosed = errorCode(error) === 'EACCES' || (mayForesee && error instanceof Unpredictable);
    if (!(error instanceof Failure) || !isClosed || !host.agent.isRoot()) throw error;
    const real = unlessFailing(() => files.resolve(path));
    try {
      if (real !== undefined && isDirect(real)) return { ...readFound(path, real, files), as: undefined };
    } catch (asRoot) {
      if (errorCode(asRoot) !== 'EACCES') throw asRoot;
    }
    const { name } = account;
    throw new UnreadableKeyFile(error.message, {
      hint: `${name} controls this path, so it is read with ${name}'s rights, as sshd does; check who owns it`,
    });
  }
}

export function nearestDirectory({ directories }: Pick<KeyFile, 'directories'>): Entry | undefined {
  return directories.find(({ entry }) => entry)?.entry;
}

function readFound(path: string, real: string, files: Files): Found {
  const entry = files.entry(real);
  // Pointing the file at /dev/null is a known way to have no keys.
  if (entry && entry.kind !== 'file' && real !== '/dev/null') throw new Failure(`${path} is not a regular file`);
  const directories = selfAndAncestors(parentOf(real)).map((each) => ({ path: each, entry: files.entry(each) }));
  return {
    real,
    entry,
    directories,
    text: entry?.kind === 'file' ? bytesToText(files.read({ file: real }, LARGEST)) : '',
  };
}

/**
 * Taking on a user's rights costs a millisecond, and is needless where they plainly suffice: no link
 * on the way, every directory open to the user, and a file that the user owns and may read.
 */
function readIfPlainlyOwn(path: string, { uid }: Account, host: Host): Found | undefined {
  try {
    const directories: KeyFile['directories'] = [];
    for (const each of selfAndAncestors(parentOf(path)).reverse()) {
      const entry = host.cachedEntry(each);
      if (entry && (entry.kind !== 'directory' || !(entry.mode & (entry.uid === uid ? 0o100 : 0o001))))
        return undefined;
      directories.unshift({ path: each, entry });
    }
    const entry = host.files.entry(path);
    if (path.includes('/../') || (entry && (entry.kind !== 'file' || entry.uid !== uid || !(entry.mode & 0o400))))
      return undefined;
    return {
      real: path,
      entry,
      directories,
      text: entry ? bytesToText(host.files.read({ file: path, owner: uid }, LARGEST)) : '',
    };
  } catch {
    return undefined;
  }
}

/** A line, and the file that it is in. */
export interface Placed {
  line: KeyLine;
  file: KeyFile;
}
