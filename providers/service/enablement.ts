// Whether a unit starts at boot.
import { type Change, type Host, Missing, type Plan, type PlanContext, type RunCommand } from '../../src/sdk/index.ts';
import { linking, masking } from './links.ts';
import type { Service } from './schema.ts';
import { propertiesOf, systemctlArgv } from './systemd.ts';
import {
  dependencyLinksTo,
  fileOf,
  findUnitFile,
  hasMask,
  hasTriggerFile,
  hasUnitFile,
  installLinksOf,
} from './unit-files.ts';

export interface Enablement {
  /** Behind an alias, the unit that it stands for. */
  unit: string;
  state: 'enabled' | 'disabled' | 'masked' | 'masked until reboot' | 'indirect' | 'static' | 'missing';
}

/** These have no [Install] section for systemctl to follow. */
const STATIC = /^(static|alias|generated|transient)$/;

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
  if (STATIC.test(state)) return { unit, state: 'static' };
  if (state === 'indirect') return { unit, state };
  if (state === 'enabled' || (status === 0 && state === '')) return { unit, state: 'enabled' };
  return { unit, state: state === '' || state === 'not-found' ? 'missing' : 'disabled' };
}

/** Whether a unit has gone, as with its package. That may leave an init script behind, which systemd takes for a unit. */
export async function isUnitGone(unit: string, hadUnitFile: boolean, host: Host): Promise<boolean> {
  return !hasUnitFile(unit, host) && (hadUnitFile || (await enablementOf(unit, host)).state === 'missing');
}

/** A lasting mask hides one that holds until the next boot. */
export function unmasking({ unit, state }: Enablement, host: Host): RunCommand[] {
  if (state !== 'masked') return state === 'masked until reboot' ? [masking('unmask', unit, true, host)] : [];
  const untilReboot = hasMask(unit, true, host) ? [masking('unmask', unit, true, host)] : [];
  return [masking('unmask', unit, false, host), ...untilReboot];
}

/** In a dry run the unit's file may be one that is still to be written. */
function requireUnit(unit: string, host: Host): void {
  if (!findUnitFile(fileOf(unit), host) && !host.files.entry(host.files.locate(`/etc/init.d/${unit}`)))
    throw new Missing(`there is no unit ${fileOf(unit)}`);
}

const hasOwnLinks = (unit: string, host: Host): boolean =>
  dependencyLinksTo(fileOf(unit), host).some((link) => link.startsWith('/etc/'));

/** systemctl neither tells of a masked unit's links nor removes them. */
function disabling({ unit, state }: Enablement, host: Host): RunCommand[] {
  if (state !== 'masked until reboot') return state === 'enabled' ? [linking('disable', unit, true, host)] : [];
  if (!hasOwnLinks(unit, host)) return [];
  return [masking('unmask', unit, true, host), linking('disable', unit, true, host), masking('mask', unit, true, host)];
}

/** `is-enabled` is content with any one link, and says nothing of the units in `Also=`. */
function linkChange({ unit, state }: Enablement, isEnabled: boolean, context: PlanContext): Change | undefined {
  const { catalog, host } = context;
  const hasOwnSay = (file: string): boolean =>
    [file, file.replace(/\.service$/, '')].some(
      (name) => catalog.find<Service['params']>('Service', name)?.params.enable,
    );
  // To Puppet, `enable` is about the one unit.
  const links = installLinksOf(fileOf(unit), (also) => !catalog.fromPuppet && !hasOwnSay(also), host);
  const wrong = links.filter((link) => (isEnabled ? link.state === 'missing' : link.state === 'made'));
  if (wrong.length === 0) return undefined;
  const [verb, to] = isEnabled ? (['enable', 'enabled'] as const) : (['disable', 'disabled'] as const);
  const from = `${state}, ${isEnabled ? 'without' : 'with'} ${wrong.map(({ path }) => path).join(' and ')}`;
  return { what: 'enable', from, to, actions: [linking(verb, unit, state === 'enabled', host)] };
}

function changeOf(
  { name, params: { enable } }: Service,
  current: Enablement,
  context: PlanContext,
): Change | undefined {
  const { host } = context;
  const { unit, state: from } = current;
  if (enable === undefined) return undefined;
  if (enable === 'mask') {
    if (from === 'masked') return undefined;
    return {
      what: 'enable',
      from,
      to: 'masked',
      actions: [...disabling(current, host), masking('mask', name, false, host)],
    };
  }
  if (from === 'indirect' && context.catalog.fromPuppet) return undefined;
  if (enable === 'false') {
    if (from === 'indirect') return linkChange(current, false, context);
    const actions = disabling(current, host);
    return actions.length > 0 ? { what: 'enable', from, to: 'disabled', actions } : undefined;
  }
  if (from === 'enabled' || from === 'indirect' || from === 'static') return linkChange(current, true, context);
  if (from === 'missing') requireUnit(unit, host);
  // A mask hides the links that a unit has.
  const wasEnabled = from.startsWith('masked') && hasOwnLinks(unit, host);
  const actions = [...unmasking(current, host), linking('enable', unit, wasEnabled, host)];
  return { what: 'enable', from, to: 'enabled', actions };
}

/** Whether another unit or the bus starts it. The files answer for most units, which spares a question to systemd. */
async function isPulledIn(unit: string, host: Host): Promise<boolean> {
  if (dependencyLinksTo(fileOf(unit), host).length > 0 || hasTriggerFile(fileOf(unit), host)) return true;
  const names = ['WantedBy', 'RequiredBy', 'BoundBy', 'UpheldBy', 'TriggeredBy', 'BusName'];
  const properties = await propertiesOf(unit, names, host);
  return names.some((name) => properties[name]);
}

/** systemctl can neither enable nor disable a static unit, and Puppet defines both as doing nothing. */
async function judgeStatic({ params }: Service, { unit, state }: Enablement, context: PlanContext): Promise<void> {
  const { host, notDone } = context;
  if (state !== 'static' || context.catalog.fromPuppet) return;
  if (params.enable === 'true' && !(await isPulledIn(unit, host))) {
    notDone(
      'it cannot be enabled: its unit has no [Install] section, and no other unit starts it',
      "add that section with a line such as WantedBy=multi-user.target, or leave 'enable' out",
    );
  }
  const [link] = params.enable === 'false' ? dependencyLinksTo(fileOf(unit), host) : [];
  if (link) notDone(`it cannot be disabled: its unit is static, and ${link} starts it`, "set 'enable' to mask");
}

export async function* planEnablement(resource: Service, current: Enablement, context: PlanContext): Plan {
  const change = changeOf(resource, current, context);
  if (!change) return await judgeStatic(resource, current, context);
  const verify = async (): Promise<void> => {
    const now = await enablementOf(resource.name, context.host);
    const left = changeOf(resource, now, context);
    if (!left) return judgeStatic(resource, now, context);
    context.notDone(
      `systemctl succeeded, but the unit is ${left.from}`,
      "see what 'systemctl cat' shows under [Install]",
    );
  };
  yield { ...change, verify };
}
