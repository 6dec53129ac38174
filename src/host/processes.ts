import { readdirSync, readFileSync, statSync } from 'node:fs';

export interface Process {
  pid: number;
  uid: number;
  argv: string[];
}

/** Every process but this one and the kernel's own. */
export function listProcesses(): Process[] {
  return readdirSync('/proc').flatMap((name) => {
    if (!/^\d+$/.test(name) || Number(name) === process.pid) return [];
    try {
      const argv = readFileSync(`/proc/${name}/cmdline`, 'utf8').split('\0').filter(Boolean);
      return argv.length > 0 ? { pid: Number(name), uid: statSync(`/proc/${name}`).uid, argv } : [];
    } catch {
      // It ended meanwhile.
      return [];
    }
  });
}

/** From /proc/PID/stat. Throws if there is no such process. */
export function processStatus(pid: number | undefined): { isZombie: boolean; startTicks: string | undefined } {
  const status = readFileSync(`/proc/${pid}/stat`, 'latin1');
  // The program's name comes before these, in parentheses, and may hold anything.
  const fields = status.slice(status.lastIndexOf(')') + 2).split(' ');
  return { isZombie: fields[0] === 'Z', startTicks: fields[19] };
}
