import { statSync } from 'node:fs';
import { readSource } from '../../catalog/source.ts';
import { readVariableFile } from '../../catalog/written/variables.ts';
import { repositoryNames } from '../../common/checkouts.ts';
import { reasonOf } from '../../common/problem.ts';
import { refuseToOverwrite } from '../../engine/run.ts';
import { fromPuppetConf } from '../../features/manifest/run.ts';
import { RubyDelegate } from '../../features/ruby/delegate.ts';
import type { Followed } from '../../features/watch/followed-catalog.ts';
import { Watcher } from '../../features/watch/index.ts';
import { EXIT } from '../../report/exit-codes.ts';
import { catalogOptionsFrom } from '../flags.ts';
import { manifestsFrom } from '../manifest-flags.ts';
import { configuredBeforeCheckout, flagsInCheckout, type RepoFlags, repositoryFrom } from '../repo-flags.ts';
import { outputFor, runOptionsFrom } from '../run-flags.ts';

/** What comes through a pipe can be read only once. */
function isPipe(file: string): boolean {
  try {
    const stats = statSync(file === '-' ? '/dev/stdin' : file);
    return file === '-' || !(stats.isFile() || stats.isDirectory());
  } catch {
    return file === '-';
  }
}

export async function watch(file: string, flags: RepoFlags & { interval: number }): Promise<number> {
  const options = runOptionsFrom(flags);
  refuseToOverwrite(file, options.reportFiles ?? {});
  const [finish, stop] = [new AbortController(), new AbortController()];
  const repository = repositoryFrom(file, flags);
  const manifests = repository ? undefined : manifestsFrom(file, flags, stop.signal);
  const catalogAt: Followed['catalogAt'] = (path, top) => {
    const own = flagsInCheckout(flags, top);
    const settings = { ...catalogOptions.settings, modulepath: own.modulepath };
    const input = manifestsFrom(path, own, stop.signal) ?? path;
    return { input, options: { ...catalogOptions, settings, ruby: RubyDelegate.from(own) } };
  };
  const catalog = repository ? { repository, catalogAt } : (manifests ?? (isPipe(file) ? readSource(file) : file));
  const variableFiles = flags.vars?.map((each) => (isPipe(each) ? readVariableFile(each) : each));
  const catalogOptions = { ...(await catalogOptionsFrom(flags)), variableFiles };
  const announcements = outputFor({ ...flags, quiet: false });
  announcements.flush?.();
  const watcher = new Watcher({
    ...options,
    configure: repository
      ? () => configuredBeforeCheckout(repository, options, flags, stop.signal)
      : manifests && (() => fromPuppetConf(options, flags, manifests)),
    shortenPaths: repository && repositoryNames(repository.home),
    // A log on a full disk is no fault of one repair. The watcher's exit code tells of it.
    lostOutput: undefined,
    catalog,
    catalogOptions,
    intervalSeconds: flags.interval,
    finish: finish.signal,
    stop: stop.signal,
    output: () => outputFor(flags),
    announce: (event) => announcements.write(event),
  });
  process.on('SIGHUP', () => watcher.reload());
  // The first signal lets the step finish, and a second ends its command.
  for (const signal of ['SIGTERM', 'SIGINT'])
    process.on(signal, () => (finish.signal.aborted ? stop : finish).abort(signal));
  let hasCrashed = false;
  process.removeAllListeners('uncaughtException').on('uncaughtException', (error) => {
    hasCrashed = true;
    const message = `an error outside any resource: ${reasonOf(error)}`;
    announcements.write({ kind: 'problem', severity: 'error', message });
    for (const controller of [finish, stop]) controller.abort(message);
  });
  const exitCode = await watcher.watch().finally(() => repository?.close());
  return hasCrashed ? EXIT.failed : exitCode;
}
