import { resolve } from 'node:path';
import { listedMountPoints } from '../../providers/mount/listing.ts';
import { isBeneath, lineageOf, parentOf } from '../common/paths.ts';
import { Failure } from '../common/problem.ts';
import { type Backup, Backups } from '../engine/backups.ts';
import type { Machine } from '../engine/converge.ts';
import { Leftovers } from '../engine/leftovers.ts';
import { acquireLock } from '../engine/lock.ts';
import { Performer, type RequiredMount } from '../engine/performer.ts';
import { SecretFiles } from '../engine/secret-files.ts';
import type { Action } from '../host/actions.ts';
import { isRoot } from '../host/environment.ts';
import type { Host } from '../host/host.ts';
import { print, printable } from '../report/stdio.ts';
import { EXIT } from './exit-codes.ts';
import { type HostFlags, stateDirectoryFrom } from './flags.ts';
import { terminalReporter, warningsTo, withMachine } from './machine.ts';

const ELSEWHERE = "'--to FILE' puts the copy somewhere else";
const PRIVATE = { mode: 0o700 };

interface RestoreFlags extends HostFlags {
  list?: boolean;
  version?: number;
  to?: string;
  waitForLock?: number;
}

export async function restore(path: string | undefined, flags: RestoreFlags): Promise<number> {
  if (path === undefined && !flags.list)
    throw new Failure('name the file to restore', { hint: "'agent restore --list' shows what is kept" });
  const reporter = terminalReporter();
  const warn = warningsTo(reporter);
  const release = flags.list ? undefined : await acquireLock(stateDirectoryFrom(flags), flags.waitForLock ?? 0, warn);
  try {
    return await withMachine(flags, reporter, { writable: !flags.list }, async (machine) => {
      const backups = new Backups(machine.directory.path, machine.disk, machine.host.files);
      const versions = path === undefined ? backups.versions() : versionsOf(resolve(path), backups, machine);
      if (flags.list) return list(versions);
      const chosen = versions[(flags.version ?? 1) - 1];
      if (!chosen)
        throw new Failure(`there is no version ${flags.version} of ${path}; the oldest is ${versions.length}`);
      const to = flags.to === undefined ? undefined : resolve(flags.to);
      if (to) prepareElsewhere(chosen.path, to, machine);
      await putBack(to ? { ...chosen, path: to, ancestors: [], mount: undefined } : chosen, backups, machine, warn);
      const when = new Date(chosen.time).toISOString();
      print(printable(`Restored ${chosen.path} as it was on ${when}${to ? `, to ${to}` : ''}`));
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
  const hasFilesBeneath = backups.versions().some((each) => isBeneath(each.path, path));
  const beneath = hasFilesBeneath ? "files beneath it are kept, one by one; 'restore --list' shows them" : undefined;
  throw new Failure(`there is no backup of ${path} in ${directory.path}`, {
    hint: isRoot() ? beneath : "root's backups need root",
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

function prepareElsewhere(original: string, to: string, { host: { files }, directory }: Machine): void {
  const path = files.locate(to);
  if ((files.entry(path)?.kind ?? 'file') !== 'file')
    throw new Failure(`${to} is not a regular file, so it is not replaced`);
  const secretFiles = new SecretFiles(directory);
  secretFiles.markCopy(original, path, false);
  secretFiles.save();
}

async function putBack(
  backup: Backup,
  backups: Backups,
  { host, directory, stop }: Machine,
  warn: (message: string) => void,
): Promise<void> {
  const { content, uid, gid, mode, ancestors } = backup;
  const path = host.files.locate(backup.path);
  const write: Action = { kind: 'write', path, content, uid, gid, mode };
  const leftovers = new Leftovers(directory);
  const performer = new Performer(backups, leftovers, stop);
  try {
    performer.guard(write, requiredMounts(backup, path, host), host);
  } catch (error) {
    throw error instanceof Failure ? new Failure(error.message, { hint: `mount it first; or ${ELSEWHERE}` }) : error;
  }
  if (host.files.entry(path)?.kind === 'directory')
    throw new Failure(`${path} is a directory now`, { hint: `move it away first; or ${ELSEWHERE}` });
  const missing = lineageOf(parentOf(path)).filter((each) => !host.files.entry(each));
  // The recorded owners and modes are those of the directories on the old path.
  const known = path === backup.path ? ancestors : [];
  const directories = missing.map(
    (each, index): Action => ({ kind: 'mkdir', path: each, ...(known[index] ?? PRIVATE) }),
  );
  leftovers.clear(host.writer);
  try {
    for (const action of [...directories.reverse(), write]) await performer.perform(action, host, warn);
    const bare = listedMountPoints(host).find((point) => isBeneath(path, point) && !host.mounts.at(point));
    if (bare) warn(`fstab lists ${bare}, which is not mounted; once it is, it will hide ${path}`);
    for (const each of missing.slice(known.length))
      warn(`no owner and mode are recorded for the directory ${each}, so it has been made private`);
  } finally {
    leftovers.close();
  }
}

/** Where a copy does not say which filesystem it came from, or its path now leads elsewhere, fstab does. */
function requiredMounts({ mount, path: original }: Backup, path: string, host: Host): RequiredMount[] {
  const recorded = mount === undefined ? [] : [{ path: mount, source: 'the copy was taken from there' }];
  if (recorded.length > 0 && path === original) return recorded;
  return [...recorded, ...listedMountPoints(host).map((point) => ({ path: point, source: 'see /etc/fstab' }))];
}
