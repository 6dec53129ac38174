import { getOrCompute, unique } from '../../common/collections.ts';
import { childOf, isWithin, nameOf, parentOf, selfAndAncestors } from '../../common/paths.ts';
import { errorCode, Failure, Unpredictable, unlessFailing } from '../../common/problem.ts';
import { assumedIdentity } from '../accounts/identity.ts';
import type { FileAction, Reowning } from '../actions.ts';
import type { Content, Disk, DiskView, Entry } from '../files/disk.ts';
import { modeUnder } from '../files/ownership.ts';
import type { EntryKind } from '../files/system-calls.ts';

/** What is made in a directory with this bit gets its group, and a directory the bit too. */
const SETGID = 0o2000;

interface Predicted {
  /** Undefined once removed. */
  entry: Entry | undefined;
  content?: Content;
  target?: string;
  label?: string;
  /** For a directory: the real one whose entries show through it, or null if it starts empty. */
  shows?: string | null;
}

function reowned(path: string, entry: Entry, { tree, from, to }: Reowning): Entry {
  if (!isWithin(path, tree)) return entry;
  return {
    ...entry,
    uid: entry.uid === from.uid ? to.uid : entry.uid,
    gid: entry.gid === from.gid ? to.gid : entry.gid,
  };
}

function timesOfNew(): Pick<Entry, 'changedAt' | 'modifiedAt' | 'accessedAt'> {
  const now = Date.now();
  return { changedAt: now, modifiedAt: now, accessedAt: now };
}

function unknownRights(path: string): Unpredictable {
  return new Unpredictable(`its user may not read ${path} today, but this run would change that path first`);
}

/** The real disk with a dry run's changes laid over it. */
export class PredictedDisk implements DiskView {
  private readonly changes = new Map<string, Predicted>();
  private readonly children = new Map<string, Set<string>>();
  /** For each directory asked about, the real one behind it, or null. */
  private readonly backings = new Map<string, string | null>();
  private readonly reownings: Reowning[] = [];
  /** By directory, why there is no telling what it will show. */
  private readonly doubts = new Map<string, { why: string; staysItself: boolean }>();
  private lastInode = 0;

  constructor(private readonly disk: Disk) {}

  entry(path: string): Entry | undefined {
    this.requireCertain(path);
    const predicted = this.changes.get(path);
    if (predicted) return predicted.entry;
    const real = this.realPath(path);
    const entry = real === null ? undefined : this.fromDisk(path, () => this.disk.entry(real));
    return entry && this.reownings.reduce((each, reowning) => reowned(path, each, reowning), entry);
  }

  linkTarget(path: string): string {
    return this.changes.get(path)?.target ?? this.disk.linkTarget(this.realPath(path) ?? path);
  }

  list(path: string): string[] {
    const real = this.backing(path);
    const names = unique([
      ...(real === null ? [] : this.fromDisk(path, () => this.disk.list(real))),
      ...(this.children.get(path) ?? []),
    ]);
    return names.filter((name) => this.entry(childOf(path, name))).sort();
  }

  content(path: string): Content {
    const predicted = this.changes.get(path);
    if (predicted?.entry && predicted.entry.kind !== 'file') throw new Failure(`${path} is not a regular file`);
    const content = predicted?.content ?? { file: this.realPath(path) ?? path };
    if ('file' in content && this.mayGetOtherRights(path) && !this.disk.admits(content.file, 'file'))
      throw unknownRights(path);
    return content;
  }

  label(path: string): string | undefined {
    const [predicted, entry] = [this.changes.get(path), this.entry(path)];
    if (!entry || predicted?.label) return predicted?.label;
    return entry.device < 0
      ? this.disk.labels.defaultFor(path, entry.kind)
      : this.disk.label(this.realPath(path) ?? path);
  }

  isPredicted(path: string): boolean {
    if (this.changes.has(path) || this.realPath(path) !== path) return true;
    const [real, shown] = this.reownings.length > 0 ? [this.disk.entry(path), this.entry(path)] : [];
    return real?.uid !== shown?.uid || real?.gid !== shown?.gid;
  }

  /** From now on, every question about this tree throws `Unpredictable`. */
  doubt(tree: string, why: string, staysItself = false): void {
    this.doubts.set(tree, { why, staysItself });
  }

  requireCertain(path: string): void {
    for (const [tree, { why, staysItself }] of this.doubts)
      if (isWithin(path, tree) && !(staysItself && path === tree)) throw new Unpredictable(why);
  }

  /** Whether the real disk would give another answer about this path. */
  differs(path: string): boolean {
    const predicted = this.changes.get(path);
    return predicted ? predicted.entry?.kind !== 'directory' || predicted.shows === null : this.realPath(path) !== path;
  }

