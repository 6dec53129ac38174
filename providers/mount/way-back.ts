// How a mount can be had again, should the one that is to replace it fail.
import { unlessFailing } from '../../src/common/problem.ts';
import type { Host } from '../../src/host/host.ts';
import type { LiveMount } from '../../src/host/mountinfo.ts';
import { isRemote } from '../../src/host/mounts.ts';
import type { FstabEntry } from './fstab.ts';
import { isLocalPath, loopBehind, otherPathTo } from './origins.ts';
import { compareFilesystem } from './same-filesystem.ts';
import { hasNoDevice, isNfs } from './types.ts';

/** From the kernel's table alone. That has no daemon's command line and no password. */
function reconstructed(live: LiveMount, host: Host): FstabEntry | undefined {
  const { target, type, root } = live;
  const entry = (source: string, options: string[], as = type): FstabEntry => ({
    source,
    target,
    type: as,
    options: options.join(','),
    dump: 0,
    pass: 0,
  });
  const elsewhere = otherPathTo(live, host);
  if (elsewhere) return entry(elsewhere, ['bind', ...live.options], 'none');
  if ((root !== '/' && type !== 'btrfs') || (isRemote(type) && !isNfs(type))) return undefined;
  const options = [
    ...live.superOptions.filter((option) => option !== 'seclabel'),
    ...live.options.filter((flag) => flag !== 'rw'),
  ];
  const loop = loopBehind(live, host);
  if (loop)
    return loop.isDeleted
      ? undefined
      : entry(loop.image, [...options, 'loop', `offset=${loop.offset}`, `sizelimit=${loop.sizelimit}`]);
  const isGone = !hasNoDevice(type) && isLocalPath(live.source) && !host.files.entry(host.files.resolve(live.source));
  return isGone ? undefined : entry(live.source || 'none', options);
}

/** The likeliest to work comes first. */
export function waysBack(live: LiveMount, previous: FstabEntry | undefined, host: Host): FstabEntry[] {
  const verdict = previous && unlessFailing(() => compareFilesystem(previous, live, host) ?? 'may be');
  const ways = [verdict === true && previous, reconstructed(live, host), verdict === 'may be' && previous];
  return ways.flatMap((way) => way || []);
}
