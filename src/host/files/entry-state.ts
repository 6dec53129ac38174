// What is at a path, in a form that can be stored, and compared with what is there later.
import type { FileAction } from '../actions.ts';
import type { Host } from '../host.ts';
import type { Content, Entry, EntryKind } from './disk.ts';
import type { Files } from './files.ts';

const DIGEST = 'sha256';
/** A larger file that only changes its owner or mode is not read, so that a change to a whole tree stays quick. */
const LARGEST_READ = 64 * 1024;
const SETS_ID = 0o6000;

/** A field that is left out may be anything. */
export interface EntryState {
  kind: EntryKind | 'absent';
  uid?: number;
  gid?: number;
  mode?: number;
  label?: string;
  target?: string;
  /** For information only. */
  size?: number;
  /** A digest, or else the size and the time of the last write. */
  content?: string;
}

/** The entry at a path, as an action that is done with these rights sees it. Looks between two actions are shared. */
export function entrySeenBy({ path, as }: Pick<FileAction, 'path' | 'as'>, host: Host): Entry | undefined {
  return as ? host.files.as(as, () => host.files.entry(path)) : host.cachedEntry(path);
}

/** What an action is about to change. One that needs an empty place fails unless it finds that. */
export function entryBefore({ path, as, basis }: FileAction, { files }: Host): Entry | undefined {
  return basis === null ? undefined : files.as(as, () => files.entry(path));
}

/** An entry's state, without its content. */
export function entryStateOf(path: string, entry: Entry | undefined, { files, labels }: Host): EntryState {
  if (!entry) return { kind: 'absent' };
  const { kind, uid, gid, mode, size } = entry;
  const common = { kind, uid, gid, label: labels.of(path) };
  if (kind === 'link') return { ...common, target: files.linkTarget(path) };
  return { ...common, mode, size: kind === 'file' ? size : undefined };
}

/** What an action is sure to leave, where `before` was. */
export function intendedState(action: FileAction, before: EntryState, files: Files): EntryState {
  if (action.kind === 'remove') return { kind: 'absent' };
  if (action.kind === 'mkdir') return { kind: 'directory' };
  if (action.kind === 'link') return { kind: 'link', target: action.target };
  if (action.kind === 'write') return { kind: 'file', content: contentDigestOf(action.content, files) };
  const { uid = before.uid, gid = before.gid } = action;
  // A new owner comes first, and may cost the file its setuid bit.
  const mode = uid === before.uid && gid === before.gid ? (action.mode ?? before.mode) : undefined;
  return { kind: before.kind, uid, gid, mode, target: before.target };
}

export function contentDigestOf(content: Content, files: Files): string {
  return `${DIGEST}:${files.digestOf(content, DIGEST)}`;
}

function sizeAndTimeOf({ size, modifiedAt }: Entry): string {
  return `stamp:${size} ${modifiedAt}`;
}

/** The `content` field of a regular file's state. */
export function contentMarkOf(path: string, entry: Entry, files: Files): string {
  // A setuid or setgid file is always read, since its owner could forge the size and the time.
  if (entry.size > LARGEST_READ && !(entry.mode & SETS_ID)) return sizeAndTimeOf(entry);
  return contentDigestOf({ file: path, keepsAccessTime: true }, files);
}

/** The first way in which `entry` is not as `state` says, if there is one. */
export function differenceFrom(
  state: EntryState,
  path: string,
  entry: Entry | undefined,
  host: Host,
): string | undefined {
  const { files, labels } = host;
  if (state.kind !== (entry?.kind ?? 'absent')) return 'kind';
  if (!entry) return undefined;
  const differs = <T>(recorded: T | undefined, now: () => T | undefined): boolean =>
    recorded !== undefined && recorded !== now();
  const content = (): string =>
    state.content?.startsWith(DIGEST) ? `${DIGEST}:${files.digest(path, DIGEST)}` : sizeAndTimeOf(entry);
  if (differs(state.content, content)) return 'content';
  if (differs(state.target, () => files.linkTarget(path))) return 'target';
  if (differs(state.uid, () => entry.uid)) return 'owner';
  if (differs(state.gid, () => entry.gid)) return 'group';
  if (differs(state.mode, () => entry.mode)) return 'mode';
  return differs(state.label, () => labels.of(path) ?? state.label) ? 'label' : undefined;
}

/** Whether a path has the same file as it had, with the same content. It ignores ctime, which a backup's hard link moves. */
export function isUnwrittenSince(then: Entry | null, now: Entry | undefined): boolean {
  return (['inode', 'device', 'size', 'modifiedAt'] as const).every((field) => now?.[field] === then?.[field]);
}
