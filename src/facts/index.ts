// The fact collector. Names and values are Facter's. No network service is asked, DNS included, because it can hang.
import { diskFacts, machineFacts, memoryFacts, mountFacts, processorFacts } from './hardware.ts';
import { networkingFacts } from './networking.ts';
import { operatingSystemFacts } from './operating-system.ts';
import { kernelFacts, kernelStateFacts, processFacts, sshFacts, timezoneFacts } from './system.ts';
import type { FactGroup } from './system-files.ts';

/** Each reader with the structured facts that it gives, so that a fact can be read without the others. */
export const COLLECTORS = new Map<() => FactGroup, string[]>([
  [operatingSystemFacts, ['os']],
  [kernelFacts, ['kernel', 'kernelrelease', 'kernelversion', 'kernelmajversion']],
  [kernelStateFacts, ['system_uptime', 'load_averages', 'filesystems', 'fips_enabled']],
  [processFacts, ['identity', 'path']],
  [timezoneFacts, ['timezone']],
  [networkingFacts, ['networking']],
  [sshFacts, ['ssh']],
  [memoryFacts, ['memory']],
  [processorFacts, ['processors']],
  [machineFacts, ['dmi', 'virtual', 'is_virtual']],
  [diskFacts, ['disks']],
  [mountFacts, ['mountpoints']],
]);

export function collectFacts(): FactGroup[] {
  return [...COLLECTORS.keys()].map((collect) => collect());
}
