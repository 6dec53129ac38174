// Deciding what it takes to bring the kernel's table to a declaration. Unmounting is the last resort.
import { isWithin } from '../../src/common/paths.ts';
import { Failure } from '../../src/common/problem.ts';
import type { Host } from '../../src/host/host.ts';
import type { LiveMount } from '../../src/host/mountinfo.ts';
import type { PlanContext, Steps } from '../../src/provider/contract.ts';
import { type Comparison, compare, type Goal, rememberPending } from './comparison.ts';
import { namesLocalThing, writeProtectionOf } from './devices.ts';
import { overruledOptions } from './drift.ts';
import type { FstabEntry } from './fstab.ts';
import { mount, requireOrigins } from './mounting.ts';
import { filesystemOptions, flagsOf, isBind, kernelMeaning, selectorsOf } from './options.ts';
import { coversOwnOrigin, liveOriginsOf, otherPathTo } from './origins.ts';
import { remount, rootChanges } from './remounting.ts';
import { compareFilesystem, isSameFilesystem } from './same-filesystem.ts';
import { redactOptions, redactSource } from './secrets.ts';
import { depthAt, filesystemAt, Unfinished } from './tools.ts';
import { familyOf, livesInMemory } from './types.ts';
import { unmount } from './unmounting.ts';
import { waysBack } from './way-back.ts';

/** Unless `mounts`, it only passes new options on to what is mounted already. */
export function* convergeKernel(path: string, goal: Goal, mounts: boolean, context: PlanContext): Steps {
  const { host } = context;
  const { wanted, previous } = goal;
  const live = host.mounts.at(path);
  if (live?.type === 'autofs' || (!mounts && !(live && changesOptions(goal)))) return;
  if (!live) return yield* mountAndCheck(path, wanted, context);
  if (isSameFilesystem(wanted, previous, live, host)) {
    if (!previous) reportDoubt(wanted, live, context);
    return yield* convergeOptions(live, goal, context);
  }
  if (!mounts) return;
  if (isFoundation(live, goal, host)) return yield* mountAndCheck(path, wanted, context);
  if (
    livesInMemory(live.type) &&
    !otherPathTo(live, host) &&
    host.files.entry(path)?.kind === 'directory' &&
    host.files.list(path).length > 0
  ) {
    throw new Failure(`will not unmount the ${live.type} on ${path}: what it holds would be lost`, {
      hint: `empty it or unmount it by hand, to make way for ${redactSource(wanted.source)}`,
    });
  }
  const part = selectorsOf(wanted.options)
    .map((option) => `, ${option}`)
    .join('');
  yield* replace(live, goal, `${nameOf(live)} is not ${redactSource(wanted.source)} (${wanted.type}${part})`, context);
}

function nameOf({ source, type }: LiveMount): string {
  return `${redactSource(source)} (${type})`;
}

function changesOptions({ wanted, previous }: Goal): boolean {
  return previous !== undefined && kernelMeaning(previous.options) !== kernelMeaning(wanted.options);
}

/** For a mount that has no line yet, so that nothing vouches for it. */
function reportDoubt(wanted: FstabEntry, live: LiveMount, context: PlanContext): void {
  if (compareFilesystem(wanted, live, context.host) !== undefined) return;
  const doubt = `cannot tell whether ${nameOf(live)}, which is mounted there, is ${redactSource(wanted.source)}`;
  const hint = 'if it is not, unmount it and run again';
  const isDisk = live.source.startsWith('/dev/') && familyOf(live.type) !== 'fuse';
  if (isDisk && !namesLocalThing(wanted.source)) throw new Failure(doubt, { hint });
  context.warn(doubt, hint);
}

/** Whether the wanted mount is made from this one and goes on top of it, rather than in its place. */
export function isFoundation(
  live: LiveMount,
  { wanted, previous }: Pick<Goal, 'wanted' | 'previous'>,
  host: Host,
): boolean {
  const { target } = live;
  if (!coversOwnOrigin(wanted, target, wanted.target)) return false;
  if (liveOriginsOf(live, host).some((origin) => isWithin(origin, target))) return false;
  return [wanted, previous].every((entry) => !entry || compareFilesystem(entry, live, host) === false);
}

function* mountAndCheck(path: string, wanted: FstabEntry, context: PlanContext): Steps {
  yield* mount(path, wanted, context);
  yield* checkNewMount(path, wanted, context);
}

