import { closeSync, constants, fstatSync, lstatSync, opendirSync, openSync, readlinkSync, type Stats } from 'node:fs';
import { bytesToText } from '../common/bytes.ts';
import { childOf } from '../common/paths.ts';
import { errorCode, Failure, reasonOf } from '../common/problem.ts';
import { isRoot } from './environment.ts';
import { isRemote, MountTable } from './mounts.ts';
import { type Address, O_PATH, Pins } from './pins.ts';
import { Prober } from './probe.ts';

export const OPEN_SAFELY = constants.O_NOFOLLOW | constants.O_NONBLOCK | constants.O_NOCTTY;

export type EntryKind = 'file' | 'directory' | 'link' | 'special';

export interface Entry {
  kind: EntryKind;
  uid: number;
  gid: number;
  /** Permission bits only. */
  mode: number;
  size: number;
  /** Equal for two names of one inode. */
  device: number;
  inode: number;
  changedAt: number;
}

/** Bytes in memory, or a file to stream them from. */
export type Content = Buffer | FileContent;

export interface FileContent {
  file: string;
  /** How many bytes at the start to leave out. */
  skip?: number;
  /** Refuse to read it unless this uid owns it. */
  owner?: number;
}

/** The filesystem by real path: no component but the last may be a link, and that one is not followed. */
export interface DiskView {
  entry(path: string): Entry | undefined;
  linkTarget(path: string): string;
  list(path: string): string[];
  content(path: string): Content;
  /** Whether the entry is, in any way, not the one on the real disk. */
  isPredicted(path: string): boolean;
}

function entryFrom(stats: Stats): Entry {
  const format = stats.mode & constants.S_IFMT;
  const other = format === constants.S_IFLNK ? 'link' : 'special';
  return {
    kind: format === constants.S_IFREG ? 'file' : format === constants.S_IFDIR ? 'directory' : other,
    uid: stats.uid,
    gid: stats.gid,
    mode: stats.mode & 0o7777,
    size: stats.size,
    device: stats.dev,
    inode: stats.ino,
    changedAt: stats.ctimeMs,
  };
}

/** The real filesystem. */
export class Disk implements DiskView {
  readonly mounts = new MountTable();
  readonly prober: Prober;
  readonly pins: Pins;

  constructor(probeTimeoutSeconds: number) {
    this.prober = new Prober(this.mounts, probeTimeoutSeconds);
    this.pins = new Pins((directory, name) => this.prober.clear(directory, name));
  }

  entry(path: string): Entry | undefined {
    try {
      const stats = lstatSync(this.pins.addressOf(path), { throwIfNoEntry: false });
      return stats && entryFrom(stats);
    } catch (error) {
      // A path that runs through a plain file names nothing either.
      if (errorCode(error) === 'ENOENT' || errorCode(error) === 'ENOTDIR') return undefined;
      throw this.explain(error, 'inspect', path);
    }
  }

  linkTarget(path: string): string {
    return this.attempt('read the link', path, (address) => bytesToText(readlinkSync(address, 'buffer')));
  }

  list(path: string): string[] {
    return this.holding('list', path, (address) => {
      // Node's types omit the buffer encoding, which names that are not UTF-8 need.
      const directory = opendirSync(address, { encoding: 'buffer' as BufferEncoding, bufferSize: 256 });
      try {
        const names: string[] = [];
        for (let item = directory.readSync(); item; item = directory.readSync()) {
          names.push(bytesToText(item.name as unknown as Buffer));
        }
        return names.sort();
      } finally {
        directory.closeSync();
      }
    });
  }

  content(path: string): Content {
    return { file: path };
  }

  isPredicted(): boolean {
    return false;
  }

  /** Whether the kernel lets us, with the rights that we have now, enter this directory or read this file. */
  admits(path: string, kind: EntryKind): boolean {
    try {
      if (kind === 'directory') this.entry(childOf(path, '.'));
      else closeSync(this.open(path).fd);
      return true;
    } catch (error) {
      if (errorCode(error) === 'EACCES') return false;
      throw error;
    }
  }

  /** Opens a regular file. A FIFO, or a lease that its owner holds, fails at once instead of blocking. */
  open(path: string, flags: number = constants.O_RDONLY): { fd: number; stats: Stats } {
    const fd = this.attempt('open', path, (address) => openSync(address, flags | OPEN_SAFELY));
    const stats = fstatSync(fd);
    if (stats.isFile()) return { fd, stats };
    closeSync(fd);
    throw new Failure(`${path} is not a regular file`);
  }

  /** Runs `use` on an address that stays this very inode, whatever becomes of its name. */
  holding<T>(verb: string, path: string, use: (address: string, stats: Stats) => T): T {
    return this.attempt(verb, path, (address) => {
      const fd = openSync(address, O_PATH | constants.O_NOFOLLOW);
      try {
        const stats = fstatSync(fd);
        if (stats.isSymbolicLink()) throw new Failure(`cannot ${verb} ${path}: it has just been replaced by a link`);
        return use(`/proc/self/fd/${fd}`, stats);
      } finally {
        closeSync(fd);
      }
    });
  }

  attempt<T>(verb: string, path: string, use: (address: Address) => T): T {
    try {
      return use(this.pins.addressOf(path));
    } catch (error) {
      throw this.explain(error, verb, path);
    }
  }

  explain(error: unknown, verb: string, path: string): Failure {
    if (error instanceof Failure) return error;
    const code = errorCode(error);
    const reason = reasonOf(error);
    return new Failure(`cannot ${verb} ${path}: ${reason}`, { code, hint: this.hintFor(code, reason, path) });
  }

  private hintFor(code: string | undefined, reason: string, path: string): string | undefined {
    const mount = this.mounts.holding(path);
    if (!mount || !isRemote(mount.type)) return undefined;
    if (reason === 'stale file handle') {
      return `the export behind ${mount.target} was removed or replaced on the server; unmount it and mount it again`;
    }
    if (!isRoot() || (code !== 'EPERM' && code !== 'EACCES')) return undefined;
    return (
      `${mount.target} is ${mount.type} from ${mount.source}, so this is probably root squash: ` +
      'make the change on the server, or export the share with no_root_squash'
    );
  }
}
