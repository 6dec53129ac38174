import {
  chmodSync,
  chownSync,
  closeSync,
  constants,
  fchmodSync,
  fchownSync,
  fstatSync,
  fsyncSync,
  ftruncateSync,
  lchownSync,
  lstatSync,
  mkdirSync,
  openSync,
  type PathLike,
  readFileSync,
  renameSync,
  rmdirSync,
  type Stats,
  symlinkSync,
  unlinkSync,
  writeSync,
} from 'node:fs';
import { hostname } from 'node:os';
import { childOf, parentOf } from '../common/paths.ts';
import { errorCode, Failure } from '../common/problem.ts';
import type { Attributes, FileAction, MakeDirectory, MakeLink, SetAttributes, WriteFile } from './actions.ts';
import { type Reader, withReader } from './content.ts';
import type { Disk } from './disk.ts';
import { kernelPath } from './pins.ts';
import { querySync } from './query.ts';

const { O_WRONLY, O_CREAT, O_EXCL, O_NOFOLLOW, O_RDONLY, O_DIRECTORY } = constants;

/** One fixed name, so that the next write clears what a killed run left. Hosts sharing a directory differ. */
const STAGING_NAME = `.catalog-agent-${hostname().replace(/[^\w-]/g, '_')}-${process.getuid?.()}.tmp`;

export function stagingPathFor(path: string): string {
  return childOf(parentOf(path), STAGING_NAME);
}

export interface Staged {
  path: string;
  inode: number;
}

/** Carries out file actions on the real disk. */
export class Writer {
  private readonly unsynced = new Set<string>();

  constructor(private readonly disk: Disk) {}

  perform(action: FileAction): void {
    const { path } = action;
    this.disk.pins.distrust(path);
    if (action.kind === 'write') {
      if (this.disk.mounts.at(path)) this.writeInPlace(action);
      else this.commit(this.stage(action), path);
    } else if (action.kind === 'attributes') this.setAttributes(action);
    else if (action.kind === 'mkdir') this.makeDirectory(action);
    else if (action.kind === 'link') this.makeLink(action);
    else this.disk.attempt('remove', path, action.isDirectory ? rmdirSync : unlinkSync);
  }

  /** Writes the complete new file beside the old one. It is private until its content is all there. */
  stage(action: WriteFile): Staged {
    const { disk } = this;
    const path = stagingPathFor(action.path);
    const previous = disk.entry(action.path);
    const kept = previous?.kind === 'file' ? previous : undefined;
    const mode = action.mode ?? kept?.mode ?? 0o644;
    let model: number | undefined;
    let fd: number | undefined;
    try {
      model = kept && this.openModel(action.path, kept.mode, mode);
      const staged = this.createEmpty(action.path);
      fd = staged;
      withReader(disk, action.content, (reader) => copyInto(staged, reader));
      const stats = fstatSync(fd);
      const uid = action.uid ?? kept?.uid ?? stats.uid;
      const gid = action.gid ?? kept?.gid ?? stats.gid;
      // The owner goes first, because chown clears setuid bits and capabilities.
      if (changesOwner({ uid, gid }, stats)) fchownSync(fd, uid, gid);
      if (model !== undefined) copyExtendedAttributes(model, fd, action.path);
      fchmodSync(fd, mode);
      fsyncSync(fd);
      return { path, inode: stats.ino };
    } catch (error) {
      this.discard(path);
      throw disk.explain(error, 'write', action.path);
    } finally {
      if (fd !== undefined) closeSync(fd);
      if (model !== undefined) closeSync(model);
    }
  }

  commit(staged: Staged, path: string): void {
    try {
      if (this.disk.entry(staged.path)?.inode !== staged.inode) {
        throw new Failure(`cannot write ${path}: its temporary file was tampered with`);
      }
      this.disk.attempt('replace', path, (address) => renameSync(this.disk.pins.addressOf(staged.path), address));
      this.unsynced.add(parentOf(path));
    } catch (error) {
      this.discard(staged.path);
      throw error;
    }
  }

  discard(stagedPath: string): void {
    try {
      unlinkSync(this.disk.pins.addressOf(stagedPath));
    } catch {
      // Already gone, or out of reach; the next write in that directory clears it.
    }
  }

  /** Makes the renames so far survive a power cut. Once a directory, not once a file. */
  syncDirectories(): void {
    for (const directory of this.unsynced) {
      try {
        const fd = openSync(this.disk.pins.addressOf(directory), O_RDONLY | O_DIRECTORY | O_NOFOLLOW);
        try {
          fsyncSync(fd);
        } finally {
          closeSync(fd);
        }
      } catch {
        // Some filesystems cannot; either the old or the new file is there, whole, regardless.
      }
    }
    this.unsynced.clear();
  }

  private createFresh<T>(beside: string, create: (address: PathLike) => T): T {
    try {
      const address = this.disk.pins.addressOf(stagingPathFor(beside));
      try {
        return create(address);
      } catch (error) {
        if (errorCode(error) !== 'EEXIST') throw error;
        if (lstatSync(address).isDirectory()) rmdirSync(address);
        else unlinkSync(address);
        return create(address);
      }
    } catch (error) {
      throw this.disk.explain(error, 'write', beside);
    }
  }

