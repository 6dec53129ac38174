import { constants, statSync } from 'node:fs';
import { childOf } from '../../common/paths.ts';
import { errorCode, Failure, reasonOf } from '../../common/problem.ts';
import { redactSource } from '../mounts/mountinfo.ts';
import { Prober } from '../mounts/probe.ts';
import { isRemote, MountTable } from '../mounts/table.ts';
import { isRoot } from '../own-process.ts';
import { DiskLabels } from '../selinux/disk-labels.ts';
import { DirectoryHandles, O_PATH, type Route } from './directory-handles.ts';
import type { OpenEntry } from './extended-attributes.ts';
import { lockOn } from './locked.ts';
import { isNameless, openNameless } from './nameless.ts';
import { PlainFiles } from './plain-files.ts';
import { Relay } from './relay/relay.ts';
import {
  type Address,
  directCalls,
  type EntryKind,
  entryKindOf,
  OPEN_SAFELY,
  type OpenFile,
  type Status,
  type SystemCalls,
} from './system-calls.ts';

export type { EntryKind, OpenFile };

export interface Entry {
  kind: EntryKind;
  uid: number;
  gid: number;
  /** Permission bits only. */
  mode: number;
  size: number;
  /** With `inode`, this is equal for two names of one file. */
  device: number;
  inode: number;
  changedAt: number;
  modifiedAt: number;
  accessedAt: number;
}

/** Bytes in memory, or a file to stream them from. */
export type Content = Buffer | FileContent;

export interface FileContent {
  file: string;
  /** How many bytes at the start to leave out. */
  skip?: number;
  /** The file is refused unless this uid owns it. */
  owner?: number;
  /** Reads without moving the access time, which only the file's owner and root may do. */
  keepsAccessTime?: boolean;
}

/** The filesystem by real path: no component but the last may be a link, and that one is not followed. */
export interface DiskView {
  entry(path: string): Entry | undefined;
  linkTarget(path: string): string;
  list(path: string): string[];
  content(path: string): Content;
  /** The entry's SELinux label. */
  label(path: string): string | undefined;
  /** Whether the entry is, in any way, not the one on the real disk. */
  isPredicted(path: string): boolean;
}

function entryFrom(stats: Status): Entry {
  return {
    kind: entryKindOf(stats),
    uid: stats.uid,
    gid: stats.gid,
    mode: stats.mode & 0o7777,
    size: stats.size,
    device: stats.dev,
    inode: stats.ino,
    changedAt: stats.ctimeMs,
    modifiedAt: stats.mtimeMs,
    accessedAt: stats.atimeMs,
  };
}

/** False if `work` fails with one of these codes. Any other error is thrown. */
function succeeds(refusals: string[], work: () => unknown): boolean {
  try {
    work();
    return true;
  } catch (error) {
    if (refusals.includes(errorCode(error) ?? '')) return false;
    throw error;
  }
}

/** The real filesystem. */
export class Disk implements DiskView {
  readonly mounts = new MountTable();
  readonly prober: Prober;
  readonly labels: DiskLabels = new DiskLabels(this);
  readonly plainFiles: PlainFiles = new PlainFiles(this);
  private readonly direct: Route = { calls: directCalls, handles: new DirectoryHandles(directCalls) };
  private relay: Relay | undefined;

  constructor(probeTimeoutSeconds: number) {
    this.prober = new Prober(this.mounts, probeTimeoutSeconds);
  }

  /** Throws if a server on the way to this path does not answer. */
  routeTo(path: string): Route {
    const points = this.prober.remotePointsTo(path);
    if (points.length === 0) return this.direct;
    if (!this.relay || this.relay.failure) this.relay = new Relay(this.prober);
    return this.relay.routeAcross(points);
  }

  closeHandles(): void {
    this.direct.handles.release();
    this.relay?.handles.release();
  }

  distrust(path: string): void {
    this.direct.handles.distrust(path);
    this.relay?.handles.distrust(path);
  }

  /** Leaves no open directory and no child behind. */
  close(): void {
    this.relay?.abandon();
    this.closeHandles();
    this.prober.abandon();
  }

