// Which files other processes have open for writing. Node does not pass on inotify's word that a writer has closed one.
import { constants, lstatSync, readdirSync, readFileSync, readlinkSync, statSync } from 'node:fs';
import { bytesToText } from '../../common/bytes.ts';
import { elapsed } from '../../common/clock.ts';
import { append } from '../../common/collections.ts';

/** The kernel stamps files from a clock that moves in ticks. */
const FILE_CLOCK_LAG_MS = 20;
/** The shared scan serves for this many times as long as it took to make. */
const SCAN_LASTS = 20;

interface Inode {
  device: number;
  inode: number;
}

/** A file descriptor of some process. */
export interface OpenForWriting {
  pid: string;
  fd: string;
  /** As that process names the file. */
  path: string;
}

/** Undefined if the process has ended, or is not ours to look at. */
function unlessGone<T>(look: () => T): T | undefined {
  try {
    return look();
  } catch {
    return undefined;
  }
}

function pathOfDescriptor(pid: string, fd: string): string | undefined {
  return unlessGone(() => bytesToText(readlinkSync(`/proc/${pid}/fd/${fd}`, 'buffer')));
}

export function isStillOpen({ pid, fd, path }: OpenForWriting): boolean {
  return pathOfDescriptor(pid, fd) === path;
}

/** The files that are open for writing at the moment when this is made. Making it asks no filesystem but /proc. */
export class OpenFiles {
  /** By path, and by inode number for hard links and binds. Linux gives that number since 5.14. */
  private readonly open = new Map<string | number, OpenForWriting[]>();

  constructor() {
    for (const pid of readdirSync('/proc')) {
      if (!/^\d+$/.test(pid)) continue;
      for (const fd of unlessGone(() => readdirSync(`/proc/${pid}/fd`)) ?? []) this.add(pid, fd);
    }
  }

  get paths(): string[] {
    return [...this.open.keys()].filter((key) => typeof key === 'string');
  }

  /** `path` is a real one, and `file` is what it leads to. */
  writerOf(path: string, file: Inode, { includesOwn = false } = {}): OpenForWriting | undefined {
    const candidates = [path, file.inode].flatMap((key) => this.open.get(key) ?? []);
    return candidates.find(({ pid, fd }) => {
      if (Number(pid) === process.pid && !includesOwn) return false;
      const stats = unlessGone(() => statSync(`/proc/${pid}/fd/${fd}`));
      return stats?.dev === file.device && stats.ino === file.inode;
    });
  }

  private add(pid: string, fd: string): void {
    // The link's own mode says how the file was opened, at a fraction of the cost of fdinfo.
    if (!((unlessGone(() => lstatSync(`/proc/${pid}/fd/${fd}`))?.mode ?? 0) & constants.S_IWUSR)) return;
    const path = pathOfDescriptor(pid, fd);
    if (!path?.startsWith('/')) return;
    const info = unlessGone(() => readFileSync(`/proc/${pid}/fdinfo/${fd}`, 'latin1')) ?? '';
    const [, inode] = /^ino:\s*(\d+)/m.exec(info) ?? [];
    for (const key of inode ? [path, Number(inode)] : [path]) append(this.open, key, { pid, fd, path });
  }
}

/** `ownWrites` has the time at which this process last wrote each path. */
let shared: { open: OpenFiles; at: number; until: number; ownWrites: Map<string, number> } | undefined;

/** Asks the scan that a run shares, since one is slow on a busy host. A file that another has written since renews it. */
export function findWriter(
  path: string,
  file: Inode & { modifiedAt: number },
  options?: { includesOwn: boolean },
): OpenForWriting | undefined {
  const [at, started] = [Date.now(), elapsed()];
  const knownUntil = shared?.ownWrites.get(path) ?? (shared?.at ?? 0) - FILE_CLOCK_LAG_MS;
  const hasChanged = file.modifiedAt > knownUntil && file.modifiedAt <= at + FILE_CLOCK_LAG_MS;
  if (!shared || hasChanged || started > shared.until) {
    const open = new OpenFiles();
    shared = { open, at, until: elapsed() + (elapsed() - started) * SCAN_LASTS, ownWrites: new Map() };
  }
  return shared.open.writerOf(path, file, options);
}

export function noteOwnWrite(path: string): void {
  // A file's time has fractions of a millisecond.
  shared?.ownWrites.set(path, Date.now() + 1);
}

export function forgetWriters(): void {
  shared = undefined;
}
