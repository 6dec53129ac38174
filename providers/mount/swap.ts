import { type FstabEntry, type PlanContext, unescapeOctal } from '../../src/sdk/index.ts';
import { canonicalSource } from './devices.ts';

/** For `ensure: mounted`. Only the line of a swap area is managed. */
export function reportInactiveSwap({ source }: FstabEntry, { host, notDone }: PlanContext): void {
  const [, ...rows] = host.files.readText('/proc/swaps')?.split('\n') ?? [];
  const active = rows.map((row) => canonicalSource(unescapeOctal(row.replace(/\s.*/, '')), host));
  if (active.includes(canonicalSource(source, host))) return;
  notDone(
    `the swap area ${source} is not in use, and only its fstab line is managed`,
    "write 'ensure: present', and turn it on with an exec of swapon",
  );
}
