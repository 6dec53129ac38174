// A running sshd goes by the config that it read when it was last started or reloaded.
import { resolve } from 'node:path';
import {
  awaited,
  oncePerStamp,
  type PlanContext,
  parentOf,
  type SyncPlan,
  unlessFailing,
} from '../../../../src/sdk/index.ts';
import { expectedConfig } from '../declared/expected-config.ts';
import { fileOf } from '../sshd/config.ts';
import { runningStarts } from '../sshd/daemons.ts';
import { sshdPaths, tryKeyFile } from '../sshd/key-file.ts';
import { sshdConfigs } from '../sshd/settings.ts';
import type { Removal } from './edits.ts';

const USUAL_PID_FILE = '/run/sshd.pid';
const LONGEST_RELOAD_MS = 3000;
const POLL_MS = 50;

const timeOf = (path: string, { host: { files } }: PlanContext): number | undefined =>
  files.entry(files.resolve(path))?.modifiedAt;

/** When the slowest sshd read its config. Each removes its pid file when told to reload, and writes it again once it has. */
function loadedAt(context: PlanContext): number {
  const named = sshdConfigs(context).map(({ settings }) => settings.get('PidFile')?.[0]?.words[0] ?? USUAL_PID_FILE);
  // A new PidFile is not written before the reload.
  const timeFor = (file: string): number =>
    timeOf(resolve('/', file), context) ?? timeOf(USUAL_PID_FILE, context) ?? Infinity;
  return Math.min(...named.map(timeFor));
}

const isUnloaded = (path: string, context: PlanContext): boolean => (timeOf(path, context) ?? 0) > loadedAt(context);

/** A part of the config that has changed since sshd read it. A directory tells of a drop-in that has been removed. */
function unloadedConfig(context: PlanContext): string | undefined {
  const directories = expectedConfig(context)
    .includes.filter((pattern) => pattern.includes('*'))
    .map(parentOf);
  return [...sshdConfigs(context).flatMap(({ files }) => files), ...directories].find((path) =>
    isUnloaded(path, context),
  );
}

/** A reload is only a signal, which takes a moment. All accounts share one wait. */
async function awaitReload(context: PlanContext): Promise<void> {
  const { catalog, host } = context;
  const stamp = String(host.commandCount);
  const deadline = oncePerStamp(catalog, 'end of reload', stamp, () => performance.now() + LONGEST_RELOAD_MS);
  const isLoaded = (): boolean => loadedAt(context) < Infinity && !unloadedConfig(context);
  while (!isLoaded() && performance.now() < deadline) await host.pause(POLL_MS);
}

/** The lines that may be the account's way in until sshd reads the files that its config now names. */
function linesAwaitingReload({ file, lines }: Removal, named: string[], context: PlanContext): Removal['lines'] {
  const successors = named.flatMap((path) => [...(tryKeyFile(path, file.account, context.host)?.byId.keys() ?? [])]);
  const moved = lines.filter(({ key }) => key && successors.includes(key.id));
  if (moved.length > 0 || file.lines.some((line) => line.key && !lines.includes(line))) return moved;
  // Other keys take their place, perhaps another account's that have failed. Only a sure sign of a move keeps them.
  const isReplaced = successors.length > 0 || context.overtaken() !== undefined;
  const isMove = sshdConfigs(context)
    .flatMap(({ settings }) => settings.get('AuthorizedKeysFile') ?? [])
    .some((setting) => isUnloaded(fileOf(setting), context));
  return isReplaced && isMove ? lines : [];
}

/** Leaves out of a purge's removal what sshd may need until it is reloaded, and reports that as not done. */
export function* withoutStillNeeded(removal: Removal, context: PlanContext): SyncPlan<Removal> {
  const { catalog, host } = context;
  const { account, path, real } = removal.file;
  // A config that cannot be understood is for the keys to report.
  const named = unlessFailing(() => sshdPaths(account, context));
  const isNamed = named?.some((each) => each === path || unlessFailing(() => host.files.resolve(each)) === real);
  if (!named || isNamed || runningStarts(context).length === 0) return removal;

  const reloads = [...catalog.all('Service'), ...catalog.all('Exec')]
    .filter(({ name, params }) => `${name} ${JSON.stringify(params)}`.includes('ssh'))
    .map(context.refreshOf);
  if (reloads.includes('simulated')) return removal;
  if (reloads.includes('made')) yield* awaited(() => awaitReload(context));
  const config = unloadedConfig(context);
  const needed = config ? linesAwaitingReload(removal, named, context) : [];
  if (needed.length > 0)
    context.notDone(
      `${path} keeps ${needed.length} key(s), because sshd has not been reloaded since ${config} changed, and may need them to let ${account.name} in`,
      'reload sshd; in the catalog, have its config notify its service, and the purge require that',
    );
  return { ...removal, lines: removal.lines.filter((line) => !needed.includes(line)) };
}
