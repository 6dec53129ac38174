import { resolve } from 'node:path';
import { lineageOf, parentOf } from '../common/paths.ts';
import { Failure } from '../common/problem.ts';
import { type Backup, Backups } from '../engine/backups.ts';
import type { Machine } from '../engine/converge.ts';
import { acquireLock } from '../engine/lock.ts';
import { isRoot } from '../host/environment.ts';
import { print, printable } from '../report/stdio.ts';
import { EXIT } from './exit-codes.ts';
import { type HostFlags, stateDirectoryFrom } from './flags.ts';
import { terminalReporter, warningsTo, withMachine } from './machine.ts';

interface RestoreFlags extends HostFlags {
  list?: boolean;
  version?: number;
  waitForLock?: number;
}

export async function restore(path: string | undefined, flags: RestoreFlags): Promise<number> {
  if (path === undefined && !flags.list)
    throw new Failure('name the file to restore', { hint: "'agent restore --list' shows what is kept" });
  const reporter = terminalReporter();
  const warn = warningsTo(reporter);
  const release = flags.list ? undefined : await acquireLock(stateDirectoryFrom(flags), flags.waitForLock ?? 0, warn);
  try {
    return await withMachine(flags, reporter, {}, async (machine) => {
      const backups = new Backups(machine.directory.path, machine.disk, machine.host.files);
      const versions = path === undefined ? backups.versions() : versionsOf(resolve(path), backups, machine);
      if (flags.list) return list(versions);
      const chosen = versions[(flags.version ?? 1) - 1];
      if (!chosen)
        throw new Failure(`there is no version ${flags.version} of ${path}; the oldest is ${versions.length}`);
      const obstacle = backups.keep(chosen.path);
      if (obstacle) warn(obstacle);
      await putBack(chosen, machine);
      print(printable(`Restored ${chosen.path} as it was on ${new Date(chosen.time).toISOString()}`));
      return EXIT.ok;
    });
  } finally {
    release?.();
  }
}

function versionsOf(path: string, backups: Backups, { host, directory }: Machine): Backup[] {
  for (const spell of [() => path, () => host.files.locate(path), () => host.files.resolve(path)]) {
    const versions = backups.versions(spell());
    if (versions.length > 0) return versions;
  }
  throw new Failure(`there is no backup of ${path} in ${directory.path}`, {
    hint: isRoot() ? undefined : "root's backups need root",
  });
}

function list(versions: Backup[]): number {
  const seen = new Map<string, number>();
  for (const { path, time, size, uid, gid, mode } of versions.toSorted((a, b) => a.path.localeCompare(b.path))) {
    seen.set(path, (seen.get(path) ?? 0) + 1);
    const columns = [
      seen.get(path),
      new Date(time).toISOString(),
      `${size} bytes`,
      `${uid}:${gid}`,
      mode.toString(8).padStart(4, '0'),
      path,
    ];
    print(printable(columns.join('  ')));
  }
  return EXIT.ok;
}

async function putBack({ path, parent, content, uid, gid, mode }: Backup, { host }: Machine): Promise<void> {
  const real = host.files.locate(path);
  for (const directory of lineageOf(parentOf(real)).reverse()) {
    if (!host.files.entry(directory)) await host.perform({ kind: 'mkdir', path: directory, ...parent });
  }
  await host.perform({ kind: 'write', path: real, content, uid, gid, mode });
}
