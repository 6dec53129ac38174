import { chmodSync, existsSync, lstatSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { MIB } from '../common/bytes.ts';
import { parentOf, selfAndAncestors } from '../common/paths.ts';
import { Failure, unlessFailing } from '../common/problem.ts';
import type { Identity } from '../host/accounts/identity.ts';
import type { Attributes } from '../host/actions.ts';
import { sameContent } from '../host/files/content.ts';
import type { Disk, Entry } from '../host/files/disk.ts';
import { entryBefore, entrySeenBy } from '../host/files/entry-state.ts';
import { createOwnFile, makePrivateDirectory } from '../host/files/own-files.ts';
import type { Host } from '../host/host.ts';
import { Copier, type Replacement } from './copies/copier.ts';
import { CopyIndex } from './copies/copy-index.ts';
import { type Backup, COPY_VERSION, copyKeyOf, headerFileOf, idOf, openCopy, type Stored } from './copies/format.ts';
import { fitsIn, shortfall, spaceFor } from './copies/room.ts';
import { Unrecorded } from './unrecorded.ts';

export type { Backup };

/** A file up to this size may be linked into the store even when less than a tenth of the filesystem is free. */
const SMALL_FILE_BYTES = 64 * 1024;

export interface BackupLimits {
  versions: number;
  totalBytes: number;
  /** No copy is wanted of a larger file. */
  fileBytes?: number;
}

export const DEFAULT_BACKUP_LIMITS: BackupLimits = { versions: 10, totalBytes: 256 * MIB };

export function backupLimitsFrom(given: {
  backupVersions?: number;
  backupFileMib?: number;
  backupTotalMib?: number;
}): BackupLimits {
  const { versions, totalBytes } = DEFAULT_BACKUP_LIMITS;
  const { backupVersions = versions, backupFileMib, backupTotalMib = totalBytes / MIB } = given;
  return {
    versions: backupVersions,
    totalBytes: backupTotalMib * MIB,
    fileBytes: backupFileMib && backupFileMib * MIB,
  };
}

export interface Kept {
  /** Why there is no copy, though one was wanted. */
  obstacle?: Unrecorded;
  /** Says that the file is larger than the user wants copies of. */
  tooLarge?: string;
  /** The id of the copy that has what is there now. */
  copy?: string;
  /** Call once the change is made. */
  confirm?(): void;
  /** Call if the change failed. The copy stays only if the change may have had an effect and the file differs. */
  withdraw?(hadNoEffect: boolean): void;
}

interface Taken {
  stored: Stored;
  isLink: boolean;
}

/** The store, for one run. It takes one copy of a path: what was there before the run. */
export class Backups {
  private readonly directory: string;
  private readonly copier: Copier;
  private loaded: CopyIndex | undefined;
  private realDirectory: string | undefined;
  private lastAncestors: { key: string; attributes: Attributes[] } | undefined;
  private hasAdded = false;
  private readonly changed = new Set<string>();
  /** The owners and modes that this run has changed. By inode, since binds and hard links give a file several names. */
  private readonly earlierAttributes = new Map<string, { path: string; entry: Entry }>();

  /** Without `limits` no copy is removed to make room, since an undo or a restore may be about to use it. */
  constructor(
    stateDirectory: string,
    private readonly disk: Disk,
    private readonly host: Host,
    private readonly limits?: BackupLimits,
  ) {
    this.directory = CopyIndex.directoryIn(stateDirectory);
    this.copier = new Copier(disk, host);
  }

  /** Call before an entry is replaced, removed or first made. Of a directory, only the attributes are kept. */
  keep(action: Replacement, isWanted: boolean, shownAs?: string): Kept {
    const { changed } = this;
    const { files } = this.host;
    const { path, as } = action;
    const [entry, parent] = [entryBefore(action, this.host), entrySeenBy({ path: parentOf(path), as }, this.host)];
    const isRemovedDirectory = action.kind === 'remove' && entry?.kind === 'directory';
    // After a mount, the same path is another file.
    const place = `${parent?.device} ${parent?.inode} ${path}${isRemovedDirectory ? '/' : ''}`;
    if (changed.has(place)) return {};
    changed.add(place);
    const none = { withdraw: (): void => void changed.delete(place) };
    if (!isWanted || !entry || !(entry.kind === 'file' || isRemovedDirectory)) return none;
    // The directory is not empty, so its removal will fail, and cp would copy its content.
    if (isRemovedDirectory && unlessFailing(() => files.as(as, () => files.list(path)))?.length) return none;
    const largest = this.limits?.fileBytes ?? Infinity;
    if (entry.size > largest)
      return { ...none, tooLarge: `${path} is too large to keep a backup of (the limit is ${largest / MIB} MiB)` };
    try {
      const repeated = this.repeatedBy(path, entry, as);
      const { stored, isLink } = this.take(action, entry, repeated, shownAs);
      const confirm = (): void => {
        if (repeated) this.index.remove(repeated);
      };
      const withdraw = (hadNoEffect: boolean): void => {
        const now = unlessFailing(() => files.as(as, () => files.entry(path)));
        const isUnharmed =
          now?.inode === entry.inode && (isLink || (now.changedAt === entry.changedAt && now.size === entry.size));
        if (!hadNoEffect && !isUnharmed) return;
        changed.delete(place);
        this.index.remove(stored);
      };
      return { copy: idOf(stored), confirm, withdraw };
    } catch (error) {
      return { ...none, obstacle: new Unrecorded(`a copy of ${path} cannot be kept`, error) };
    }
  }

  /** Has the next change of each path take a copy again, since a command may have written there. */
  copyAnew(): void {
    this.changed.clear();
  }

  /** Call before an owner or mode changes, so that a later copy has the earlier ones. */
  noteAttributes(path: string, as: Identity | undefined): void {
    const { files } = this.host;
    const entry = files.as(as, () => files.entry(path));
    if (entry && !this.earlierOf(entry)) this.earlierAttributes.set(inodeOf(entry), { path, entry });
  }

  /** The copies of a path, or of all paths, newest first. A directory is named with a slash at its end. */
  versions(path?: string): Backup[] {
    const stored = this.index.versions(path === undefined ? undefined : copyKeyOf(path));
    const copies = stored.toReversed().flatMap((each) => this.open(each) ?? []);
    return path === undefined ? copies.filter((copy) => !copy.path.endsWith('/')) : copies;
  }

  /** The copy that `keep` named, if it is still there and whole. */
  find(id: string): Backup | undefined {
    const stored = this.index.find(id);
    return stored && this.open(stored);
  }

  /** Whether the store's filesystem has room for another file of this size, without its last tenth. */
  hasRoomFor(size: number): boolean {
    return fitsIn(shortfall(parentOf(this.directory), spaceFor(size)));
  }

  /** Brings the store within its bounds. The copies of this run and of the one before it stay. */
  prune(): void {
    if (this.hasAdded && this.limits) this.index.prune(this.limits.versions, this.limits.totalBytes);
  }

  private get index(): CopyIndex {
    this.loaded ??= new CopyIndex(this.directory);
    return this.loaded;
  }

  private open(stored: Stored): Backup | undefined {
    return openCopy(this.index.fileOf(stored), stored, this.disk);
  }

  /** The entry as it was before this run changed its owner or mode. A removed file's inode may have been reused. */
  private earlierOf(entry: Entry): Entry | undefined {
    const earlier = this.earlierAttributes.get(inodeOf(entry));
    const now = earlier && unlessFailing(() => this.host.files.entry(earlier.path));
    return now && inodeOf(now) === inodeOf(entry) ? earlier?.entry : undefined;
  }

  private attributesBeforeRun(entry: Entry | undefined): Attributes {
    const { uid, gid, mode } = (entry && this.earlierOf(entry)) ?? entry ?? {};
    return { uid, gid, mode };
  }

  /** Nearest first. Neighbouring files share one look, unless a command has run in between. */
  private ancestorsOf({ path, as }: Replacement): Attributes[] {
    const { files, commandCount } = this.host;
    const key = `${commandCount} ${parentOf(path)}`;
    if (this.lastAncestors?.key !== key) {
      const look = (each: string): Attributes => this.attributesBeforeRun(files.entry(each));
      this.lastAncestors = { key, attributes: files.as(as, () => selfAndAncestors(parentOf(path)).map(look)) };
    }
    return this.lastAncestors.attributes;
  }

  /** The newest copy, if it is of the same state. A file that keeps drifting to one state must not push the real history out. */
  private repeatedBy(path: string, entry: Entry, as: Identity | undefined): Stored | undefined {
    const stored = as || !this.limits ? undefined : this.index.versions(copyKeyOf(path)).at(-1);
    const newest = stored?.size === entry.size && stored.batch < this.index.batch ? this.open(stored) : undefined;
    const { uid, gid, mode } = this.attributesBeforeRun(entry);
    if (!newest || newest.uid !== uid || newest.gid !== gid || newest.mode !== mode) return undefined;
    const isSame = newest.mount === this.mountOf(path) && sameContent(this.disk, newest.content, { file: path });
    return isSame ? stored : undefined;
  }

  private mountOf(path: string): string | undefined {
    return this.disk.mounts.holding(parentOf(path))?.target;
  }

  /** Throws unless the copy fits. A hard link counts too, since it keeps the old file's blocks from being freed. */
  private requireRoom(action: Replacement, copiedBytes: number, store: string): void {
    const { mounts } = this.disk;
    const content = action.kind === 'write' ? action.content : undefined;
    const sharesFilesystem = mounts.holding(action.path)?.device === mounts.holding(store)?.device;
    const written = content && ('file' in content ? this.host.files.entry(content.file)?.size : content.length);
    const size = copiedBytes + (sharesFilesystem ? (written ?? 0) : 0);
    if (this.limits) this.index.makeRoom(spaceFor(size), this.limits.totalBytes);
    if (!this.hasRoomFor(size)) throw new Failure(`less than a tenth of the filesystem of ${store} would be left free`);
  }

  private take(action: Replacement, entry: Entry, repeated: Stored | undefined, shownAs: string | undefined): Taken {
    const { index, copier, directory } = this;
    const { mounts } = this.disk;
    const { path } = action;
    if (!existsSync(directory)) for (const each of [parentOf(directory), directory]) makePrivateDirectory(each);
    // A linked file keeps its mode, so only the directory keeps it private.
    if (!this.hasAdded) chmodSync(directory, 0o700);
    this.realDirectory ??= realpathSync(directory);
    const [name, size] = entry.kind === 'file' ? [path, entry.size] : [`${path}/`, 0];
    const key = copyKeyOf(name);
    let time = repeated?.time ?? Date.now();
    while (!repeated && index.versions(key).some((each) => each.time === time)) time++;
    const stored = { key, time, size, batch: index.batch };
    const file = index.fileOf(stored);
    const temporary = join(parentOf(directory), 'backup.tmp');
    // Only a file can be restored alone, and for each directory of a very deep tree this would take minutes.
    const [parent = {}, ...above] = entry.kind === 'file' ? this.ancestorsOf(action) : [];
    const { accessedAt, modifiedAt } = entry;
    const about = { path: name, shownAs, ...this.attributesBeforeRun(entry), accessedAt, modifiedAt };
    const mayLink = mounts.holding(path) === mounts.holding(this.realDirectory) && copier.mayLink(action, entry);
    try {
      if (mayLink && size > SMALL_FILE_BYTES) this.requireRoom(action, 0, this.realDirectory);
      const isLink = mayLink && copier.link(path, entry, file);
      if (!isLink) this.requireRoom(action, size, this.realDirectory);
      // A copy counts only with its header, whose sync of the directory serves both.
      const hasAttributes = isLink || copier.copy(action, entry, file, temporary, true);
      if (!isLink && lstatSync(file).size < size) throw new Failure('it changed while being read');
      const header = { version: COPY_VERSION, ...about, hasAttributes, parent, above, mount: this.mountOf(path) };
      createOwnFile(headerFileOf(file), `${JSON.stringify(header)}\n`);
      index.add(stored);
      this.hasAdded = true;
      return { stored, isLink };
    } catch (error) {
      index.remove(stored);
      throw error;
    }
  }
}

function inodeOf({ device, inode }: Entry): string {
  return `${device} ${inode}`;
}
