// The changes that are made to a key file: its lines, its mode and its owner.
import {
  type Action,
  type Attributes,
  type Change,
  Failure,
  formatMode,
  isBeneath,
  isWithin,
  joinLines,
  Missing,
  mayAccess,
  normalizePath,
  type ReadContext,
  textToBytes,
  WRITE,
  type WriteFile,
} from '../../../../src/sdk/index.ts';
import { fingerprintOf } from '../../../shared/ssh/key-blob.ts';
import { isManaged } from '../declared/other-resources.ts';
import type { KeyLine } from '../format/authorized-keys.ts';
import { type KeyFile, nearestDirectory } from '../sshd/key-file.ts';

type FileAction = Extract<Action, { kind: 'write' | 'mkdir' | 'attributes' }>;

const LONGEST_COMMENT = 200;
/** With an account's name, the undo group of its key files. */
export const GROUP_PREFIX = 'keys of ';

export function describeLine({ key, comment }: KeyLine): string {
  return key
    ? `${fingerprintOf(key)} ${comment.slice(0, LONGEST_COMMENT) || '(no comment)'}`
    : 'a line that holds no key';
}

/** Whether a new file is the account's own, and private; otherwise it is root's, and all may read it. */
function isOwn(file: KeyFile): boolean {
  const { as, account, real } = file;
  if (account.uid === 0) return isBeneath(real, normalizePath(account.home));
  return as !== undefined || nearestDirectory(file)?.uid === account.uid;
}

/** The mode that StrictModes accepts and that lets sshd, as the user, read it. */
function soundMode(file: KeyFile): number {
  const { entry, account, controlled } = file;
  if (!entry) return isOwn(file) ? 0o600 : 0o644;
  if (entry.uid === account.uid) return (entry.mode & 0o755) | 0o400;
  const readable = account.uid === 0 || entry.mode & 0o004 || (entry.gid === account.gid && entry.mode & 0o040);
  // A user could move any file of root's in their home to this path, so it is never opened to them.
  return readable || controlled ? entry.mode & 0o755 : 0o644;
}

/** The mode that the file should have, unless another resource sees to it. */
export function wantedMode(file: KeyFile, context: ReadContext): number | undefined {
  const mayChange = !file.entry || !file.as || file.entry.uid === file.as.uid;
  return mayChange && !(file.entry && isManaged(file.real, context)) ? soundMode(file) : undefined;
}

/** Mends what StrictModes would refuse: others' write access to the file and to ~/.ssh, and a store's stale owner. */
export function modeRepairs(file: KeyFile, context: ReadContext): Change[] {
  const { real, entry, as, account, directories, controlled } = file;
  const repairs: Change[] = [];
  const repairMode = (path: string, from: number, mode: number): void => {
    const actions: Action[] = [{ kind: 'attributes', path, mode, as }];
    if (from !== mode) repairs.push({ what: 'mode', path, from: formatMode(from), to: formatMode(mode), actions });
  };
  const { path: parent = '/', entry: directory } = directories[0] ?? {};
  if (
    directory?.uid === account.uid &&
    directory.mode & 0o022 &&
    parent.endsWith('/.ssh') &&
    !isManaged(parent, context)
  )
    repairMode(parent, directory.mode, directory.mode & ~0o022);
  if (!entry) return repairs;
  const inStore = !controlled && directory?.uid === 0 && entry.uid !== 0 && entry.uid !== account.uid;
  if (inStore && !isManaged(real, context) && !context.host.accounts.user(String(entry.uid))) {
    const actions: Action[] = [{ kind: 'attributes', path: real, uid: 0, gid: 0 }];
    repairs.push({ what: 'owner', path: real, from: String(entry.uid), to: 'root', actions });
    repairMode(real, entry.mode, 0o644);
  } else if (entry.mode !== soundMode(file)) repairMode(real, entry.mode, wantedMode(file, context) ?? entry.mode);
  return repairs;
}

/** The owner to write a key file with. With none, a file keeps its owner, and a new one belongs to its writer. */
function ownerFor(file: KeyFile): Attributes {
  const { as, entry, account } = file;
  // As the user, the new file can only be the user's, in one of the user's groups.
  if (as) return entry ? { uid: as.uid, gid: as.groups.includes(entry.gid) ? entry.gid : as.gid } : {};
  return !entry && account.uid > 0 && isOwn(file) ? { uid: account.uid, gid: account.gid } : {};
}

/** The actions that leave the file with these lines. */
export function writeActions(
  file: KeyFile,
  lines: string[],
  mode: number = file.entry?.mode ?? soundMode(file),
): FileAction[] {
  const { real, as, account, entry, directories } = file;
  if (entry && entry.kind !== 'file') throw new Failure(`${file.path} is not a regular file`);
  const obstacle = directories.find((directory) => directory.entry && directory.entry.kind !== 'directory');
  if (obstacle) throw new Failure(`cannot write ${file.path}: ${obstacle.path} is not a directory`);
  const home = normalizePath(account.home);
  const missing = directories.filter((directory) => !directory.entry).reverse();
  if (missing.some(({ path }) => isWithin(home, path))) {
    throw new Missing(`the home of ${account.name}, ${home}, does not exist`, {
      hint: "'managehome' creates it for a new account only; for one that exists, declare it as a file",
    });
  }
  const owner = ownerFor(file);
  const made = missing.map(
    ({ path }): FileAction => ({ kind: 'mkdir', path, as, mode: isOwn(file) ? 0o700 : 0o755, ...owner }),
  );
  // To take the new keys out of one file, while the old ones cannot go back into another, would lock the user out.
  const undo = { group: GROUP_PREFIX + account.name };
  const write: WriteFile = {
    kind: 'write',
    path: real,
    content: textToBytes(joinLines(lines)),
    as,
    mode,
    ...owner,
    undo,
    access: 'opens',
    basis: entry ?? null,
  };
  // A user does not get out of a purge by keeping the file in a directory that is read-only, or another's.
  const [parent] = directories;
  if (!as || !parent?.entry || mayAccess(as, parent.entry, WRITE)) return [...made, write];
  const setMode = (path: string, bits: number): FileAction => ({ kind: 'attributes', path, as, mode: bits });
  if (parent.entry.uid === as.uid)
    return [setMode(parent.path, parent.entry.mode | 0o200), write, setMode(parent.path, parent.entry.mode)];
  return entry?.uid === as.uid ? [setMode(real, entry.mode | 0o200), { ...write, inPlace: true }] : [write];
}

/** Taking a key away never waits for a record, and outlasts a rollback. */
export function revoking(actions: FileAction[]): FileAction[] {
  return actions.map((action) => ({ ...action, urgent: true, access: action.kind === 'write' ? 'closes' : undefined }));
}

/** Lines that are to leave a file. */
export interface Removal {
  file: KeyFile;
  lines: KeyLine[];
}

/** Removes the lines in one write, and reports each key. */
export function keyRemoval({ file, lines }: Removal, what: string): Change[] {
  const junk = lines.filter(({ key }) => !key).length;
  const details = [
    ...lines.filter(({ key }) => key).map(describeLine),
    ...(junk > 0 ? [`${junk} unreadable line(s)`] : []),
  ];
  const leaving = new Set(lines);
  const kept = file.lines.filter((line) => !leaving.has(line)).map(({ text }) => text);
  return details.map((detail, index) => ({
    what,
    path: file.path,
    detail: `remove ${detail}`,
    actions: index === 0 ? revoking(writeActions(file, kept)) : [],
  }));
}
