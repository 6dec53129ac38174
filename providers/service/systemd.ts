import { Failure, type Host, type RunCommand, run } from '../../src/sdk/index.ts';

const JOURNAL_LINES = 20;
/** Exists only where systemd is the init system. */
const BOOTED = '/run/systemd/system';

export function systemctlArgv(verb: string[], unit: string): string[] {
  return ['systemctl', ...verb, '--', unit];
}

export function systemctl(verb: string, unit: string, ...options: string[]): RunCommand {
  return run({ argv: systemctlArgv([verb, ...options], unit) });
}

export type Activity = 'running' | 'starting' | 'stopping' | 'stopped';

/** By what `is-active` prints. A unit that waits to be restarted after a crash is `activating` too. */
const ACTIVITIES = new Map<string, Activity>([
  ['active', 'running'],
  ['reloading', 'running'],
  ['refreshing', 'running'],
  ['activating', 'starting'],
  ['deactivating', 'stopping'],
]);

/** `known` is the answer, if systemd has been asked already. */
export async function activityOfUnit(unit: string, host: Host, known?: string): Promise<Activity> {
  if (known !== undefined) return ACTIVITIES.get(known) ?? 'stopped';
  const { status, stdout, stderr } = await host.query({ argv: systemctlArgv(['is-active'], unit) });
  // A systemd that cannot be reached prints no state, while the unit may well run.
  if (status !== 0 && stdout === '' && stderr !== '' && runsSystemd(host))
    throw new Failure('systemd does not say whether it runs', { output: stderr.trimEnd() });
  return status === 0 ? 'running' : (ACTIVITIES.get(stdout.trim()) ?? 'stopped');
}

/** Those that the unit lacks are left out. */
export async function propertiesOf<Name extends string>(
  unit: string,
  names: Name[],
  host: Host,
): Promise<Partial<Record<Name, string>>> {
  const { stdout } = await host.query({ argv: systemctlArgv(['show', `--property=${names.join()}`], unit) });
  return Object.fromEntries([...stdout.matchAll(/^(\w+)=(.+)$/gm)].map((match) => match.slice(1)));
}

/** The unit's last words. Empty if there are none to be had, since the failure that they explain matters more. */
export async function journalOf(unit: string, host: Host): Promise<string> {
  // With --since, systemd 252 would give the first lines.
  const argv = ['journalctl', '-q', '--no-pager', '--boot', '-n', String(JOURNAL_LINES), '-u', unit];
  const result = await host.query({ argv, timeoutSeconds: 10 }).catch(() => undefined);
  return result?.status === 0 ? result.stdout.trimEnd() : '';
}

export const runsSystemd = ({ files }: Host): boolean => files.entry(files.resolve(BOOTED)) !== undefined;

export const daemonReload = (): RunCommand => ({ ...run({ argv: ['systemctl', 'daemon-reload'] }), undo: false });

/** Failed starts count towards a limit, beyond which systemd refuses a good one. A unit that is not loaded has none. */
export const resetFailed = (unit: string): RunCommand => ({
  ...run({ argv: systemctlArgv(['reset-failed'], unit), accept: [0, 1] }),
  undo: false,
});

/** Empty unless the unit's files have changed since systemd read them. */
export async function reloadIfStale(unit: string, host: Host): Promise<RunCommand[]> {
  const { NeedDaemonReload } = await propertiesOf(unit, ['NeedDaemonReload'], host);
  return NeedDaemonReload === 'yes' ? [daemonReload()] : [];
}
