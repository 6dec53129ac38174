import {
  type Access,
  type Action,
  type Change,
  type Command,
  childOf,
  type Entry,
  errorCode,
  type PlanContext,
  type SyncPlan,
  Unresponsive,
} from '../../../src/sdk/index.ts';
import { isUsedByMount } from './mount-use.ts';

export interface Removal {
  /** The resource's own path, which changes need not repeat. */
  root: string;
  backup: boolean | string | undefined;
  /** Goes ahead even if it cannot be recorded, since it may be what frees a full disk. */
  urgent?: boolean;
  access?: Access;
  /** What goes may have been a copy, whose source has gone. */
  mirrorsSource?: boolean;
  /** Entries to leave, with all that is in them. */
  spares?(path: string): boolean;
  /** Which entries go; by default all. A directory is judged before its contents go, and goes only if they all do. */
  takes?(path: string, entry: Entry): boolean;
  /** Whether directories stay, and only what is in them goes. */
  keepsDirectories?: boolean;
  /** How many levels beneath the top it reaches; by default all. */
  depth?: number;
}

export function isSideCopy(path: string, backup: Removal['backup']): boolean {
  return typeof backup === 'string' && backup.startsWith('.') && path.endsWith(backup);
}

/** A copy beside the file, if `backup` is a suffix. */
export function sideCopy(path: string, entry: Entry | undefined, backup: Removal['backup']): Action[] {
  if (entry?.kind !== 'file' || !isSideCopy(`${path}${backup}`, backup) || isSideCopy(path, backup)) return [];
  return [
    {
      kind: 'write',
      path: path + backup,
      content: { file: path },
      uid: entry.uid,
      gid: entry.gid,
      mode: entry.mode & 0o777,
    },
  ];
}

export function removalOf(
  path: string,
  entry: Entry,
  { root, backup, urgent, access, mirrorsSource }: Removal,
  judge?: Command,
): Change {
  const remove: Action = {
    kind: 'remove',
    path,
    isDirectory: entry.kind === 'directory',
    backup: backup !== false,
    urgent,
    access,
    judge,
  };
  const own = path === root;
  return {
    what: 'ensure',
    path: own ? undefined : path,
    from: entry.kind,
    to: 'absent',
    ...(mirrorsSource && { inputChangedAt: Infinity, foundChangedAt: entry.changedAt }),
    actions: [...(own ? sideCopy(path, entry, backup) : []), remove],
  };
}

interface OpenDirectory {
  path: string;
  entry: Entry;
  /** Still to remove, last first. */
  names: string[];
  emptied: boolean;
}

/**
 * Removes an entry and all beneath it, deepest first. Every removal of a tree comes here: it follows
 * no link, and enters nothing that a mount uses, that is spared or that lies too deep. Returns whether everything went.
 */
export function* removeTree(top: string, removal: Removal, context: PlanContext): SyncPlan<boolean> {
  const { files, mounts } = context.host;
  const open: OpenDirectory[] = [];
  let complete = true;
  const keep = (): void => {
    complete = false;
    const parent = open.at(-1);
    if (parent) parent.emptied = false;
  };
  const enter = (path: string, entry: Entry): boolean => {
    const isTooDeep = open.length >= (removal.depth ?? Infinity);
    if (isTooDeep && !removal.takes?.(path, entry)) return false;
    const names = files.list(path).reverse();
    if (isTooDeep && names.length > 0) return false;
    // Listing it may have moved its access time, and the next run would go by the new one.
    const goes = isTooDeep || (removal.takes?.(path, files.entry(path) ?? entry) ?? true);
    open.push({ path, entry, names, emptied: goes });
    return true;
  };
  function* visit(path: string): SyncPlan {
    if (isUsedByMount(path, context.host) || removal.spares?.(path)) return keep();
    const entry = files.entry(path);
    if (entry?.kind === 'directory' && entry.device !== open.at(-1)?.entry.device) {
      // A background mount may have landed since the table was read.
      mounts.forget();
      if (mounts.at(path)) return keep();
    }
    if (!entry) return;
    if (entry.kind === 'directory' ? !enter(path, entry) : removal.takes?.(path, entry) === false) keep();
    else if (entry.kind !== 'directory') yield removalOf(path, entry, removal);
  }
  function* advance(directory: OpenDirectory): SyncPlan {
    const name = directory.names.pop();
    if (name !== undefined) return yield* visit(childOf(directory.path, name));
    open.pop();
    if (directory.emptied && !removal.keepsDirectories) yield removalOf(directory.path, directory.entry, removal);
    else keep();
  }

  yield* visit(top);
  for (let directory = open.at(-1); directory; directory = open.at(-1)) {
    try {
      yield* advance(directory);
    } catch (error) {
      if (errorCode(error) === 'ENOENT') continue;
      if (error instanceof Unresponsive) throw error;
      context.fail(error);
      keep();
    }
  }
  return complete;
}
