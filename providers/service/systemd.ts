import { type Host, type RunCommand, run } from '../../src/sdk/index.ts';

const JOURNAL_LINES = 20;

export function systemctlArgv(verb: string[], unit: string): string[] {
  return ['systemctl', ...verb, '--', unit];
}

export function systemctl(verb: string, unit: string, ...options: string[]): RunCommand {
  return run({ argv: systemctlArgv([verb, ...options], unit) });
}

/** `known` is the answer, if systemd has been asked already. */
export async function isActive(unit: string, host: Host, known?: string): Promise<boolean> {
  if (known !== undefined) return /^(active|reloading|refreshing)$/.test(known);
  const { status, stdout } = await host.query({ argv: systemctlArgv(['is-active'], unit) });
  return status === 0 || stdout.trim() === 'reloading';
}

/** The unit's last words. Empty if there are none to be had, since the failure that they explain matters more. */
export async function journalOf(unit: string, host: Host): Promise<string> {
  const argv = ['journalctl', '-q', '--no-pager', '-n', String(JOURNAL_LINES), '--since', '5 minutes ago', '-u', unit];
  const result = await host.query({ argv, timeoutSeconds: 10 }).catch(() => undefined);
  return result?.status === 0 ? result.stdout.trimEnd() : '';
}

/** Empty unless the unit's files have changed since systemd read them. */
export async function reloadIfStale(unit: string, host: Host): Promise<RunCommand[]> {
  const { stdout } = await host.query({ argv: systemctlArgv(['show', '--property=NeedDaemonReload'], unit) });
  return /\byes\b/.test(stdout) ? [run({ argv: ['systemctl', 'daemon-reload'] })] : [];
}
