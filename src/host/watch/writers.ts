import { readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { bytesToText } from '../../common/bytes.ts';

const WRITE_MODES = 0o3;

/** Empty if the process has ended, or is not ours to look at. */
function attempt<T>(look: () => T[]): T[] {
  try {
    return look();
  } catch {
    return [];
  }
}

/** The real paths that some other process has open for writing, of those that `matter`. No filesystem is asked. */
export function openForWriting(matters: (path: string) => boolean, { includesOwn = false } = {}): Set<string> {
  const pids = readdirSync('/proc').filter(
    (name) => /^\d+$/.test(name) && (includesOwn || Number(name) !== process.pid),
  );
  const writtenBy = (pid: string, fd: string): string[] => {
    const path = bytesToText(readlinkSync(`/proc/${pid}/fd/${fd}`, 'buffer'));
    if (!matters(path)) return [];
    const [, flags = '0'] = /^flags:\s*(\d+)/m.exec(readFileSync(`/proc/${pid}/fdinfo/${fd}`, 'latin1')) ?? [];
    return Number.parseInt(flags, 8) & WRITE_MODES ? [path] : [];
  };
  return new Set(
    pids.flatMap((pid) =>
      attempt(() => readdirSync(`/proc/${pid}/fd`).flatMap((fd) => attempt(() => writtenBy(pid, fd)))),
    ),
  );
}
