// Putting a backup back, through the same applier as any other change.

import { isBeneath, parentOf, selfAndAncestors } from '../../common/paths.ts';
import { Failure } from '../../common/problem.ts';
import { Applier, type RequiredMount } from '../../engine/applier.ts';
import type { RunEnvironment } from '../../engine/environment.ts';
import type { Action } from '../../host/actions.ts';
import type { Host } from '../../host/host.ts';
import { listedMountPoints } from '../../host/mounts/listed.ts';
import { isRoot } from '../../host/own-process.ts';
import type { Backup, Backups } from '../../store/backups.ts';
import { SecretFiles } from '../../store/secret-files.ts';
import { StagingRecord } from '../../store/staging-record.ts';

const ELSEWHERE = "'--to FILE' puts the copy somewhere else";

const PRIVATE = { mode: 0o700 };

export function versionsOf(path: string, backups: Backups, { host, directory }: RunEnvironment): Backup[] {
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

export function prepareElsewhere(original: string, to: string, { host: { files }, directory }: RunEnvironment): void {
  const path = files.locate(to);
  if ((files.entry(path)?.kind ?? 'file') !== 'file')
    throw new Failure(`${to} is not a regular file, so it is not replaced`);
  const secretFiles = new SecretFiles(directory);
  secretFiles.markCopy(original, path, false);
  secretFiles.save();
}

export async function putBack(
  backup: Backup,
  backups: Backups,
  { host, directory, stop }: RunEnvironment,
  warn: (message: string) => void,
  keepsCopies: boolean,
): Promise<void> {
  const { content, uid, gid, mode, ancestors, original } = backup;
  const path = host.files.locate(backup.path);
  const write: Action = { kind: 'write', path, content, uid, gid, mode, original };
  const staging = new StagingRecord(directory);
  const applier = new Applier(backups, staging, stop, { keepsCopies, requiresRecords: keepsCopies });
  try {
    applier.guard(write, requiredMounts(backup, path, host), host);
  } catch (error) {
    throw error instanceof Failure ? new Failure(error.message, { hint: `mount it first; or ${ELSEWHERE}` }) : error;
  }
  if (host.files.entry(path)?.kind === 'directory')
    throw new Failure(`${path} is a directory now`, { hint: `move it away first; or ${ELSEWHERE}` });
  const missing = selfAndAncestors(parentOf(path)).filter((each) => !host.files.entry(each));
  // The recorded owners and modes are those of the directories on the old path.
  const known = path === backup.path ? ancestors : [];
  const directories = missing.map((each, index): Action => {
    const original = known[index] && backups.versions(`${each}/`)[0]?.original;
    return { kind: 'mkdir', path: each, ...(known[index] ?? PRIVATE), original };
  });
  staging.clear(host.writer);
  try {
    for (const action of [...directories.reverse(), write]) await applier.perform(action, host, warn);
    const bare = listedMountPoints(host).find((point) => isBeneath(path, point) && !host.mounts.at(point));
    if (bare) warn(`fstab lists ${bare}, which is not mounted; once it is, it will hide ${path}`);
    for (const each of missing.slice(known.length))
      warn(`no owner and mode are recorded for the directory ${each}, so it has been made private`);
  } finally {
    staging.close();
  }
}

/** Where a copy does not say which filesystem it came from, or its path now leads elsewhere, fstab does. */
function requiredMounts({ mount, path: original }: Backup, path: string, host: Host): RequiredMount[] {
  const recorded = mount === undefined ? [] : [{ path: mount, source: 'the copy was taken from there' }];
  if (recorded.length > 0 && path === original) return recorded;
  return [...recorded, ...listedMountPoints(host).map((point) => ({ path: point, source: 'see /etc/fstab' }))];
}
