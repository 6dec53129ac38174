// Getting an entry into the store, with its ACL and extended attributes.
import { chmodSync, closeSync, constants, linkSync, lstatSync, mkdirSync, openSync } from 'node:fs';
import { getOrCompute } from '../../common/collections.ts';
import { parentOf } from '../../common/paths.ts';
import { Failure } from '../../common/problem.ts';
import type { MakeLink, Remove, WriteFile } from '../../host/actions.ts';
import { withoutAcl } from '../../host/files/attribute-probe.ts';
import { openReader } from '../../host/files/content.ts';
import type { Disk, Entry } from '../../host/files/disk.ts';
import { type OpenEntry, transferExtendedAttributes } from '../../host/files/extended-attributes.ts';
import { removeOwnFile, writeOwnFile } from '../../host/files/own-files.ts';
import { OPEN_SAFELY } from '../../host/files/system-calls.ts';
import { copyInto } from '../../host/files/writer.ts';
import type { Host } from '../../host/host.ts';
import { Unresponsive } from '../../host/mounts/probe.ts';
import { isRoot, withUmask } from '../../host/own-process.ts';
import { findWriter } from '../../host/watch/writers.ts';

const SETS_ID = 0o6000;

export type Replacement = WriteFile | MakeLink | Remove;

export class Copier {
  private readonly lacksAcl = new Map<string, boolean>();

  constructor(
    private readonly disk: Disk,
    private readonly host: Host,
  ) {}

  /** Whether the file itself may go into the store: only if it has no other name, and no writer. */
  mayLink(action: Replacement, entry: Entry): boolean {
    const { kind, uid, mode } = entry;
    const { disk } = this;
    const { path } = action;
    const mayStay = action.kind === 'write' && (action.inPlace || action.validate);
    // A hard link keeps its mode, and a replaced setuid program must not stay on the host.
    if (kind !== 'file' || mayStay || mode & SETS_ID || disk.mounts.mayHang(path)) return false;
    if (!isRoot() && uid !== process.geteuid?.()) return false;
    const links = disk.attempt('inspect', path, (address, calls) => calls.lstat(address)?.nlink);
    return links === 1 && !findWriter(path, entry, { includesOwn: true });
  }

  /** Hard-links a file into the store. False if the filesystem refuses, or the path now names another or a shorter file. */
  link(path: string, entry: Entry, file: string): boolean {
    try {
      this.disk.access(path, (address) => linkSync(address, file));
    } catch {
      return false;
    }
    const linked = lstatSync(file);
    this.disk.plainFiles.noteLink(path, entry, linked);
    if (linked.ino === entry.inode && linked.size >= entry.size) return true;
    removeOwnFile(file);
    return false;
  }

  /** Copies a file as it is now, or a directory without its content. Tells whether the ACL was copied too. */
  copy({ path, as }: Replacement, entry: Entry, file: string, temporary: string, isFollowed = false): boolean {
    const { disk } = this;
    const isDirectory = entry.kind === 'directory';
    // The entry is opened with the user's rights, and copied with the agent's.
    const from = this.host.files.as(as, () => (isDirectory ? disk.openDirectory(path) : disk.open(path)));
    try {
      if (isDirectory) withUmask(() => mkdirSync(file, 0o700));
      else {
        const reader = this.host.files.as(as, () => openReader(disk, { file: path }));
        try {
          writeOwnFile(file, (fd) => void copyInto(fd, reader, 0), { durable: true, isFollowed, temporary });
        } finally {
          reader.close();
        }
      }
      const lacksAcl = this.givesNoAcl(parentOf(isDirectory ? file : temporary));
      const isPlain = lacksAcl && !isDirectory && !as && disk.plainFiles.has(path, entry);
      return isPlain || this.copyAttributes(from, path, file, lacksAcl);
    } finally {
      from.calls.close(from.fd);
      if (lstatSync(file, { throwIfNoEntry: false })) chmodSync(file, isDirectory ? 0o700 : 0o600);
    }
  }

  /** Whether a file that is made in this directory of ours inherits none. */
  private givesNoAcl(directory: string): boolean {
    return getOrCompute(this.lacksAcl, directory, () => {
      const fd = openSync(directory, constants.O_RDONLY);
      try {
        return withoutAcl([fd]).length > 0;
      } finally {
        closeSync(fd);
      }
    });
  }

  private copyAttributes(from: OpenEntry, path: string, file: string, lacksAcl: boolean): boolean {
    const { calls } = from;
    const fd = calls.open(file, constants.O_RDONLY | OPEN_SAFELY);
    try {
      transferExtendedAttributes(from, { fd, calls, lacksAcl }, path);
      return true;
    } catch (error) {
      // A file server may refuse root, or have ACLs of a kind that no local filesystem takes.
      if (error instanceof Failure && !(error instanceof Unresponsive) && this.disk.mounts.mayHang(path)) return false;
      throw error;
    } finally {
      calls.close(fd);
    }
  }
}
