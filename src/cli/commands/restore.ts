import { resolve } from 'node:path';
import { Failure } from '../../common/problem.ts';
import { withEnvironment } from '../../engine/environment.ts';
import { prepareElsewhere, putBack, versionsOf } from '../../features/undo/restore.ts';
import { EXIT } from '../../report/exit-codes.ts';
import { print, printable } from '../../report/stdio.ts';
import { terminalReporter } from '../../report/terminal.ts';
import { type Backup, Backups } from '../../store/backups.ts';
import { acquireLock, lockDirectories } from '../../store/lock.ts';
import { environmentFrom, type HostFlags } from '../flags.ts';

interface RestoreFlags extends HostFlags {
  list?: boolean;
  backup?: boolean;
  version?: number;
  to?: string;
  waitForLock?: number;
}

export async function restoreCommand(path: string | undefined, flags: RestoreFlags): Promise<number> {
  if (path === undefined && !flags.list)
    throw new Failure('name the file to restore', { hint: "'agent restore --list' shows what is kept" });
  const reporter = terminalReporter();
  const { warn } = reporter;
  const options = { ...environmentFrom(flags), writable: !flags.list };
  const request = { waitSeconds: flags.waitForLock ?? 0, warn };
  const release = flags.list ? undefined : await acquireLock(lockDirectories(options.stateDirectory), request);
  try {
    return await withEnvironment(options, reporter, async (environment) => {
      const backups = new Backups(environment.directory.path, environment.disk, environment.host);
      const versions = path === undefined ? backups.versions() : versionsOf(resolve(path), backups, environment);
      if (flags.list) return listVersions(versions);
      const chosen = versions[(flags.version ?? 1) - 1];
      if (!chosen)
        throw new Failure(`there is no version ${flags.version} of ${path}; the oldest is ${versions.length}`);
      const to = flags.to === undefined ? undefined : resolve(flags.to);
      if (to) prepareElsewhere(chosen.path, to, environment);
      const backup = to ? { ...chosen, path: to, ancestors: [], mount: undefined } : chosen;
      await putBack(backup, backups, environment, warn, flags.backup !== false);
      const when = new Date(chosen.time).toISOString();
      print(printable(`Restored ${chosen.shownAs ?? chosen.path} as it was on ${when}${to ? `, to ${to}` : ''}`));
      return EXIT.ok;
    });
  } finally {
    release?.();
  }
}

function listVersions(versions: Backup[]): number {
  const seen = new Map<string, number>();
  for (const { path, shownAs, time, size, uid, gid, mode } of versions.toSorted((a, b) =>
    a.path.localeCompare(b.path),
  )) {
    seen.set(path, (seen.get(path) ?? 0) + 1);
    const columns = [
      seen.get(path),
      new Date(time).toISOString(),
      `${size} bytes`,
      `${uid}:${gid}`,
      mode.toString(8).padStart(4, '0'),
      shownAs ?? path,
    ];
    print(printable(columns.join('  ')));
  }
  return EXIT.ok;
}