/** A bind starts with its source's flags, and a second mount of a filesystem with the options of the first. */
function* checkNewMount(path: string, wanted: FstabEntry, context: PlanContext): Steps {
  const live = filesystemAt(path, context.host);
  if (!live) return;
  yield* rememberPending(live, [], context.host);
  const goal = { wanted, previous: wanted, inPlace: true };
  const comparison = compare(goal, live, context);
  const { lacking, isWriteProtected } = comparison;
  if (lacking.length > 0) yield* remount(goal, comparison, `the new mount lacks ${lacking.join(',')}`, context);
  else if (isWriteProtected && !flagsOf(wanted.options).get('ro'))
    context.warn(`${wanted.source} is write-protected, so it is mounted read-only`);
  requireNothingOverruled(wanted, live);
}

function requireNothingOverruled(wanted: FstabEntry, live: LiveMount): void {
  const overruled = overruledOptions(wanted, live);
  if (overruled.length === 0) return;
  throw new Unfinished(
    `${overruled.join(',')} is not in effect: NFS mounts of one server filesystem keep the first one's`,
    {
      hint: "it will be once all of them are mounted anew, as at boot; or add the option 'nosharecache'",
    },
  );
}

/** For the filesystem that is wanted. A refresh remounts it even if nothing differs. */
export function* convergeOptions(live: LiveMount, goal: Goal, context: PlanContext, isRefresh = false): Steps {
  const { host } = context;
  const comparison = compare(goal, live, context);
  const why = isRefresh ? 'refreshed' : reasonToChange(goal, comparison, host);
  if (why && needsNewMount(goal, comparison, host)) return yield* replace(live, goal, why, context);
  if (why) yield* remount(goal, comparison, why, context, isRefresh);
  else yield* rememberPending(live, [], host);
  requireNothingOverruled(goal.wanted, live);
}

function reasonToChange(
  goal: Goal,
  { live, lacking, unproven, lingering }: Comparison,
  host: Host,
): string | undefined {
  if (!changesOptions(goal) && lacking.length > 0) return `the live mount lacks ${redactOptions(lacking.join(','))}`;
  const differs = changesOptions(goal) || unproven.length + lingering.length + rootChanges(goal, live, host).length > 0;
  return differs ? `new options ${redactOptions(goal.wanted.options)}` : undefined;
}

function needsNewMount(
  { wanted, previous, inPlace }: Goal,
  { live, flagsOnly, lacking, siblings }: Comparison,
  host: Host,
): boolean {
  if (isBind(wanted)) return !inPlace && (!livesInMemory(live.type) || otherPathTo(live, host) !== undefined);
  const isEmpty = (): boolean => host.files.list(live.target).length === 0;
  if (livesInMemory(live.type) && !(flagsOnly && isEmpty())) return false;
  if (!inPlace) return true;
  const own = (list: string): string => filesystemOptions(list).sort().join();
  if (flagsOnly) return (previous && own(previous.options) !== own(wanted.options)) || own(lacking.join()) !== '';
  const isOwnLoop = siblings.length === 0 && !wanted.source.startsWith('/dev/');
  return lacking.includes('rw') && isOwnLoop && writeProtectionOf(live, host) === 'loop only';
}

/** If the new mount fails, the old one is put back. */
function* replace(live: LiveMount, { wanted, previous }: Goal, why: string, context: PlanContext): Steps {
  const { host } = context;
  const { target } = live;
  requireOrigins(wanted, target, context, true);
  const ways = waysBack(live, previous, host);
  // A bind whose source is there hardly ever fails.
  if (ways.length === 0 && !isBind(wanted)) {
    throw new Failure(
      `will not unmount ${nameOf(live)}: if the new mount failed, there is no telling how to put it back`,
      {
        hint: `unmount ${target} by hand`,
      },
    );
  }
  yield* unmount(live, previous ?? wanted, context, why);
  // Beneath an automounter, the next access mounts it anew from fstab.
  if (host.mounts.at(target)?.type === 'autofs') return;
  const beneath = filesystemAt(target, host);
  if (beneath && compareFilesystem(wanted, beneath, host))
    return yield* convergeOptions(beneath, { wanted, previous: undefined, inPlace: true }, context);
  const depth = depthAt(target, host);
  try {
    yield* mount(target, wanted, context);
  } catch (error) {
    if (!(error instanceof Unfinished) && depthAt(target, host) === depth) yield* putBack(target, ways, context);
    throw error;
  }
  yield* checkNewMount(target, wanted, context);
}

function* putBack(target: string, ways: FstabEntry[], context: PlanContext): Steps {
  let failure: unknown = new Failure('nothing says how it was mounted');
  for (const way of ways) {
    try {
      return yield* mount(target, way, context);
    } catch (error) {
      failure = error;
    }
  }
  context.fail(failure, 'the earlier mount could not be put back');
}