  entry(path: string): Entry | undefined {
    if (isNameless(path)) return entryFrom(statSync(path));
    try {
      const { calls, handles } = this.routeTo(path);
      const stats = calls.lstat(handles.addressOf(path));
      return stats && entryFrom(stats);
    } catch (error) {
      // A path that runs through a plain file names nothing either.
      if (errorCode(error) === 'ENOENT' || errorCode(error) === 'ENOTDIR') return undefined;
      throw this.explain(error, 'inspect', path);
    }
  }

  linkTarget(path: string): string {
    return this.attempt('read the link', path, (address, calls) => calls.readlink(address));
  }

  list(path: string): string[] {
    return this.holding('list', path, (address, calls) => calls.list(address)).sort();
  }

  content(path: string): Content {
    return { file: path };
  }

  label(path: string): string | undefined {
    return this.labels.of(path);
  }

  isPredicted(): boolean {
    return false;
  }

  /** Whether the kernel lets us, with the rights that we have now, enter this directory or read this file. */
  admits(path: string, kind: EntryKind): boolean {
    return succeeds(['EACCES'], () => {
      if (kind === 'directory') this.entry(childOf(path, '.'));
      else {
        const { fd, calls } = this.open(path);
        calls.close(fd);
      }
    });
  }

  /** Whether the kernel would let us write to it, which a read-only filesystem or a server may refuse even root. */
  isWritable(path: string): boolean {
    return succeeds(['EACCES', 'EPERM', 'EROFS'], () =>
      this.holding('write', path, (address, calls) => calls.access(address, constants.W_OK)),
    );
  }

  /** Opens a regular file. A FIFO, or a lease that its owner holds, fails at once instead of blocking. */
  open(path: string, flags: number = constants.O_RDONLY): OpenFile {
    if (isNameless(path)) return openNameless(path, flags);
    return this.attempt('open', path, (address, calls) => {
      const fd = calls.open(address, flags | OPEN_SAFELY);
      const stats = calls.fstat(fd);
      if (entryKindOf(stats) === 'file') return { fd, stats, calls };
      calls.close(fd);
      throw new Failure(`${path} is not a regular file`);
    });
  }

  openDirectory(path: string): OpenEntry {
    const flags = constants.O_RDONLY | constants.O_DIRECTORY | OPEN_SAFELY;
    return this.attempt('open', path, (address, calls) => ({ fd: calls.open(address, flags), calls }));
  }

  /** Runs `use` on an address that stays this very inode, whatever becomes of its name. */
  holding<T>(verb: string, path: string, use: (address: string, calls: SystemCalls, stats: Status) => T): T {
    return this.attempt(verb, path, (address, calls) => {
      const fd = calls.open(address, O_PATH | constants.O_NOFOLLOW);
      try {
        const stats = calls.fstat(fd);
        if (entryKindOf(stats) === 'link')
          throw new Failure(`cannot ${verb} ${path}: it has just been replaced by a link`);
        return use(`/proc/self/fd/${fd}`, calls, stats);
      } finally {
        calls.close(fd);
      }
    });
  }

  /** Gives `use` a path's address and the calls to make on it. Errors are passed on as the kernel gave them. */
  access<T>(path: string, use: (address: Address, calls: SystemCalls) => T): T {
    const { calls, handles } = this.routeTo(path);
    return use(handles.addressOf(path), calls);
  }

  /** Like `access`, with errors that name the path and what was tried. */
  attempt<T>(verb: string, path: string, use: (address: Address, calls: SystemCalls) => T): T {
    try {
      return this.access(path, use);
    } catch (error) {
      throw this.explain(error, verb, path);
    }
  }

  explain(error: unknown, verb: string, path: string): Failure {
    if (error instanceof Failure) return error;
    const code = errorCode(error);
    const reason = reasonOf(error);
    // lsattr would hang on a server that has just died.
    const lock = code === 'EPERM' && !this.mounts.mayHang(path) ? lockOn(path) : undefined;
    if (lock) return new Failure(`cannot ${verb} ${path}: ${lock.cause}`, { code, hint: lock.hint });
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
      `${mount.target} is ${mount.type} from ${redactSource(mount.source)}, so this is probably root squash: ` +
      'make the change on the server, or export the share with no_root_squash'
    );
  }
}
