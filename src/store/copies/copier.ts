// Getting an entry into the store, with its ACL and extended attributes.
import { chmodSync, chownSync, constants, linkSync, lstatSync, mkdirSync } from 'node:fs';
import { elapsed } from '../../common/clock.ts';
import { nameOf } from '../../common/paths.ts';
import { Failure } from '../../common/problem.ts';
import type { MakeLink, Remove, WriteFile } from '../../host/actions.ts';
import { openReader } from '../../host/files/content.ts';
import type { Disk, Entry } from '../../host/files/disk.ts';
import { type OpenEntry, openDirectory, transferExtendedAttributes } from '../../host/files/extended-attributes.ts';
import { removeOwnFile, writeOwnFile } from '../../host/files/own-files.ts';
import { OPEN_SAFELY } from '../../host/files/system-calls.ts';
import { copyInto } from '../../host/files/writer.ts';
import type { Host } from '../../host/host.ts';
import { Unresponsive } from '../../host/mounts/probe.ts';
import { isRoot, withUmask } from '../../host/own-process.ts';
import { openForWriting } from '../../host/watch/writers.ts';

/** The list of open files serves for this many times as long as it took to make. */
const LIST_LASTS = 20;

export type Replacement = WriteFile | MakeLink | Remove;

export class Copier {
  private writers: { names: Set<string>; commandCount: number; until: number } | undefined;

  constructor(
    private readonly disk: Disk,
    private readonly host: Host,
  ) {}

  /** Whether the file itself may go into the store: only if nothing can change it once it has lost its name. */
  mayLink(action: Replacement, { kind, uid, mode }: Entry): boolean {
    const { disk } = this;
    const { path } = action;
    const mayStay = action.kind === 'write' && (action.inPlace || action.validate);
    // A program may be running, and would lose its capabilities and its mode to `makePrivate`.
    if (kind !== 'file' || mayStay || mode & 0o111 || disk.mounts.mayHang(path)) return false;
    if (!isRoot() && uid !== process.geteuid?.()) return false;
    const links = disk.attempt('inspect', path, (address, calls) => calls.lstat(address)?.nlink);
    return links === 1 && !this.namesBeingWritten().has(nameOf(path));
  }

  /** False if the filesystem refuses, or the name has come to mean another file. */
  link(path: string, { inode }: Entry, file: string): boolean {
    try {
      this.disk.access(path, (address) => linkSync(address, file));
    } catch {
      return false;
    }
    if (lstatSync(file).ino === inode) return true;
    removeOwnFile(file);
    return false;
  }

  /** For a link whose other name is gone. The header has its owner and mode. */
  makePrivate(file: string): void {
    if (lstatSync(file).nlink > 1) return;
    if (isRoot()) chownSync(file, 0, 0);
    chmodSync(file, 0o600);
  }

  /** Copies a file as it is now, or makes the likeness of an empty directory. Tells whether the ACL came along. */
  copy({ path, as }: Replacement, { kind }: Entry, file: string, temporary: string): boolean {
    const { disk } = this;
    const isDirectory = kind === 'directory';
    // Opened with the user's rights, and copied with ours.
    const from = this.host.files.as(as, () => (isDirectory ? openDirectory(path, disk) : disk.open(path)));
    try {
      if (isDirectory) withUmask(() => mkdirSync(file, 0o700));
      else {
        const reader = this.host.files.as(as, () => openReader(disk, { file: path }));
        try {
          writeOwnFile(file, (fd) => void copyInto(fd, reader, 0), { durable: true, temporary });
        } finally {
          reader.close();
        }
      }
      return this.copyAttributes(from, path, file);
    } finally {
      from.calls.close(from.fd);
      if (lstatSync(file, { throwIfNoEntry: false })) chmodSync(file, isDirectory ? 0o700 : 0o600);
    }
  }

  private copyAttributes(from: OpenEntry, path: string, file: string): boolean {
    const { calls } = from;
    const fd = calls.open(file, constants.O_RDONLY | OPEN_SAFELY);
    try {
      transferExtendedAttributes(from, { fd, calls }, path);
      return true;
    } catch (error) {
      // A file server may refuse root, or have ACLs of a kind that no local filesystem takes.
      if (error instanceof Failure && !(error instanceof Unresponsive) && this.disk.mounts.mayHang(path)) return false;
      throw error;
    } finally {
      calls.close(fd);
    }
  }

  /** Without their directories, since a bind or another namespace shows a file under another path. */
  private namesBeingWritten(): Set<string> {
    const { commandCount } = this.host;
    const started = elapsed();
    if (this.writers?.commandCount !== commandCount || started > this.writers.until) {
      const paths = openForWriting((path) => path.startsWith('/'), { includesOwn: true });
      const until = elapsed() + (elapsed() - started) * LIST_LASTS;
      this.writers = { names: new Set([...paths].map(nameOf)), commandCount, until };
    }
    return this.writers.names;
  }
}
