import { Missing } from '../../src/common/problem.ts';
import type { RunCommand } from '../../src/host/actions.ts';
import type { Host } from '../../src/host/host.ts';
import { run } from '../shared/commands.ts';

export type Enablement = 'enabled' | 'disabled' | 'masked' | 'fixed' | 'missing';

/** Enabling or disabling these changes nothing, so they satisfy both. */
const FIXED = /^(static|indirect|alias|generated|transient)$/;

function argvOf(verb: string[], unit: string): string[] {
  return ['systemctl', ...verb, '--', unit];
}

export function systemctl(verb: string, unit: string): RunCommand {
  return run({ argv: argvOf([verb], unit) });
}

export async function isActive(unit: string, host: Host): Promise<boolean> {
  const { status, stdout } = await host.query({ argv: argvOf(['is-active'], unit) });
  return status === 0 || stdout.trim() === 'reloading';
}

export async function enablementOf(unit: string, host: Host): Promise<Enablement> {
  const { status, stdout } = await host.query({ argv: argvOf(['is-enabled'], unit) });
  const state = stdout.trim().split('\n').at(-1) ?? '';
  if (state.startsWith('masked')) return 'masked';
  if (FIXED.test(state)) return 'fixed';
  if (state === 'enabled' || (status === 0 && state === '')) return 'enabled';
  return state === '' || state === 'not-found' ? 'missing' : 'disabled';
}

/** In a dry run the unit's file may be one that is still to be written. */
export function requireUnit(unit: string, { files }: Host): void {
  const file = /\.(service|socket|timer|target|mount|automount|path|swap|slice)$/.test(unit) ? unit : `${unit}.service`;
  const paths = ['/etc', '/run', '/usr/lib', '/lib', '/usr/local/lib'].flatMap((base) =>
    [file, file.replace(/@.*\./, '@.')].map((name) => `${base}/systemd/system/${name}`),
  );
  if (![...paths, `/etc/init.d/${unit}`].some((path) => files.entry(files.locate(path))))
    throw new Missing(`there is no unit ${file}`);
}

/** Empty unless the unit's files have changed since systemd read them. */
export async function reloadIfStale(unit: string, host: Host): Promise<RunCommand[]> {
  const { stdout } = await host.query({ argv: argvOf(['show', '--property=NeedDaemonReload'], unit) });
  return /\byes\b/.test(stdout) ? [run({ argv: ['systemctl', 'daemon-reload'] })] : [];
}
