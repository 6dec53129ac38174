// A running sshd goes by the config that it read when it was last started or reloaded.
import type { PlanContext } from '../../../../src/sdk/index.ts';
import { runningStarts } from './daemons.ts';
import { sshdConfigs } from './settings.ts';

/** sshd writes this again at each reload. */
const PID_FILE = '/run/sshd.pid';

/** A reload is only a signal, so the file may not show it yet. In a dry run it never will. */
function hasJustReloaded({ catalog, wasRefreshed }: PlanContext): boolean {
  return [...catalog.all('Service'), ...catalog.all('Exec')].some(
    (each) => wasRefreshed(each) && `${each.name} ${JSON.stringify(each.params)}`.includes('ssh'),
  );
}

/** A config file that has changed since the running sshd read it. */
export function unloadedConfig(context: PlanContext): string | undefined {
  const { files } = context.host;
  const timeOf = (path: string): number | undefined => files.entry(files.resolve(path))?.modifiedAt;
  const loadedAt = timeOf(PID_FILE);
  if (loadedAt === undefined || runningStarts(context).length === 0 || hasJustReloaded(context)) return undefined;
  return sshdConfigs(context)
    .flatMap((config) => config.files)
    .find((file) => (timeOf(file) ?? 0) > loadedAt);
}
