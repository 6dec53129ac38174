// A holder of the lock is named PID_TICKS_BOOT_NAMESPACE_TIME, which tells it from any later process with that PID.

import { readFileSync, readlinkSync } from 'node:fs';
import { processStatus } from '../host/commands/processes.ts';
import { removeTemporaryDirectoriesOf } from '../host/files/scratch.ts';

export function newHolderName(): string {
  return [process.pid, startTicks(process.pid), bootId(), pidNamespace(), Date.now()].join('_');
}

/** Whether the holder still runs. Undefined for one in another PID namespace, which /proc does not show. */
export function isAlive(name: string): boolean | undefined {
  const [pid, ticks, boot, namespace] = name.split('_');
  if (boot !== bootId()) return false;
  return namespace === pidNamespace() ? startTicks(Number(pid)) === ticks : undefined;
}

/** The same name, for a holder that no longer counts as alive. */
export function endedHolderName(name: string): string {
  return name.replace(/^\d+/, '0');
}

export function startOfHolder(name: string): string {
  return new Date(Number(name.split('_')[4]) || 0).toISOString();
}

export function describeHolder(name: string): string {
  return `PID ${name.split('_')[0]}, started ${startOfHolder(name)}`;
}

export function cleanUpAfter(name: string): void {
  const [pid = '', , , namespace] = name.split('_');
  if (namespace === pidNamespace()) removeTemporaryDirectoriesOf(pid);
}

export function bootId(): string {
  return readFileSync('/proc/sys/kernel/random/boot_id', 'utf8').trim();
}

function pidNamespace(): string {
  return readlinkSync('/proc/self/ns/pid').replace(/\D/g, '');
}

/** When the process started, in clock ticks since boot. Undefined once it has died. */
function startTicks(pid: number): string | undefined {
  try {
    const status = processStatus(pid);
    return status.isZombie ? undefined : status.startTicks;
  } catch {
    return undefined;
  }
}
