// A filesystem in memory that is in use stays, as Debian 13's on /tmp does. Only a boot can put another there.
import {
  Failure,
  type FstabEntry,
  type Host,
  type LiveMount,
  Missing,
  type PlanContext,
  redactSource,
} from '../../src/sdk/index.ts';
import { isBind, selectorsOf } from '../shared/mounts/options.ts';
import { hasHelper, hasNoDevice } from '../shared/mounts/types.ts';
import { deviceOf, namesLocalThing } from './devices.ts';
import { requireOrigins } from './mounting.ts';
import { NotYetInEffect } from './pending.ts';

/** ext4's driver mounts the older two. */
const driverOf = (type: string): string => type.replace(/^ext[23]$/, 'ext4');

/** The line is written untried, and one that fails stops the boot. */
function requireFilesystem(wanted: FstabEntry, host: Host): void {
  const { source, type, options } = wanted;
  if (isBind(wanted) || !namesLocalThing(source) || hasNoDevice(type) || hasHelper(type, host)) return;
  if (selectorsOf(options).some((option) => option.startsWith('offset='))) return;
  const device = deviceOf(source, host);
  if (!device) throw new Missing(`${source} cannot be found`);
  if (!host.isOnDisk(device) || !host.agent.isRoot()) return;
  const found = host.querySync(['blkid', '--probe', '--match-tag', 'TYPE', '--output', 'value', device]).stdout.trim();
  if (found && type.split(',').some((each) => each === 'auto' || driverOf(each) === driverOf(found))) return;
  throw new Failure(`${source} holds ${found || 'no filesystem'}, so it cannot be mounted as ${type}`);
}

/** Always throws. If the wanted mount looks sound, the error is one that lets its line be written. */
export function leaveToNextBoot(live: LiveMount, wanted: FstabEntry, why: string, context: PlanContext): never {
  const { type, target } = live;
  requireOrigins(wanted, target, context);
  requireFilesystem(wanted, context.host);
  throw new NotYetInEffect(`will not unmount the ${type} on ${target}: ${why}`, {
    hint: `fstab has ${redactSource(wanted.source)} for the next boot; to have it now, unmount the ${type} by hand`,
  });
}
