// Reading and writing one account's key file, with the rights that are safe for its path.
import { bytesToText, MIB, textToBytes } from '../../src/common/bytes.ts';
import { append } from '../../src/common/collections.ts';
import { joinLines } from '../../src/common/lines.ts';
import { isBeneath, isWithin, lineageOf, parentOf, tidyPath } from '../../src/common/paths.ts';
import { errorCode, Failure, Missing } from '../../src/common/problem.ts';
import type { Account } from '../../src/host/account-files.ts';
import type { Action } from '../../src/host/actions.ts';
import type { Entry } from '../../src/host/disk.ts';
import type { Files } from '../../src/host/files.ts';
import type { Host } from '../../src/host/host.ts';
import type { Identity } from '../../src/host/identity.ts';
import { type KeyLine, parseAuthorizedKeys } from './authorized-keys.ts';
import type { KeyLocation } from './locations.ts';

const LARGEST = 16 * MIB;
const MOST_LINES = 200_000;

export interface KeyFile {
  /** As configured or declared. */
  path: string;
  real: string;
  account: Account;
  /** Set if the user controls the path. */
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
function rightsFor(path: string, account: Account, host: Host): Identity | undefined {
  if (account.uid === 0) return undefined;
  const { files } = host;
  const identity = host.cached(`identity of ${account.name}`, () => host.accounts.identity(account));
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
    lineageOf(parentOf(file)).findLast((each) => controls(each, each === parentOf(file))) !== undefined;
  try {
    return isControlled(path) || isControlled(files.resolve(path)) ? identity : undefined;
  } catch (error) {
    // A server that squashes root may still let the user in.
    if (errorCode(error) === 'EACCES') return identity;
    throw error;
  }
}

/** Each location's own path, and what its wildcards match. */
export function pathsOf(locations: KeyLocation[], account: Account, host: Host): string[] {
  return locations.flatMap(({ path, glob }) =>
    glob ? [path, ...host.files.as(rightsFor(path, account, host), () => host.files.glob(glob))] : path,
  );
}

export function openKeyFile(path: string, account: Account, host: Host): KeyFile {
  return host.cached(`key file ${account.name}:${path}`, () => {
    const as = rightsFor(path, account, host);
    const { text, ...found } =
      (as && readIfPlainlyOwn(path, account, host)) ??
      explainingRights(as, account, () => host.files.as(as, () => read(path, host.files)));
    if (text.split('\n', MOST_LINES + 2).length > MOST_LINES + 1)
      throw new Failure(`${path} has more than ${MOST_LINES} lines`);
    const file: KeyFile = {
      path,
      account,
      as,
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

function read(path: string, files: Files): Found {
  const real = files.resolve(path);
  const entry = files.entry(real);
  // Pointing the file at /dev/null is a known way to have no keys.
  if (entry && entry.kind !== 'file' && real !== '/dev/null') throw new Failure(`${path} is not a regular file`);
  const directories = lineageOf(parentOf(real)).map((each) => ({ path: each, entry: files.entry(each) }));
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
    for (const each of lineageOf(parentOf(path)).reverse()) {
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

function explainingRights<T>(as: Identity | undefined, { name }: Account, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!as || !(error instanceof Failure) || errorCode(error) !== 'EACCES') throw error;
    throw new Failure(error.message, {
      hint: `${name} controls this path, so it is read with ${name}'s rights, as sshd does; check who owns it`,
    });
  }
}

/** Whether the file is the account's own, and private; otherwise it is root's, and all may read it. */
function isOwn({ as, account, real }: KeyFile): boolean {
  return as !== undefined || (account.uid === 0 && isBeneath(real, tidyPath(account.home)));
}

/** The mode that StrictModes accepts and that lets sshd, as the user, read it. */
export function soundMode(file: KeyFile): number {
  const { entry, account } = file;
  if (!entry) return isOwn(file) ? 0o600 : 0o644;
  const unreadable =
    !file.as &&
    entry.uid !== account.uid &&
    account.uid !== 0 &&
    !(entry.mode & 0o004) &&
    !(entry.gid === account.gid && entry.mode & 0o040);
  return unreadable ? 0o644 : entry.mode & 0o755;
}

/** The actions that leave the file with these lines. */
export function writeActions(
  file: KeyFile,
  lines: string[],
  mode: number = file.entry?.mode ?? soundMode(file),
): Action[] {
  const { real, as, account, entry, directories } = file;
  if (entry && entry.kind !== 'file') throw new Failure(`${file.path} is not a regular file`);
  const home = tidyPath(account.home);
  const missing = directories.filter((directory) => !directory.entry).reverse();
  if (missing.some(({ path }) => isWithin(home, path))) {
    throw new Missing(`the home of ${account.name}, ${home}, does not exist`, {
      hint: "'managehome' creates it with the account",
    });
  }
  const made = missing.map(({ path }): Action => ({ kind: 'mkdir', path, as, mode: isOwn(file) ? 0o700 : 0o755 }));
  // As the user, the new file can only be the user's, in one of the user's groups.
  const owner = as && entry ? { uid: as.uid, gid: as.groups.includes(entry.gid) ? entry.gid : as.gid } : {};
  const write: Action = { kind: 'write', path: real, content: textToBytes(joinLines(lines)), as, mode, ...owner };
  // A user who makes the directory read-only does not get out of a purge by it.
  const [parent] = directories;
  if (!as || !parent?.entry || parent.entry.uid !== as.uid || parent.entry.mode & 0o200) return [...made, write];
  const setMode = (bits: number): Action => ({ kind: 'attributes', path: parent.path, as, mode: bits });
  return [setMode(parent.entry.mode | 0o200), write, setMode(parent.entry.mode)];
}
