import { constants, readFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { childOf, parentOf } from '../../common/paths.ts';
import { ChangedMeanwhile, Failure, Inconclusive } from '../../common/problem.ts';
import type { FileAction, MakeDirectory, MakeLink, Remove, SetAttributes, WriteFile } from '../actions.ts';
import { isRoot } from '../own-process.ts';
import { keepsLabels, relabelOpen } from '../selinux/disk-labels.ts';
import { creatingWith } from '../selinux/kernel.ts';
import { isUnlabelled } from '../selinux/label.ts';
import { AtomicWriter } from './atomic-writer.ts';
import { type Reader, withReader } from './content.ts';
import { hasGnuCp } from './cp.ts';
import { kernelPath } from './directory-handles.ts';
import type { Disk, OpenFile } from './disk.ts';
import { isUnwrittenSince } from './entry-state.ts';
import { copyExtendedAttributes, type OpenEntry } from './extended-attributes.ts';
import { moveIn } from './move-in.ts';
import { nameInPlace } from './nameless.ts';
import { changesOwner, modeUnder } from './ownership.ts';
import {
  giveStoredAttributes,
  giveStoredAttributesToDirectory,
  giveTimes,
  moveBack,
  stageDuplicate,
  storedModelFor,
} from './put-back.ts';
import {
  type Address,
  directCalls,
  type EntryKind,
  entryKindOf,
  type Status,
  type SystemCalls,
} from './system-calls.ts';
import { Unsynced } from './unsynced.ts';

/** One fixed name, so that the next write clears what a killed run left. Hosts sharing a directory differ. */
const STAGING_NAME = `.catalog-agent-${hostname().replace(/[^\w-]/g, '_')}-${process.getuid?.()}.tmp`;

export function stagingPathFor(path: string): string {
  return childOf(parentOf(path), STAGING_NAME);
}

/** For the stand-in that `openModel` makes, where cp needs it to have a name. */
const modelPathFor = (path: string): string => stagingPathFor(path).replace(/\.tmp$/, '-model.tmp');

export interface Staged {
  path: string;
  inode: number;
  isUnsynced?: boolean;
  /** It is known to have no ACL and no extended attribute. */
  isPlain?: boolean;
}

/** Carries out file actions on the real disk. */
export class Writer {
  /** Only root gives default labels, since other users may be refused those of the system's files. */
  private readonly givesDefaultLabels = isRoot();
  private readonly atomic = new AtomicWriter((path, use) => this.disk.access(path, use));
  readonly unsynced: Unsynced;

  constructor(private readonly disk: Disk) {
    this.unsynced = new Unsynced(disk, this.atomic);
  }

  perform(action: FileAction): void {
    const { path } = action;
    this.disk.distrust(path);
    if (action.kind === 'write') {
      if (action.inPlace || this.disk.mounts.at(path)) this.writeInPlace(action);
      else if (moveBack(action, this.disk) || moveIn(action, this.disk)) this.unsynced.addName(path);
      else this.commit(this.stage(action), action);
    } else if (action.kind === 'attributes') this.setAttributes(action);
    else if (action.kind === 'mkdir') this.makeDirectory(action);
    else if (action.kind === 'link') this.makeLink(action);
    else this.remove(action);
  }

  /** Writes the complete new file beside the old one. It is private until its content is all there. */
  stage(action: WriteFile): Staged {
    const { disk } = this;
    const path = stagingPathFor(action.path);
    const previous = action.basis === null ? undefined : disk.entry(action.path);
    const kept = previous?.kind === 'file' ? previous : undefined;
    const mode = action.mode ?? (kept ? modeUnder(action, kept) : 0o644);
    const oldLabel = kept && disk.label(action.path);
    const label = oldLabel && !isUnlabelled(oldLabel) ? (action.label ?? oldLabel) : this.labelOfNew(action, 'file');
    const duplicate = stageDuplicate({ ...action, mode, label }, path, disk);
    if (duplicate !== undefined) return { path, inode: duplicate };
    const stored = storedModelFor(action, disk);
    let model: OpenFile | undefined;
    let download: OpenFile | undefined;
    const fill = (staged: OpenFile): void => {
      const { fd, stats, calls } = staged;
      if (!download) withReader(disk, action.content, (reader) => copyInto(fd, reader, 0, calls));
      const uid = action.uid ?? kept?.uid ?? stats.uid;
      const gid = action.gid ?? kept?.gid ?? stats.gid;
      // The owner goes first, because chown clears setuid bits and capabilities.
      if (changesOwner({ uid, gid }, stats)) calls.fchown(fd, uid, gid);
      if (model) copyExtendedAttributes(model, staged, action.path);
      if (stored) giveStoredAttributes(stored, staged, action.path);
      if (label && (stored || download || (model && label !== oldLabel))) relabelOpen(fd, label, action.path);
      // A new owner is not to have the old one's capabilities.
      if (kept && !stored && changesOwner({ uid, gid }, kept)) calls.fchown(fd, -1, -1);
      calls.fchmod(fd, mode);
      if (action.original) giveTimes(action.original, staged);
    };
    try {
      // A file that is a mount is staged only to be checked, and its attributes are another filesystem's.
      const takesOver = kept && !stored && !disk.mounts.at(action.path);
      const isPlain = takesOver && disk.plainFiles.has(action.path, kept);
      model = takesOver && !isPlain ? this.openModel(action.path, kept.mode, mode) : undefined;
      download = 'file' in action.content ? nameInPlace(action.content.file, path, disk) : undefined;
      if (download) return { path, inode: this.atomic.complete(path, download, fill) };
      const isUnsynced = this.unsynced.mayPutOff(action);
      const inode = creatingWith(label, () => this.atomic.stage(path, fill, { durable: !isUnsynced }));
      return { path, inode, isUnsynced, isPlain: isPlain && !action.validate };
    } catch (error) {
      throw disk.explain(error, 'write', action.path);
    } finally {
      close(model);
      if (model && !hasGnuCp()) this.discard(modelPathFor(action.path));
    }
  }

  commit(staged: Staged, action: WriteFile | MakeLink | MakeDirectory): void {
    const { path } = action;
    try {
      this.atomic.commit(staged.path, path, () => {
        if (this.disk.entry(staged.path)?.inode !== staged.inode)
          throw new Failure(`cannot write ${path}: its temporary file was tampered with`);
        this.requireBasis(action);
      });
    } catch (error) {
      throw this.disk.explain(error, 'replace', path);
    }
    this.unsynced.addName(path);
    if (staged.isPlain) this.disk.plainFiles.noteSuccessor(path, staged.inode);
    if (staged.isUnsynced) this.unsynced.addFile(path, staged.inode);
  }

  discard(stagedPath: string): void {
    this.atomic.discard(stagedPath);
  }

  /** Throws if the file has changed since the plan read it. */
  private requireBasis({ path, basis }: FileAction): void {
    if (basis === undefined) return;
    if (isUnwrittenSince(basis, this.disk.entry(path))) return;
    throw new ChangedMeanwhile(`${path} is left alone: another program keeps changing it`, {
      hint: 'run again when that program is done',
    });
  }

  private remove(action: Remove): void {
    this.requireBasis(action);
    this.disk.attempt('remove', action.path, (address, calls) =>
      calls[action.isDirectory ? 'rmdir' : 'unlink'](address),
    );
  }

  /**
   * Opens a file with the ACL and extended attributes that the new one is to get. An ACL brings its
   * mode along, so if the old mode is looser, an empty copy is tightened and stands in for it.
   */
  private openModel(path: string, oldMode: number, newMode: number): OpenFile {
    const old = this.disk.open(path);
    if ((oldMode & ~newMode & 0o6077) === 0) return old;
    let copy: OpenFile | undefined;
    try {
      copy = this.atomic.createEmpty(hasGnuCp() ? stagingPathFor(path) : modelPathFor(path));
      this.discard(stagingPathFor(path));
      copyExtendedAttributes(old, copy, path);
      copy.calls.fchmod(copy.fd, newMode | 0o600);
      return copy;
    } catch (error) {
      close(copy);
      this.discard(modelPathFor(path));
      throw error;
    } finally {
      close(old);
    }
  }

  /** A file that is itself a mount cannot be renamed over. */
  private writeInPlace(action: WriteFile): void {
    withReader(this.disk, action.content, (reader) => {
      const file = this.disk.open(action.path, constants.O_WRONLY);
      const { fd, calls } = file;
      let hasBegun = false;
      try {
        this.requireBasis(action);
        const stored = storedModelFor(action, this.disk);
        if (stored) giveStoredAttributes(stored, file, action.path);
        this.setAttributes({ ...action, kind: 'attributes' });
        reserve(file, reader.size);
        hasBegun = true;
        calls.ftruncate(fd, copyInto(fd, reader, 0, calls));
        if (action.original && !action.as) giveTimes(action.original, file);
        calls.fsync(fd);
      } catch (error) {
        const failure = this.disk.explain(error, 'write', action.path);
        // The file may have changed, so its refreshes stay owed and its copy is kept.
        throw hasBegun && failure !== error ? new Inconclusive(failure.message, failure.details) : failure;
      } finally {
        close(file);
      }
    });
  }

  private makeDirectory(action: MakeDirectory): void {
    const label = this.labelOfNew(action, 'directory');
    const stored = storedModelFor(action, this.disk);
    const make = (address: Address, calls: SystemCalls): void =>
      creatingWith(label, () => calls.mkdir(address, stored ? 0o700 : (action.mode ?? 0o755) & 0o777));
    const complete = (path: string): void => {
      if (stored) giveStoredAttributesToDirectory(stored, path, this.disk, action.path);
      this.setAttributes({ ...action, kind: 'attributes', path, label: stored && label });
    };
    // The rest of a killed undo would take a half-made directory for someone's later work.
    if (action.original) this.putInPlace({ ...action, basis: null }, 'create', make, complete);
    else {
      this.disk.attempt('create', action.path, make);
      complete(action.path);
    }
  }

  private makeLink(action: MakeLink): void {
    const { target, uid, gid } = action;
    const label = this.labelOfNew(action, 'link');
    this.putInPlace(
      action,
      'write',
      (address, calls) => creatingWith(label, () => calls.symlink(kernelPath(target), address)),
      (path) => this.setAttributes({ kind: 'attributes', path, uid, gid, isLink: true }),
    );
  }

  /** Makes and completes an entry under the temporary name, and then gives it its own. */
  private putInPlace(
    action: MakeLink | MakeDirectory,
    verb: string,
    make: (address: Address, calls: SystemCalls) => void,
    complete: (stagedPath: string) => void,
  ): void {
    const staged = stagingPathFor(action.path);
    try {
      this.atomic.create(staged, make);
      complete(staged);
    } catch (error) {
      this.discard(staged);
      throw this.disk.explain(error, verb, action.path);
    }
    this.commit({ path: staged, inode: this.disk.entry(staged)?.inode ?? -1 }, action);
  }

  private labelOfNew({ path, label }: WriteFile | MakeDirectory | MakeLink, kind: EntryKind): string | undefined {
    const { labels, mounts } = this.disk;
    if (label !== undefined) return label ?? undefined;
    return labels.isEnabled && this.givesDefaultLabels && keepsLabels(path, mounts)
      ? labels.defaultFor(path, kind)
      : undefined;
  }

  private setAttributes({ path, uid, gid, mode, label, isLink }: SetAttributes): void {
    if (label) this.disk.labels.set(path, label, (fd) => this.refusePlantedHardLink(path, directCalls.fstat(fd)));
    if (uid === undefined && gid === undefined && mode === undefined) return;
    const verb = uid === undefined && gid === undefined ? 'set the mode of' : 'set the owner of';
    if (isLink) {
      this.disk.attempt(verb, path, (address, calls) => calls.lchown(address, uid ?? -1, gid ?? -1));
      return;
    }
    this.disk.holding(verb, path, (address, calls, stats) => {
      this.refusePlantedHardLink(path, stats);
      if (changesOwner({ uid, gid }, stats)) calls.chown(address, uid ?? -1, gid ?? -1);
      if (mode !== undefined) calls.chmod(address, mode);
    });
  }

  /** Where the kernel lets users hard-link others' files, one may have been planted to be given away. */
  private refusePlantedHardLink(path: string, stats: Status): void {
    if (entryKindOf(stats) === 'directory' || stats.nlink < 2) return;
    const owner = this.disk.entry(parentOf(path))?.uid;
    if (!owner || owner === stats.uid) return;
    if (readFileSync('/proc/sys/fs/protected_hardlinks', 'latin1').trim() !== '0') return;
    throw new Failure(`will not change ${path}: it is a hard link to a file that its directory's owner does not own`, {
      hint: 'set fs.protected_hardlinks=1, so that users cannot make such links',
    });
  }
}

function close(file: OpenEntry | undefined): void {
  file?.calls.close(file.fd);
}

/** Returns the position after the last byte. */
export function copyInto(fd: number, reader: Reader, start: number, calls: SystemCalls = directCalls): number {
  let position = start;
  for (let chunk = reader.next(); chunk.length > 0; chunk = reader.next()) {
    calls.write(fd, chunk, position);
    position += chunk.length;
  }
  return position;
}

/** Grows the file first, so that a full disk is met while the old content is still whole. */
function reserve({ fd, stats: { size }, calls }: OpenFile, wanted: number): void {
  const padding = Buffer.alloc(64 * 1024, '\n');
  try {
    for (let at = size; at < wanted; at += padding.length) calls.write(fd, padding.subarray(0, wanted - at), at);
  } catch (error) {
    calls.ftruncate(fd, size);
    throw error;
  }
}
