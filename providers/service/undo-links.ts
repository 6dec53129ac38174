// Taking back a mask, an unmask, an enable or a disable.
import {
  type Action,
  type Effect,
  type Host,
  leftAlone,
  type Plan,
  parentOf,
  type SyncPlan,
} from '../../src/sdk/index.ts';
import { enablementOf, isUnitGone } from './enablement.ts';
import { linking, masking, targetOf } from './links.ts';
import type { Linking, Masking } from './undo-record.ts';
import { hasMask, maskOf } from './unit-files.ts';

export function* takeBackMasking({ did, unit, isRuntime }: Masking, host: Host): SyncPlan {
  const isMasked = hasMask(unit, isRuntime, host);
  if (isMasked !== (did === 'mask')) return;
  const path = host.files.locate(maskOf(unit, isRuntime));
  const effect: Effect = isMasked ? { kind: 'remove', path } : { kind: 'link', path, target: '/dev/null' };
  const action = { ...masking(isMasked ? 'unmask' : 'mask', unit, isRuntime, host), effects: [effect] };
  const masked = isRuntime ? 'masked until reboot' : 'masked';
  const [from, to] = isMasked ? [masked, 'unmasked'] : ['unmasked', masked];
  yield { what: 'enable', from, to, actions: [action] };
}

/** systemctl goes by the [Install] section, and the unit may have had more links than that, or fewer. */
function relinking({ links }: Linking, host: Host): Action[] {
  const directories = new Set<string>();
  const actions = Object.entries(links).flatMap(([link, target]): Action[] => {
    const path = host.files.locate(link);
    if (target === null) return targetOf(link, host) === null ? [] : [{ kind: 'remove', path }];
    if (host.files.entry(path)) return [];
    if (!host.files.entry(parentOf(path))) directories.add(parentOf(path));
    return [{ kind: 'link', path, target }];
  });
  return [...[...directories].map((path): Action => ({ kind: 'mkdir', path, mode: 0o755 })), ...actions];
}

export async function* takeBackLinking(record: Linking, host: Host): Plan {
  const { did, unit, wasEnabled, hadUnitFile } = record;
  if (await isUnitGone(unit, hadUnitFile, host)) return;
  const differing = relinking(record, host);
  if (hasMask(unit, false, host) || hasMask(unit, true, host)) {
    if (differing.length > 0) throw leftAlone(unit, 'it has been masked since');
    return;
  }
  const isEnabled = (await enablementOf(unit, host)).state === 'enabled';
  // The run only added links, and someone has disabled it since.
  if (did === 'enable' && wasEnabled && !isEnabled) return;
  if (isEnabled === wasEnabled) {
    if (differing.length > 0) yield { what: 'enable', detail: 'its earlier links', actions: differing };
    return;
  }
  const [from, to] = isEnabled ? ['enabled', 'disabled'] : ['disabled', 'enabled'];
  yield { what: 'enable', from, to, actions: [linking(isEnabled ? 'disable' : 'enable', unit, isEnabled, host)] };
  yield { unreported: relinking(record, host) };
}
