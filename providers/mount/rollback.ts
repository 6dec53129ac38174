// How a mount can be had again, should the one that is to replace it fail.

import {
  Failure,
  type FstabEntry,
  type Host,
  independently,
  isLocalPath,
  isRemote,
  type LiveMount,
  type PlanContext,
  type SyncPlan,
  unlessFailing,
} from '../../src/sdk/index.ts';
import { isBind } from '../shared/mounts/options.ts';
import { otherPathTo } from '../shared/mounts/origins.ts';
import { hasNoDevice, isNfs, livesInMemory } from '../shared/mounts/types.ts';
import type { Goal } from './comparison.ts';
import { describeMount } from './live.ts';
import { exposesPassword, mount } from './mounting.ts';
import { compareFilesystem } from './same-filesystem.ts';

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
  const loop = host.mounts.loopBehind(live);
  if (loop)
    return loop.isDeleted
      ? undefined
      : entry(loop.image, [...options, 'loop', `offset=${loop.offset}`, `sizelimit=${loop.sizelimit}`]);
  const isGone = !hasNoDevice(type) && isLocalPath(live.source) && !host.files.entry(host.files.resolve(live.source));
  return isGone ? undefined : entry(live.source || 'none', options);
}

/** The likeliest to work comes first. */
export function rollbackEntries(live: LiveMount, previous: FstabEntry | undefined, host: Host): FstabEntry[] {
  const verdict = previous && unlessFailing(() => compareFilesystem(previous, live, host) ?? 'may be');
  // Its line would make a new and empty one, while another mount still holds what it showed.
  const makesAnother = previous && !isBind(previous) && livesInMemory(live.type) && otherPathTo(live, host);
  const isSure = verdict === true && !makesAnother;
  const ways = [isSure && previous, reconstructed(live, host), !isSure && !!verdict && previous];
  return ways.flatMap((way) => (way && !exposesPassword(way, host) ? way : []));
}

/** Call before unmounting. Throws if a failure could not be made good, and returns what makes it good. */
export function prepareRollback(live: LiveMount, { wanted, previous }: Goal, context: PlanContext): () => SyncPlan {
  const ways = rollbackEntries(live, previous, context.host);
  // A bind whose source is there hardly ever fails, and a read-only image was replaced on purpose.
  const isExpendable =
    isBind(wanted) || (context.host.mounts.loopBehind(live)?.isDeleted && live.superOptions.includes('ro'));
  if (ways.length === 0 && !isExpendable) {
    throw new Failure(
      `will not unmount ${describeMount(live, context.host)}: if the new mount failed, there is no telling how to put it back`,
      {
        hint: `unmount ${live.target} by hand`,
      },
    );
  }
  return () =>
    independently(mountAnyWay(live.target, ways, context), context, 'the earlier mount could not be put back');
}

/** Tries one after the other, and throws the last one's error. */
export function* mountAnyWay(path: string, ways: FstabEntry[], context: PlanContext): SyncPlan {
  let failure: unknown = new Failure('nothing says how it was mounted');
  for (const way of ways) {
    try {
      return yield* mount(path, way, context);
    } catch (error) {
      failure = error;
    }
  }
  throw failure;
}
