import { readdirSync, readFileSync, readlinkSync, statSync } from 'node:fs';
import { elapsed, sleepSync } from '../../common/clock.ts';
import { unique } from '../../common/collections.ts';

const DYING_MS = 250;

export interface Process {
  pid: number;
  uid: number;
  argv: string[];
  /** What it really runs, whatever `argv` says. Undefined in a container or a chroot, or if we may not look. */
  program(): string | undefined;
}

function programOf(pid: number): string | undefined {
  try {
    const [own, its] = [statSync('/'), statSync(`/proc/${pid}/root`)];
    if (own.dev !== its.dev || own.ino !== its.ino) return undefined;
    return readlinkSync(`/proc/${pid}/exe`).replace(/ \(deleted\)$/, '');
  } catch {
    return undefined;
  }
}

export function listProcesses(): Process[] {
  return readdirSync('/proc').flatMap((name) => {
    if (!/^\d+$/.test(name) || Number(name) === process.pid) return [];
    try {
      const argv = readFileSync(`/proc/${name}/cmdline`, 'utf8').split('\0').filter(Boolean);
      const pid = Number(name);
      return argv.length > 0 ? { pid, uid: statSync(`/proc/${name}`).uid, argv, program: () => programOf(pid) } : [];
    } catch {
      // The process ended meanwhile.
      return [];
    }
  });
}

/** From /proc/PID/stat. Throws if there is no such process. */
export function processStatus(pid: number | undefined): {
  isZombie: boolean;
  parent: number;
  group: number;
  startTicks: string | undefined;
} {
  const status = readFileSync(`/proc/${pid}/stat`, 'latin1');
  // The program's name comes before these, in parentheses, and may hold anything.
  const fields = status.slice(status.lastIndexOf(')') + 2).split(' ');
  return { isZombie: fields[0] === 'Z', parent: Number(fields[1]), group: Number(fields[2]), startTicks: fields[19] };
}

export function hasDied(pid: number | undefined): boolean {
  try {
    return processStatus(pid).isZombie;
  } catch {
    return true;
  }
}

/** Zombies do not count, since in a container nothing may ever reap them. */
export function isGroupAlive(group: number): boolean {
  return readdirSync('/proc').some((name) => {
    try {
      const status = /^\d+$/.test(name) ? processStatus(Number(name)) : undefined;
      return status?.group === group && !status.isZombie;
    } catch {
      // The process ended meanwhile.
      return false;
    }
  });
}

/** The process groups of a group's leader and of its descendants. A daemon is no longer among those. */
export function groupsBeneath(ancestor: number): number[] {
  const all = listProcesses().flatMap(({ pid }) => {
    try {
      return { pid, ...processStatus(pid) };
    } catch {
      // The process ended meanwhile.
      return [];
    }
  });
  const family = new Map([[ancestor, ancestor]]);
  for (const member of family.keys())
    for (const { pid, parent, group } of all) if (parent === member) family.set(pid, group);
  return unique(family.values());
}

/** For a child that has been killed. One that is stuck in the kernel may never die, so this waits only briefly. */
export function awaitDeath(pid: number | undefined): void {
  const deadline = elapsed() + DYING_MS;
  while (!hasDied(pid) && elapsed() < deadline) sleepSync(2);
}
