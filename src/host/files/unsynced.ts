// What a power cut could still take: renames, and the content of new files whose sync was put off.
import { readFileSync } from 'node:fs';
import { groupBy } from '../../common/collections.ts';
import { parentOf } from '../../common/paths.ts';
import { errorCode, Failure, reasonOf, unlessFailing } from '../../common/problem.ts';
import { isSecretByNature } from '../../common/secret-by-nature.ts';
import type { Action, WriteFile } from '../actions.ts';
import { querySync } from '../commands/query.ts';
import { searchPath } from '../own-process.ts';
import type { AtomicWriter } from './atomic-writer.ts';
import { withReader } from './content.ts';
import type { Disk } from './disk.ts';

/** Fewer files are synced one by one as quickly as a process starts. */
const MANY = 32;
/** The sync of one file takes at least as long as writing this much. */
const KIB_A_SYNC = 256;
/** The filesystems on which `syncfs` is known to do all that `fsync` would. */
const SYNCS_WHOLE = /^(ext[234]|xfs|btrfs|tmpfs|overlay)$/;
/** A host that starts with a torn file there may let nobody in, and never get to its next run. */
const VITAL = /^\/(etc|boot|(usr\/(local\/)?)?(s?bin|lib\w*))\/|\/\.ssh\//;
/** Keys are told by their content, since sshd may be set to look for them anywhere. */
const SSH_KEY = /\b(ssh|ecdsa)-[\w@.-]{1,60}[ \t]+AAAA/;
const KEY_WITHIN = 16 * 1024;
const OWNER_READS = 0o400;

function unwrittenKib(): number {
  const memory = unlessFailing(() => readFileSync('/proc/meminfo', 'latin1')) ?? '';
  return Number(/^Dirty:\s*(\d+)/m.exec(memory)?.[1] ?? Infinity);
}

/** Anything else may remove a new file's source, or have something rely on that file, as a new setting in /etc may. */
export function onlyAdds(action: Action): boolean {
  if (action.kind === 'write' && action.validate) return false;
  if (action.kind === 'write' || action.kind === 'link') return action.basis === null && !VITAL.test(action.path);
  return action.kind === 'mkdir' || action.kind === 'attributes';
}

export class Unsynced {
  /** No sync is put off unless this agrees, which it does once the next run would know of that mount point. */
  announce: ((point: string, path: string) => boolean) | undefined;
  private readonly directories = new Set<string>();
  private readonly files: { path: string; inode: number }[] = [];
  private candidates = 0;
  private failure: Failure | undefined;

  constructor(
    private readonly disk: Disk,
    private readonly atomic: AtomicWriter,
  ) {}

  /** Whether a file that is about to be created may go in place without a sync. */
  mayPutOff(action: WriteFile): boolean {
    const { path, isCompared, access, as, mode = OWNER_READS } = action;
    if (!isCompared || !onlyAdds(action) || access || as || !(mode & OWNER_READS)) return false;
    const point = ++this.candidates > MANY && !this.failure ? this.pointToSync(path) : undefined;
    if (point === undefined || !this.announce?.(point, path)) return false;
    const start = withReader(this.disk, action.content, (reader) => reader.next().toString('latin1', 0, KEY_WITHIN));
    return !SSH_KEY.test(start) && !isSecretByNature(path, start);
  }

  addFile(path: string, inode: number): void {
    this.files.push({ path, inode });
  }

  addName(path: string): void {
    this.directories.add(parentOf(path));
  }

  /** Syncs the files that were put off. Once one of them has been lost, every call returns that failure. */
  syncFiles(): Failure | undefined {
    if (this.files.length === 0) return this.failure;
    for (const [point, files] of groupBy(this.files.splice(0), ({ path }) => this.pointToSync(parentOf(path)))) {
      // A whole filesystem's sync also waits for what other programs have written.
      const isWorthIt = files.length >= MANY && unwrittenKib() < files.length * KIB_A_SYNC;
      if (point && isWorthIt && this.syncFilesystem(point))
        for (const { path } of files) this.directories.delete(parentOf(path));
      else for (const { path, inode } of files) this.syncFile(path, inode);
    }
    return this.failure;
  }

  /** Makes the renames so far survive a power cut. Once a directory, not once a file. */
  syncDirectories(): void {
    for (const directory of this.directories) {
      try {
        this.atomic.syncDirectory(directory);
      } catch {
        // Some filesystems cannot sync a directory. Either the old or the new file is still there, whole.
      }
    }
    this.directories.clear();
  }

  canSyncWhole(point: string): boolean {
    return this.pointToSync(point) === point;
  }

  /** Node has no `syncfs`. Tells whether it succeeded. */
  syncFilesystem(point: string): boolean {
    if (!this.canSyncWhole(point)) return false;
    // No deadline covers the search for a program.
    const sync = searchPath().some((directory) => this.disk.mounts.mayHang(directory)) ? '/bin/sync' : 'sync';
    return unlessFailing(() => querySync([sync, '--file-system', point]))?.status === 0;
  }

  private pointToSync(path: string): string | undefined {
    const { mounts } = this.disk;
    const mount = mounts.holding(path);
    return mount && SYNCS_WHOLE.test(mount.type) && !mounts.mayHang(path) ? mount.target : undefined;
  }

  private syncFile(path: string, inode: number): void {
    const { disk } = this;
    const isOurs = (): boolean => unlessFailing(() => disk.entry(path))?.inode === inode;
    try {
      const { fd, calls } = disk.open(path);
      try {
        calls.fsync(fd);
      } finally {
        calls.close(fd);
      }
    } catch (error) {
      if (!isOurs()) return;
      // The kernel may go on showing content that the disk lacks, and the next run would take the file to be right.
      this.atomic.discard(path);
      this.failure ??= new Failure(`the new file ${path} could not be written to the disk: ${reasonOf(error)}`, {
        code: errorCode(error),
        hint: 'nothing is replaced, removed or run after that; see to the disk, and run again',
      });
    }
  }
}
