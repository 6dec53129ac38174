// Deciding what it takes to bring the kernel's table to a declaration. Unmounting is the last resort.
import {
  Failure,
  type FstabEntry,
  type Host,
  isWithin,
  type LiveMount,
  type PlanContext,
  redactSource,
  type SyncPlan,
  sameEntry,
  unlessFailing,
} from '../../src/sdk/index.ts';
import {
  filesystemOptions,
  flagsOf,
  hasOption,
  isBind,
  kernelMeaning,
  modesOf,
  selectorsOf,
} from '../shared/mounts/options.ts';
import { coversOwnOrigin, liveOriginsOf, otherPathTo } from '../shared/mounts/origins.ts';
import { redactOptions } from '../shared/mounts/secrets.ts';
import { familyOf, livesInMemory } from '../shared/mounts/types.ts';
import { type Comparison, compare, type Goal } from './comparison.ts';
import { namesLocalThing, writeProtectionOf } from './devices.ts';
import { overruledOptions } from './drift.ts';
import { depthAt, describeMount, filesystemAt, holdsDataInMemory } from './live.ts';
import { mount, requireNoExposure, requireOrigins } from './mounting.ts';
import { NotYetInEffect, recallPending, rememberPending } from './pending.ts';
import { remount, rootChanges } from './remounting.ts';
import { prepareRollback } from './rollback.ts';
import { compareFilesystem, isSameFilesystem } from './same-filesystem.ts';
import { unmount } from './unmounting.ts';

/** Unless `mounts`, it only passes new options on to what is mounted already. */
export function* convergeKernel(path: string, goal: Goal, mounts: boolean, context: PlanContext): SyncPlan {
  const { host } = context;
  const { wanted, previous } = goal;
  const live = host.mounts.at(path);
  if (!live) return mounts ? yield* mountAndCheck(path, wanted, context) : undefined;
  if (live.type === 'autofs') return;
  if (!mounts) return yield* followLine(live, goal, context);
  const isSuperseded = recallPending(live, host).source && !compareFilesystem(wanted, live, host);
  if (!isSuperseded && isSameFilesystem(wanted, previous, live, host)) {
    if (!previous) reportDoubt(wanted, live, context);
    return yield* convergeOptions(live, goal, context);
  }
  if (isMountedOver(live, goal, host)) return yield* mountAndCheck(path, wanted, context);
  const source = redactSource(wanted.source);
  if (holdsDataInMemory(live, host) && !otherPathTo(live, host)) {
    throw new Failure(`will not unmount the ${live.type} on ${path}: what it holds would be lost`, {
      hint: `empty it or unmount it by hand, to make way for ${source}`,
    });
  }
  const kind = isBind(wanted)
    ? [hasOption(wanted, 'rbind') ? 'rbind' : 'bind']
    : [wanted.type, ...selectorsOf(wanted.options)];
  yield* replace(live, goal, `${describeMount(live, context.host)} is not ${source} (${kind.join(', ')})`, context);
}

/** Only the line is declared. New options are passed on, and a new source waits until the mount is declared too. */
function* followLine(live: LiveMount, goal: Goal, context: PlanContext): SyncPlan {
  const { host } = context;
  const { wanted, previous } = goal;
  if (!previous || sameEntry(wanted, previous)) return;
  const isSame = unlessFailing(() => isSameFilesystem(wanted, previous, live, host));
  if (isSame && changesOptions(goal)) yield* convergeOptions(live, goal, context);
  else if (isSame === false) yield* rememberPending(live, { source: true }, host);
}

function changesOptions({ wanted, previous }: Goal): boolean {
  return previous !== undefined && kernelMeaning(previous.options) !== kernelMeaning(wanted.options);
}

/** For a mount that has no line yet, so that nothing vouches for it. */
function reportDoubt(wanted: FstabEntry, live: LiveMount, context: PlanContext): void {
  if (compareFilesystem(wanted, live, context.host) !== undefined) return;
  const doubt = `cannot tell whether ${describeMount(live, context.host)}, which is mounted there, is ${redactSource(wanted.source)}`;
  const hint = 'if it is not, unmount it and run again';
  const isDisk = live.source.startsWith('/dev/') && familyOf(live.type) !== 'fuse';
  if (isDisk && !namesLocalThing(wanted.source)) throw new Failure(doubt, { hint });
  context.warn('unsorted', doubt, hint);
}

/** Whether the wanted mount is made from this one and goes on top of it, rather than in its place. */
export function isMountedOver(
  live: LiveMount,
  { wanted, previous }: Pick<Goal, 'wanted' | 'previous'>,
  host: Host,
): boolean {
  const { target } = live;
  if (!coversOwnOrigin(wanted, target, wanted.target)) return false;
  if (liveOriginsOf(live, host).some((origin) => isWithin(origin, target))) return false;
  return [wanted, previous].every((entry) => !entry || compareFilesystem(entry, live, host) === false);
}

