// One file a version: a line of JSON, then the content. Its name is HASH-TIME-SIZE, so that one
// directory listing is the whole index.

import { createHash } from 'node:crypto';
import { existsSync, readdirSync, realpathSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { MIB, textToBytes } from '../common/bytes.ts';
import { getOrCompute, groupBy } from '../common/collections.ts';
import { parentOf, selfAndAncestors } from '../common/paths.ts';
import { reasonOf, unlessFailing } from '../common/problem.ts';
import type { Identity } from '../host/accounts/identity.ts';
import type { Attributes } from '../host/actions.ts';
import { openReader, sameContent, withReader } from '../host/files/content.ts';
import type { Content, Disk, Entry } from '../host/files/disk.ts';
import type { Files } from '../host/files/files.ts';
import { makePrivateDirectory, removeOwnFile, writeOwnFile } from '../host/files/own-files.ts';
import { copyInto } from '../host/files/writer.ts';

const BACKUP_VERSION = 1;
const NAME = /^([0-9a-f]{32})-(\d+)-(\d+)$/;
/** What even an empty copy takes on disk. */
export const BLOCK = 4096;
const MOST_COPIES_A_RUN = 5000;

export interface BackupLimits {
  versions: number;
  fileBytes: number;
  totalBytes: number;
}

export const DEFAULT_BACKUP_LIMITS: BackupLimits = { versions: 10, fileBytes: 16 * MIB, totalBytes: 256 * MIB };

export function backupLimitsFrom(given: {
  backupVersions?: number;
  backupFileMib?: number;
  backupTotalMib?: number;
}): BackupLimits {
  const { versions, fileBytes, totalBytes } = DEFAULT_BACKUP_LIMITS;
  const { backupVersions = versions, backupFileMib = fileBytes / MIB, backupTotalMib = totalBytes / MIB } = given;
  return { versions: backupVersions, fileBytes: backupFileMib * MIB, totalBytes: backupTotalMib * MIB };
}

interface Stored {
  name: string;
  key: string;
  time: number;
  size: number;
}

export interface Backup extends Required<Attributes> {
  path: string;
  time: number;
  size: number;
  /** Of the directories above it, nearest first, in case they have to be made again. Older copies have only the first. */
  ancestors: Attributes[];
  /** The mount point of the filesystem that it was on. Older copies lack it. */
  mount?: string;
  content: Content;
}

interface Header extends Pick<Backup, 'path' | 'mount' | keyof Attributes> {
  version: number;
  parent: Attributes;
  above?: Attributes[];
}

export interface Kept {
  /** Why no copy could be kept. */
  obstacle?: string;
  /** The name of the copy that has what is there now. */
  copy?: string;
  /** For a change that failed. The copy stays if the file did not come through unharmed. */
  withdraw?(): void;
}

/** The store, for one run. It takes one copy of a path: what was there before the run. */
export class Backups {
  private readonly directory: string;
  private index: Map<string, Stored[]> | undefined;
  private readonly added = { copies: 0, bytes: 0 };
  private readonly changed = new Set<string>();
  /** Of entries whose owner or mode this run has changed. By inode, since a bind or a hard link gives one several names. */
  private readonly earlierAttributes = new Map<string, { path: string; entry: Entry }>();

  constructor(
    stateDirectory: string,
    private readonly disk: Disk,
    private readonly files: Files,
    private readonly limits: BackupLimits = DEFAULT_BACKUP_LIMITS,
  ) {
    this.directory = join(stateDirectory, 'backups');
  }

  /** Call before what is at `path` is replaced, removed or first made. Only a regular file is copied. */
  keep(path: string, as: Identity | undefined, isWanted: boolean): Kept {
    const { files, changed } = this;
    try {
      const [entry, parent] = files.as(as, () => [files.entry(path), files.entry(parentOf(path))]);
      // After a mount, the same path is another file.
      const place = `${parent?.device} ${parent?.inode} ${path}`;
      if (changed.has(place)) return {};
      changed.add(place);
      const obstacle = entry?.kind === 'file' && isWanted ? this.obstacleTo(path, entry) : undefined;
      const isKept = entry?.kind === 'file' && isWanted && !obstacle;
      const isDue = isKept && (as || !this.isNewest(path, entry));
      const stored = isDue ? this.store(path, entry, as) : undefined;
      const withdraw = (): void => {
        if (!this.isUnharmed(path, entry, as)) return;
        changed.delete(place);
        if (stored) this.discard(stored);
      };
      return { obstacle, withdraw, copy: isKept ? this.load().get(keyOf(path))?.at(-1)?.name : undefined };
    } catch (error) {
      return { obstacle: `no backup of ${path} was kept: ${reasonOf(error)}` };
    }
  }

  /** Call before an owner or mode changes, so that a later copy has the earlier ones. */
  noteAttributes(path: string, as: Identity | undefined): void {
    const entry = this.files.as(as, () => this.files.entry(path));
    if (entry && !this.earlierOf(entry)) this.earlierAttributes.set(inodeOf(entry), { path, entry });
  }

  /** Newest first; of every path if none is given. */
  versions(path?: string): Backup[] {
    const stored = path === undefined ? [...this.load().values()].flat() : (this.load().get(keyOf(path)) ?? []);
    return stored.toSorted((a, b) => b.time - a.time).flatMap((each) => this.open(each) ?? []);
  }

  /** The content of the copy that `keep` named, if it is still there and whole. */
  contentOf(path: string, copy: string): Content | undefined {
    const stored = this.load()
      .get(keyOf(path))
      ?.find(({ name }) => name === copy);
    return stored && this.open(stored)?.content;
  }

  /** Brings the store within its bounds, oldest copies first. */
  prune(): void {
    if (this.added.copies === 0) return;
    const surplus: Stored[] = [];
    const kept = [...this.load().values()].flatMap((versions) => {
      surplus.push(...versions.splice(0, Math.max(0, versions.length - this.limits.versions)));
      return versions;
    });
    let total = 0;
    for (const stored of kept.sort((a, b) => b.time - a.time)) {
      total += Math.max(stored.size, BLOCK);
      if (total > this.limits.totalBytes) surplus.push(stored);
    }
    for (const { name } of surplus) removeOwnFile(join(this.directory, name));
    this.index = undefined;
  }

  private obstacleTo(path: string, { size }: Entry): string | undefined {
    const { limits, added } = this;
    const largest = Math.min(limits.fileBytes, limits.totalBytes);
    if (size > largest) return `${path} is too large to keep a backup of (the limit is ${largest / MIB} MiB)`;
    return added.copies >= MOST_COPIES_A_RUN || added.bytes + size > limits.totalBytes
      ? 'this run has filled its share of the backup store, so some files were too many or too large to keep'
      : undefined;
  }

  /** Once a file is gone, its inode may be another file's. */
  private earlierOf(entry: Entry): Entry | undefined {
    const earlier = this.earlierAttributes.get(inodeOf(entry));
    const now = earlier && unlessFailing(() => this.files.entry(earlier.path));
    return now && inodeOf(now) === inodeOf(entry) ? earlier?.entry : undefined;
  }

  private attributesBeforeRun(entry: Entry | undefined): Attributes {
    const { uid, gid, mode } = (entry && this.earlierOf(entry)) ?? entry ?? {};
    return { uid, gid, mode };
  }

  /** A file that keeps drifting to one state must not push the real history out. */
  private isNewest(path: string, entry: Entry): boolean {
    const stored = this.load().get(keyOf(path))?.at(-1);
    const newest = stored?.size === entry.size ? this.open(stored) : undefined;
    const { uid, gid, mode } = this.attributesBeforeRun(entry);
    if (!newest || newest.uid !== uid || newest.gid !== gid || newest.mode !== mode) return false;
    const isSamePlace = newest.mount === this.mountOf(path);
    return isSamePlace && sameContent(this.disk, newest.content, { file: path });
  }

  private mountOf(path: string): string | undefined {
    return this.disk.mounts.holding(parentOf(path))?.target;
  }

  private isUnharmed(path: string, before: Entry | undefined, as: Identity | undefined): boolean {
    const stampOf = (entry: Entry | undefined): string => `${entry?.inode} ${entry?.size} ${entry?.changedAt}`;
    return unlessFailing(() => stampOf(this.files.as(as, () => this.files.entry(path)))) === stampOf(before);
  }

  private discard(stored: Stored): void {
    try {
      removeOwnFile(join(this.directory, stored.name));
    } catch {
      // A copy too many does no harm, and the change's own error is the one to report.
      return;
    }
    this.load().get(stored.key)?.pop();
    this.added.copies--;
    this.added.bytes -= Math.max(stored.size, BLOCK);
  }

  private store(path: string, entry: Entry, as: Identity | undefined): Stored {
    const { files } = this;
    const key = keyOf(path);
    const versions = getOrCompute(this.load(), key, () => []);
    const time = Math.max(Date.now(), (versions.at(-1)?.time ?? 0) + 1);
    const [parent, ...above] = files.as(as, () =>
      selfAndAncestors(parentOf(path)).map((each) => this.attributesBeforeRun(files.entry(each))),
    );
    const header = JSON.stringify({
      version: BACKUP_VERSION,
      path,
      ...this.attributesBeforeRun(entry),
      parent,
      above,
      mount: this.mountOf(path),
    });
    const name = `${key}-${time}-${entry.size}`;
    makePrivateDirectory(parentOf(this.directory));
    makePrivateDirectory(this.directory);
    // Opened with the user's rights, and copied with ours.
    const reader = this.files.as(as, () => openReader(this.disk, { file: path }));
    try {
      if (reader.size !== entry.size) throw new Error('it changed while being read');
      const write = (fd: number): void => void copyInto(fd, reader, writeSync(fd, `${header}\n`));
      writeOwnFile(join(this.directory, name), write, {
        durable: true,
        temporary: join(parentOf(this.directory), 'backup.tmp'),
      });
    } finally {
      reader.close();
    }
    const stored = { name, key, time, size: entry.size };
    versions.push(stored);
    this.added.copies++;
    this.added.bytes += Math.max(entry.size, BLOCK);
    return stored;
  }

  /** Undefined for a copy that is damaged, or in a newer format. */
  private open({ name, time, size }: Stored): Backup | undefined {
    const file = join(realpathSync(this.directory), name);
    return withReader(this.disk, { file }, (reader) => {
      const start = reader.next();
      const skip = start.indexOf('\n') + 1;
      try {
        const { version, parent, above = [], ...header } = JSON.parse(start.toString('utf8', 0, skip)) as Header;
        const whole = version === BACKUP_VERSION && reader.size === skip + size;
        return whole ? { ...header, ancestors: [parent, ...above], time, size, content: { file, skip } } : undefined;
      } catch {
        return undefined;
      }
    });
  }

  /** By key, oldest first. */
  private load(): Map<string, Stored[]> {
    if (!this.index) {
      const stored = (existsSync(this.directory) ? readdirSync(this.directory) : []).flatMap((name) => {
        const [, key, time, size] = NAME.exec(name) ?? [];
        return key ? { name, key, time: Number(time), size: Number(size) } : [];
      });
      this.index = groupBy(
        stored.sort((a, b) => a.time - b.time),
        ({ key }) => key,
      );
    }
    return this.index;
  }
}

function keyOf(path: string): string {
  return createHash('sha256').update(textToBytes(path)).digest('hex').slice(0, 32);
}

function inodeOf({ device, inode }: Entry): string {
  return `${device} ${inode}`;
}