  record(action: FileAction): void {
    const { path } = action;
    if (action.kind === 'remove') {
      this.set(path, { entry: undefined, shows: null });
      return;
    }
    const previous = this.entry(path);
    const kept = action.kind === 'attributes' || (previous?.kind === 'file' && action.kind === 'write');
    const label = action.label ?? (kept ? this.changes.get(path)?.label : undefined);
    const updated = (base: Entry): Entry => ({
      ...base,
      uid: action.uid ?? base.uid,
      gid: action.gid ?? base.gid,
      mode: action.mode ?? modeUnder(action, base),
    });
    if (action.kind === 'attributes') {
      if (previous) this.set(path, { ...this.changes.get(path), entry: updated(previous), label });
    } else if (action.kind === 'mkdir') {
      this.set(path, { entry: updated(this.fresh('directory', 0o755, action)), label, shows: null });
    } else if (action.kind === 'link') {
      this.set(path, { entry: updated(this.fresh('link', 0o777, action)), target: action.target, label, shows: null });
    } else {
      const source = action.content;
      const size = Buffer.isBuffer(source) ? source.length : (this.entry(source.file)?.size ?? 0) - (source.skip ?? 0);
      const content = Buffer.isBuffer(source) || source.skip ? source : this.content(source.file);
      const base = previous?.kind === 'file' ? previous : this.fresh('file', 0o644, action);
      // A new inode takes its place, which a bind of the old one does not show.
      const inode = this.disk.mounts.at(path) ? base.inode : -++this.lastInode;
      this.set(path, {
        entry: { ...updated(base), ...timesOfNew(), changedAt: base.changedAt, size, inode },
        content,
        label,
        shows: null,
      });
    }
  }

  /** Makes what is predicted at one path show at another name for it. */
  mirror(path: string, alias: string): void {
    const predicted = this.changes.get(path);
    if (predicted) this.set(alias, { ...this.changes.get(alias), ...predicted });
  }

  /** The tree is not walked: its entries are given their new owner as they are asked for. */
  reown(reowning: Reowning): void {
    this.reownings.push(reowning);
    for (const [path, { entry, ...rest }] of this.changes)
      if (entry) this.changes.set(path, { ...rest, entry: reowned(path, entry, reowning) });
  }

  /** A mount swaps what a path shows: a bind's source, or something taken to be empty. */
  cover(path: string, source?: string): void {
    const entry = (source === undefined ? undefined : this.entry(source)) ?? this.fresh('directory', 0o755, {});
    const shows = source === undefined ? null : this.backing(source);
    const content = source !== undefined && entry.kind === 'file' ? this.content(source) : undefined;
    const inherited = source === undefined ? [] : this.changesBeneath(source);
    for (const [relative] of this.changesBeneath(path)) this.changes.delete(path + relative);
    this.set(path, { entry, shows, content });
    for (const [relative, predicted] of inherited) this.set(path + relative, predicted);
  }

  /** What an unmount uncovers is taken to be empty. Only a file can have been under a file. */
  uncover(path: string): void {
    if (unlessFailing(() => this.entry(path))?.kind !== 'file') this.cover(path);
    else this.set(path, { entry: this.fresh('file', 0o644, {}), content: Buffer.alloc(0), shows: null });
  }

  /** Lets the real disk show again at a path, and beneath it too if `whole`. */
  withdraw(path: string, whole: boolean): void {
    for (const [relative] of whole ? this.changesBeneath(path) : []) this.changes.delete(path + relative);
    this.changes.delete(path);
    this.backings.clear();
  }

  /** The kernel judges a user by today's owners and modes, so its refusal proves nothing once those are to change. */
  private fromDisk<T>(path: string, read: () => T): T {
    try {
      return read();
    } catch (error) {
      throw errorCode(error) === 'EACCES' && this.mayGetOtherRights(path) ? unknownRights(path) : error;
    }
  }

  /** From the top down, since the user cannot look past a directory that is closed. */
  private mayGetOtherRights(path: string): boolean {
    return (
      assumedIdentity() !== undefined && selfAndAncestors(path).findLast((each) => this.isPredicted(each)) !== undefined
    );
  }

  private changesBeneath(directory: string): [string, Predicted][] {
    return [...this.changes].flatMap(([path, predicted]) =>
      path.startsWith(`${directory}/`) ? [[path.slice(directory.length), predicted] as [string, Predicted]] : [],
    );
  }

  private set(path: string, predicted: Predicted): void {
    this.changes.set(path, predicted);
    getOrCompute(this.children, parentOf(path), () => new Set()).add(nameOf(path));
    if (this.backings.has(path) && predicted.shows !== undefined) this.backings.clear();
  }

  private realPath(path: string): string | null {
    const directory = path === '/' ? '/' : this.backing(parentOf(path));
    return directory === null ? null : childOf(directory, nameOf(path));
  }

  private backing(directory: string): string | null {
    const unknown: string[] = [];
    let at = directory;
    for (; at !== '/' && !this.backings.has(at); at = parentOf(at)) unknown.push(at);
    let real = at === '/' ? '/' : (this.backings.get(at) ?? null);
    for (const path of unknown.reverse()) {
      const shows = this.changes.get(path)?.shows;
      real = shows !== undefined ? shows : real === null ? null : childOf(real, nameOf(path));
      this.backings.set(path, real);
    }
    return real;
  }

  private fresh(kind: EntryKind, mode: number, { as, path }: Partial<Pick<FileAction, 'as' | 'path'>>): Entry {
    const parent = path === undefined ? undefined : this.entry(parentOf(path));
    const inherited = parent && parent.mode & SETGID ? parent.gid : undefined;
    const uid = as?.uid ?? process.geteuid?.() ?? 0;
    const gid = inherited ?? as?.gid ?? process.getegid?.() ?? 0;
    if (inherited !== undefined && kind === 'directory') mode |= SETGID;
    return { kind, uid, gid, mode, size: 0, device: -1, inode: ++this.lastInode, ...timesOfNew() };
  }
}