function* mountAndCheck(path: string, wanted: FstabEntry, context: PlanContext): SyncPlan {
  const { host } = context;
  const carriesThemAlong = hasOption(wanted, 'rbind') && coversOwnOrigin(wanted, path, wanted.target);
  const hidden = carriesThemAlong ? [] : host.mounts.beneath(path);
  const inMemory = hidden.find((inner) => holdsDataInMemory(inner, host));
  if (inMemory) {
    throw new Failure(`it would hide the ${inMemory.type} on ${inMemory.target}, and what that holds`, {
      hint: 'empty that or unmount it by hand',
    });
  }
  yield* mount(path, wanted, context);
  if (hidden.length > 0)
    context.warn('unsorted', `it hides what was mounted on ${hidden.map(({ target }) => target).join(', ')}`);
  yield* checkNewMount(path, wanted, context);
}

/** A bind starts with its source's flags, and a second mount of a filesystem with the options of the first. */
function* checkNewMount(path: string, wanted: FstabEntry, context: PlanContext): SyncPlan {
  const live = filesystemAt(path, context.host);
  if (!live) return;
  yield* rememberPending(live, {}, context.host);
  const goal = { wanted, previous: wanted, inPlace: true };
  const comparison = compare(goal, live, context);
  const { lacking, isWriteProtected } = comparison;
  if (lacking.length > 0) yield* remount(goal, comparison, `the new mount lacks ${lacking.join(',')}`, context);
  else if (isWriteProtected && !flagsOf(wanted.options).get('ro'))
    context.warn('unsorted', `${wanted.source} is write-protected, so it is mounted read-only`);
  requireNothingOverruled(wanted, live);
}

function requireNothingOverruled(wanted: FstabEntry, live: LiveMount): void {
  const overruled = overruledOptions(wanted, live);
  if (overruled.length === 0) return;
  throw new NotYetInEffect(
    `${overruled.join(',')} is not in effect: NFS mounts of one server filesystem keep the first one's`,
    {
      hint: "it will be once all of them are mounted anew, as at boot; or add the option 'nosharecache'",
    },
  );
}

/** For the filesystem that is wanted. A refresh remounts it even if nothing differs. */
export function* convergeOptions(live: LiveMount, goal: Goal, context: PlanContext, isRefresh = false): SyncPlan {
  const { host } = context;
  const comparison = compare(goal, live, context);
  const isRight = !goal.inPlace && !isKnownToDiffer(goal, comparison, host);
  const why = isRefresh ? 'refreshed' : isRight ? undefined : reasonToChange(goal, comparison, host);
  if (why && needsNewMount(goal, comparison, host)) return yield* replace(live, goal, why, context);
  if (why) yield* remount(goal, comparison, why, context, isRefresh);
  else yield* rememberPending(live, {}, host);
  requireNothingOverruled(goal.wanted, live);
}

function ownOptionsChange({ wanted, previous }: Goal): boolean {
  const own = ({ options }: FstabEntry): string => filesystemOptions(options).sort().join();
  return previous !== undefined && own(previous) !== own(wanted);
}

/** A remount costs little, and is tried on a doubt. Unmounting takes more than that. */
function isKnownToDiffer(
  goal: Goal,
  { live, flagsOnly, lacking, unproven, lingering }: Comparison,
  host: Host,
): boolean {
  const { wanted, previous } = goal;
  if (lacking.length + lingering.length + rootChanges(goal, live, host).length > 0) return true;
  if (!previous) return false;
  return (
    unproven.length > 0 ||
    (flagsOnly && ownOptionsChange(goal)) ||
    modesOf(previous.options).join() !== modesOf(wanted.options).join()
  );
}

function reasonToChange(
  goal: Goal,
  { live, lacking, unproven, lingering }: Comparison,
  host: Host,
): string | undefined {
  const declared = `new options ${redactOptions(goal.wanted.options)}`;
  if (changesOptions(goal)) return declared;
  if (lacking.length > 0) return `the live mount lacks ${redactOptions(lacking.join(','))}`;
  if (lingering.length > 0) return `the live mount has ${redactOptions(lingering.join(','))}`;
  return unproven.length + rootChanges(goal, live, host).length > 0 ? declared : undefined;
}

function needsNewMount(goal: Goal, { live, flagsOnly, lacking, siblings }: Comparison, host: Host): boolean {
  const { wanted, inPlace } = goal;
  if (isBind(wanted)) return !inPlace && (!livesInMemory(live.type) || otherPathTo(live, host) !== undefined);
  if (flagsOnly ? holdsDataInMemory(live, host) : livesInMemory(live.type)) return false;
  if (!inPlace) return true;
  if (flagsOnly) return ownOptionsChange(goal) || filesystemOptions(lacking.join()).length > 0;
  const isOwnLoop = siblings.length === 0 && !wanted.source.startsWith('/dev/');
  return lacking.includes('rw') && isOwnLoop && writeProtectionOf(live, host) === 'loop only';
}

/** If the new mount fails, the old one is put back. */
function* replace(live: LiveMount, goal: Goal, why: string, context: PlanContext): SyncPlan {
  const { wanted, previous } = goal;
  const { host } = context;
  const { target } = live;
  requireOrigins(wanted, target, context, true);
  requireNoExposure(wanted, host);
  const putBack = prepareRollback(live, goal, context);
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
    if (!(error instanceof NotYetInEffect) && depthAt(target, host) === depth) yield* putBack();
    throw error;
  }
  yield* checkNewMount(target, wanted, context);
}
