// A running sshd goes by the config that it read when it was last started or reloaded.
import {
  awaited,
  oncePerStamp,
  type PlanContext,
  parentOf,
  type SyncPlan,
  unlessFailing,
} from '../../../../src/sdk/index.ts';
import { expectedConfig } from '../declared/expected-config.ts';
import { keysIntendedFor } from '../declared/intended.ts';
import { runningStarts } from '../sshd/daemons.ts';
import { type KeyFile, sshdPaths } from '../sshd/key-file.ts';
import { sshdConfigs } from '../sshd/settings.ts';

/** sshd removes this when it is told to reload, and writes it again once it has. */
const PID_FILE = '/run/sshd.pid';
const LONGEST_RELOAD_MS = 3000;
const POLL_MS = 50;

const timeOf = (path: string, { host: { files } }: PlanContext): number | undefined =>
  files.entry(files.resolve(path))?.modifiedAt;

/** A part of the config that has changed since sshd read it. A directory tells of a drop-in that has been removed. */
function unloadedConfig(context: PlanContext): string | undefined {
  const loadedAt = timeOf(PID_FILE, context) ?? Infinity;
  const directories = expectedConfig(context)
    .includes.filter((pattern) => pattern.includes('*'))
    .map(parentOf);
  return [...sshdConfigs(context).flatMap(({ files }) => files), ...directories].find(
    (path) => (timeOf(path, context) ?? 0) > loadedAt,
  );
}

/** A reload is only a signal, which takes a moment. All accounts share one wait. */
async function awaitReload(context: PlanContext): Promise<void> {
  const { catalog, host } = context;
  const stamp = String(host.commandCount);
  const deadline = oncePerStamp(catalog, 'end of reload', stamp, () => performance.now() + LONGEST_RELOAD_MS);
  const isLoaded = (): boolean => timeOf(PID_FILE, context) !== undefined && !unloadedConfig(context);
  while (!isLoaded() && performance.now() < deadline) await host.pause(POLL_MS);
}

/** Whether sshd may still need a file that its new config does not name. If so, that is reported as not done. */
export function* isStillNeeded({ account, path, real }: KeyFile, context: PlanContext): SyncPlan<boolean> {
  const { catalog, host } = context;
  // A config that cannot be understood is for the keys to report.
  const named = unlessFailing(() => sshdPaths(account, context));
  if (!named || named.some((each) => each === path || unlessFailing(() => host.files.resolve(each)) === real))
    return false;
  // An account with no declared key is meant to be shut out, but not while the keys that replace its own have failed.
  const isShutOut = keysIntendedFor(account, context).length === 0 && !context.overtaken();
  if (isShutOut || runningStarts(context).length === 0) return false;

  const reloads = [...catalog.all('Service'), ...catalog.all('Exec')]
    .filter(({ name, params }) => `${name} ${JSON.stringify(params)}`.includes('ssh'))
    .map(context.refreshOf);
  if (reloads.includes('simulated')) return false;
  if (reloads.includes('made')) yield* awaited(() => awaitReload(context));
  const config = unloadedConfig(context);
  if (config)
    context.notDone(
      `${path} is not purged, because sshd has not been reloaded since ${config} changed, and may need it to let ${account.name} in`,
      'reload sshd; in the catalog, have its config notify its service, and the purge require that',
    );
  return config !== undefined;
}
