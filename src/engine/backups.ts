// One file a version: a line of JSON, then the content. Its name is HASH-TIME-SIZE, so that one
// directory listing is the whole index.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, realpathSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { MIB, textToBytes } from '../common/bytes.ts';
import { groupBy, remembered } from '../common/collections.ts';
import { parentOf } from '../common/paths.ts';
import { reasonOf } from '../common/problem.ts';
import type { Attributes } from '../host/actions.ts';
import { openReader, sameContent, withReader } from '../host/content.ts';
import type { Content, Disk, Entry } from '../host/disk.ts';
import type { Files } from '../host/files.ts';
import type { Identity } from '../host/identity.ts';
import { makePrivateDirectory, removeOwnFile, writeOwnFile } from '../host/own-files.ts';
import { copyInto } from '../host/writer.ts';

const BACKUP_VERSION = 1;
const NAME = /^([0-9a-f]{32})-(\d+)-(\d+)$/;
/** What even an empty copy takes on disk. */
const BLOCK = 4096;
const MOST_COPIES_A_RUN = 5000;

export interface BackupLimits {
  versions: number;
  fileBytes: number;
  totalBytes: number;
}

export const DEFAULT_BACKUP_LIMITS: BackupLimits = { versions: 10, fileBytes: 16 * MIB, totalBytes: 256 * MIB };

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
  /** Of the directory it was in, in case that has to be made again. */
  parent: Attributes;
  content: Content;
}

export class Backups {
  private readonly directory: string;
  private index: Map<string, Stored[]> | undefined;
  private readonly added = { copies: 0, bytes: 0 };

  constructor(
    stateDirectory: string,
    private readonly disk: Disk,
    private readonly files: Files,
    private readonly limits: BackupLimits = DEFAULT_BACKUP_LIMITS,
  ) {
    this.directory = join(stateDirectory, 'backups');
  }

  /** Copies the regular file at `path`, if there is one. Returns why not, if it could not. */
  keep(path: string, as?: Identity): string | undefined {
    const { files, limits, added } = this;
    try {
      const [entry, parent] = files.as(as, () => [files.entry(path), files.entry(parentOf(path))]);
      if (entry?.kind !== 'file') return undefined;
      if (entry.size > Math.min(limits.fileBytes, limits.totalBytes)) {
        return `${path} is too large to keep a backup of (the limit is ${Math.min(limits.fileBytes, limits.totalBytes) / MIB} MiB)`;
      }
      if (added.copies >= MOST_COPIES_A_RUN || added.bytes + entry.size > limits.totalBytes) {
        return 'this run has filled its share of the backup store, so some files were too many or too large to keep';
      }
      if (as || !this.isNewest(path, entry)) this.store(path, entry, parent, as);
      return undefined;
    } catch (error) {
      return `no backup of ${path} was kept: ${reasonOf(error)}`;
    }
  }

  /** Newest first; of every path if none is given. */
  versions(path?: string): Backup[] {
    const stored = path === undefined ? [...this.load().values()].flat() : (this.load().get(keyOf(path)) ?? []);
    return stored.toSorted((a, b) => b.time - a.time).flatMap((each) => this.open(each) ?? []);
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

  /** A change that keeps failing must not push the real history out with copies of one file. */
  private isNewest(path: string, entry: Entry): boolean {
    const stored = this.load().get(keyOf(path))?.at(-1);
    const newest = stored?.size === entry.size ? this.open(stored) : undefined;
    if (!newest || newest.uid !== entry.uid || newest.gid !== entry.gid || newest.mode !== entry.mode) return false;
    return sameContent(this.disk, newest.content, { file: path });
  }

  private store(path: string, entry: Entry, parent: Entry | undefined, as: Identity | undefined): void {
    const key = keyOf(path);
    const versions = remembered(this.load(), key, () => []);
    const time = Math.max(Date.now(), (versions.at(-1)?.time ?? 0) + 1);
    const attributesOf = ({ uid, gid, mode }: Attributes = {}): Attributes => ({ uid, gid, mode });
    const header = JSON.stringify({
      version: BACKUP_VERSION,
      path,
      ...attributesOf(entry),
      parent: attributesOf(parent),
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
    versions.push({ name, key, time, size: entry.size });
    this.added.copies++;
    this.added.bytes += Math.max(entry.size, BLOCK);
  }

  /** Undefined for a copy that is damaged, or in a newer format. */
  private open({ name, time, size }: Stored): Backup | undefined {
    const file = join(realpathSync(this.directory), name);
    return withReader(this.disk, { file }, (reader) => {
      const start = reader.next();
      const skip = start.indexOf('\n') + 1;
      try {
        const { version, ...header } = JSON.parse(start.toString('utf8', 0, skip)) as Backup & { version: number };
        const whole = version === BACKUP_VERSION && reader.size === skip + size;
        return whole ? { ...header, time, size, content: { file, skip } } : undefined;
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