  private createEmpty(beside: string): number {
    return this.createFresh(beside, (address) => openSync(address, O_WRONLY | O_CREAT | O_EXCL, 0o600));
  }

  /**
   * Opens a file with the ACL and extended attributes that the new one is to get. An ACL brings its
   * mode along, so if the old mode is looser, a nameless empty copy is tightened and stands in for it.
   */
  private openModel(path: string, oldMode: number, newMode: number): number {
    const { fd } = this.disk.open(path);
    if ((oldMode & ~newMode & 0o6077) === 0) return fd;
    let copy: number | undefined;
    try {
      copy = this.createEmpty(path);
      this.discard(stagingPathFor(path));
      copyExtendedAttributes(fd, copy, path);
      fchmodSync(copy, newMode | 0o600);
      return copy;
    } catch (error) {
      if (copy !== undefined) closeSync(copy);
      throw error;
    } finally {
      closeSync(fd);
    }
  }

  /** A file that is itself a mount cannot be renamed over. */
  private writeInPlace(action: WriteFile): void {
    withReader(this.disk, action.content, (reader) => {
      const { fd, stats } = this.disk.open(action.path, O_WRONLY);
      try {
        this.setAttributes({ ...action, kind: 'attributes' });
        reserve(fd, stats.size, reader.size);
        ftruncateSync(fd, copyInto(fd, reader));
        fsyncSync(fd);
      } catch (error) {
        throw this.disk.explain(error, 'write', action.path);
      } finally {
        closeSync(fd);
      }
    });
  }

  private makeDirectory(action: MakeDirectory): void {
    this.disk.attempt('create', action.path, (address) => mkdirSync(address, (action.mode ?? 0o755) & 0o777));
    this.setAttributes({ ...action, kind: 'attributes' });
  }

  private makeLink({ path, target, uid, gid }: MakeLink): void {
    const staged = stagingPathFor(path);
    this.createFresh(path, (address) => symlinkSync(kernelPath(target), address));
    try {
      this.setAttributes({ kind: 'attributes', path: staged, uid, gid, isLink: true });
    } catch (error) {
      this.discard(staged);
      throw error;
    }
    this.commit({ path: staged, inode: this.disk.entry(staged)?.inode ?? -1 }, path);
  }

  private setAttributes({ path, uid, gid, mode, isLink }: SetAttributes): void {
    if (uid === undefined && gid === undefined && mode === undefined) return;
    const verb = uid === undefined && gid === undefined ? 'set the mode of' : 'set the owner of';
    if (isLink) {
      this.disk.attempt(verb, path, (address) => lchownSync(address, uid ?? -1, gid ?? -1));
      return;
    }
    this.disk.holding(verb, path, (address, stats) => {
      this.refusePlantedHardLink(path, stats);
      if (changesOwner({ uid, gid }, stats)) chownSync(address, uid ?? -1, gid ?? -1);
      if (mode !== undefined) chmodSync(address, mode);
    });
  }

  /** Where the kernel lets users hard-link others' files, one may have been planted to be given away. */
  private refusePlantedHardLink(path: string, stats: Stats): void {
    if (stats.isDirectory() || stats.nlink < 2) return;
    const owner = this.disk.entry(parentOf(path))?.uid;
    if (!owner || owner === stats.uid) return;
    if (readFileSync('/proc/sys/fs/protected_hardlinks', 'latin1').trim() !== '0') return;
    throw new Failure(`will not change ${path}: it is a hard link to a file that its directory's owner does not own`, {
      hint: 'set fs.protected_hardlinks=1, so that users cannot make such links',
    });
  }
}

/** Node has no calls for ACLs or extended attributes, so cp copies them between two open files. */
function copyExtendedAttributes(from: number, to: number, path: string): void {
  const argv = ['cp', '--attributes-only', '--preserve=mode,xattr', '/proc/self/fd/3', '/proc/self/fd/4'];
  const { status, stderr } = querySync(argv, [from, to]);
  // A filesystem without extended attributes has none to lose.
  if (status === 0 || /^(.*not supported\n)+$/.test(stderr)) return;
  throw new Failure(`cannot keep the ACL and extended attributes of ${path}`, { output: stderr });
}

function changesOwner({ uid, gid }: Attributes, stats: Stats): boolean {
  return (uid ?? stats.uid) !== stats.uid || (gid ?? stats.gid) !== stats.gid;
}

/** Returns the position after the last byte. */
export function copyInto(fd: number, reader: Reader, start = 0): number {
  let position = start;
  for (let chunk = reader.next(); chunk.length > 0; chunk = reader.next()) {
    for (let done = 0; done < chunk.length; ) done += writeSync(fd, chunk, done, chunk.length - done, position + done);
    position += chunk.length;
  }
  return position;
}

/** Grows the file first, so that a full disk is met while the old content is still whole. */
function reserve(fd: number, size: number, wanted: number): void {
  const padding = Buffer.alloc(64 * 1024, '\n');
  try {
    for (let at = size; at < wanted; ) at += writeSync(fd, padding, 0, Math.min(padding.length, wanted - at), at);
  } catch (error) {
    ftruncateSync(fd, size);
    throw error;
  }
}
