// Whether a unit starts at boot.
import { type Host, Missing, type RunCommand, type SyncPlan } from '../../src/sdk/index.ts';
import { systemctl, systemctlArgv } from './systemd.ts';

export interface Enablement {
  /** Behind an alias, the unit that it stands for. */
  unit: string;
  state: 'enabled' | 'disabled' | 'masked' | 'masked until reboot' | 'fixed' | 'missing';
}

/** Enabling or disabling these changes nothing, so they satisfy both. */
const FIXED = /^(static|indirect|alias|generated|transient)$/;

/** `known` is the answer, if systemd has been asked already. */
export async function enablementOf(unit: string, host: Host, known?: string): Promise<Enablement> {
  const { status, stdout } = known
    ? { status: undefined, stdout: known }
    : await host.query({ argv: systemctlArgv(['is-enabled'], unit) });
  const state = stdout.trim().split('\n').at(-1) ?? '';
  if (state === 'alias') {
    const real = (await host.query({ argv: systemctlArgv(['show', '--property=Id', '--value'], unit) })).stdout.trim();
    if (real !== '' && real !== fileOf(unit)) return enablementOf(real, host);
  }
  if (state.startsWith('masked')) return { unit, state: state === 'masked' ? state : 'masked until reboot' };
  if (FIXED.test(state)) return { unit, state: 'fixed' };
  if (state === 'enabled' || (status === 0 && state === '')) return { unit, state: 'enabled' };
  return { unit, state: state === '' || state === 'not-found' ? 'missing' : 'disabled' };
}

function fileOf(unit: string): string {
  return /\.(service|socket|timer|target|mount|automount|path|swap|slice)$/.test(unit) ? unit : `${unit}.service`;
}

/** A lasting mask hides one that holds until the next boot. */
export function unmasking({ unit, state }: Enablement, { files }: Host): RunCommand[] {
  const untilReboot = systemctl('unmask', unit, '--runtime');
  if (state !== 'masked') return state === 'masked until reboot' ? [untilReboot] : [];
  const hasBoth = files.resolve(`/run/systemd/system/${fileOf(unit)}`) === '/dev/null';
  return [systemctl('unmask', unit), ...(hasBoth ? [untilReboot] : [])];
}

/** In a dry run the unit's file may be one that is still to be written. */
function requireUnit(unit: string, { files }: Host): void {
  const file = fileOf(unit);
  const paths = ['/etc', '/run', '/usr/lib', '/lib', '/usr/local/lib'].flatMap((base) =>
    [file, file.replace(/@.*\./, '@.')].map((name) => `${base}/systemd/system/${name}`),
  );
  if (![...paths, `/etc/init.d/${unit}`].some((path) => files.entry(files.locate(path))))
    throw new Missing(`there is no unit ${file}`);
}

/** systemctl neither tells of a masked unit's links nor removes them. */
function disabling({ unit, state }: Enablement, { files }: Host): RunCommand[] {
  if (state !== 'masked until reboot') return state === 'enabled' ? [systemctl('disable', unit)] : [];
  const links = ['wants', 'requires'].flatMap((kind) =>
    files.glob(`/etc/systemd/system/*.${kind}/${fileOf(unit).replaceAll('\\', '\\\\')}`),
  );
  if (links.length === 0) return [];
  return [systemctl('unmask', unit, '--runtime'), systemctl('disable', unit), systemctl('mask', unit, '--runtime')];
}

export function* planEnablement(name: string, enable: string | undefined, current: Enablement, host: Host): SyncPlan {
  const { unit, state: from } = current;
  if (enable === 'mask' && from !== 'masked') {
    yield { what: 'enable', from, to: 'masked', actions: [...disabling(current, host), systemctl('mask', name)] };
  } else if (enable === 'false') {
    const actions = disabling(current, host);
    if (actions.length > 0) yield { what: 'enable', from, to: 'disabled', actions };
  } else if (enable === 'true' && from !== 'enabled' && from !== 'fixed') {
    if (from === 'missing') requireUnit(unit, host);
    yield { what: 'enable', from, to: 'enabled', actions: [...unmasking(current, host), systemctl('enable', unit)] };
  }
}
