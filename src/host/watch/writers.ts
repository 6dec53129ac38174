// Which files other processes have open for writing. Node does not pass on inotify's word that a writer has closed one.
import { readdirSync, readFileSync, readlinkSync, statSync } from 'node:fs';
import { bytesToText } from '../../common/bytes.ts';
import { append } from '../../common/collections.ts';

const WRITE_MODES = 0o3;

/** A file descriptor of some process. */
export interface OpenForWriting {
  pid: string;
  fd: string;
  /** As that process names the file. */
  path: string;
}

/** Undefined if the process has ended, or is not ours to look at. */
function attempt<T>(look: () => T): T | undefined {
  try {
    return look();
  } catch {
    return undefined;
  }
}

function pathOf(pid: string, fd: string): string | undefined {
  return attempt(() => bytesToText(readlinkSync(`/proc/${pid}/fd/${fd}`, 'buffer')));
}

export function isStillOpen({ pid, fd, path }: OpenForWriting): boolean {
  return pathOf(pid, fd) === path;
}

/** The files that are open for writing at the moment when this is made. Making it asks no filesystem but /proc. */
export class OpenFiles {
  /** By path, and by inode number for hard links and binds. Linux gives that number since 5.14. */
  private readonly open = new Map<string | number, OpenForWriting[]>();

  constructor({ includesOwn = false } = {}) {
    for (const pid of readdirSync('/proc')) {
      if (!/^\d+$/.test(pid) || (Number(pid) === process.pid && !includesOwn)) continue;
      for (const fd of attempt(() => readdirSync(`/proc/${pid}/fd`)) ?? []) this.add(pid, fd);
    }
  }

  get paths(): string[] {
    return [...this.open.keys()].filter((key) => typeof key === 'string');
  }

  /** `path` is a real one, and `file` is what it leads to. */
  writerOf(path: string, file: { device: number; inode: number }): OpenForWriting | undefined {
    const candidates = [path, file.inode].flatMap((key) => this.open.get(key) ?? []);
    return candidates.find(({ pid, fd }) => {
      const stats = attempt(() => statSync(`/proc/${pid}/fd/${fd}`));
      return stats?.dev === file.device && stats.ino === file.inode;
    });
  }

  private add(pid: string, fd: string): void {
    const path = pathOf(pid, fd);
    if (!path?.startsWith('/')) return;
    const info = attempt(() => readFileSync(`/proc/${pid}/fdinfo/${fd}`, 'latin1')) ?? '';
    const [, flags = '0'] = /^flags:\s*(\d+)/m.exec(info) ?? [];
    if ((Number.parseInt(flags, 8) & WRITE_MODES) === 0) return;
    const [, inode] = /^ino:\s*(\d+)/m.exec(info) ?? [];
    for (const key of inode ? [path, Number(inode)] : [path]) append(this.open, key, { pid, fd, path });
  }
}

/** The paths that are open for writing, of those that `matter`. */
export function openForWriting(matters: (path: string) => boolean, options?: { includesOwn: boolean }): Set<string> {
  return new Set(new OpenFiles(options).paths.filter(matters));
}
