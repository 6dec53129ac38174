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
import { isReadOnlyFormat, livesInMemory } from '../shared/mounts/types.ts';
import { type Comparison, compare, type Goal } from './comparison.ts';
import { writeProtectionOf } from './devices.ts';
import { rememberShownSource, requireVouchedFor } from './doubt.ts';
import { overruledOptions } from './drift.ts';
import { holdsFiles, requireMayBeHidden } from './hiding.ts';
import { depthAt, describeMount, filesystemAt, holdsDataInMemory } from './live.ts';
import { mount, requireNoExposure, requireOrigins } from './mounting.ts';
import { leaveToNextBoot } from './next-boot.ts';
import { NotYetInEffect, recallPending, rememberPending } from './pending.ts';
import { remount, rootChanges, unshownOptions } from './remounting.ts';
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
    requireVouchedFor(wanted, previous !== undefined, live, host);
    return yield* convergeOptions(live, goal, context);
  }
  if (isMountedOver(live, goal, host)) return yield* mountAndCheck(path, wanted, context);
  if (holdsDataInMemory(live, host) && !otherPathTo(live, host))
    leaveToNextBoot(live, wanted, 'what it holds would be lost', context);
  const source = redactSource(wanted.source);
  const kind = isBind(wanted)
    ? [hasOption(wanted, 'rbind') ? 'rbind' : 'bind']
    : [wanted.type, ...selectorsOf(wanted.options)];
  try {
    yield* replace(live, goal, `${describeMount(live, host)} is not ${source} (${kind.join(', ')})`, context);
  } catch (error) {
    const isBusy = error instanceof Failure && error.details.output?.includes('target is busy');
    if (isBusy && livesInMemory(live.type)) leaveToNextBoot(live, wanted, 'it is busy', context);
    throw error;
  }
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
  for (const inner of hidden) requireMayBeHidden(inner, context);
  const hidesFiles = !coversOwnOrigin(wanted, path, wanted.target) && holdsFiles(path, host);
  yield* mount(path, wanted, context);
  if (hidden.length > 0)
    context.warn('undeclared', `it hides what was mounted on ${hidden.map(({ target }) => target).join(', ')}`);
  else if (hidesFiles)
    context.warn('undeclared', `it hides what was in ${path}`, 'that stays on the disk, beneath the mount');
  yield* checkNewMount(path, wanted, context);
}

/** A bind starts with its source's flags, and a second mount of a filesystem with the options of the first. */
function* checkNewMount(path: string, wanted: FstabEntry, context: PlanContext): SyncPlan {
  const live = filesystemAt(path, context.host);
  if (!live) return;
  yield* rememberPending(live, {}, context.host);
  yield* rememberShownSource(wanted, live, context.host);
  const goal = { wanted, previous: wanted, inPlace: true };
  const comparison = compare(goal, live, context);
  const { lacking } = comparison;
  if (lacking.length > 0) yield* remount(goal, comparison, `the new mount lacks ${lacking.join(',')}`, context);
  requireNothingOverruled(wanted, live);
}

/** mount(8) falls back to read-only for such a device, and succeeds. */
export function reportWriteProtection(path: string, wanted: FstabEntry, { host, notDone }: PlanContext): void {
  const live = filesystemAt(path, host);
  if (!live || isBind(wanted) || flagsOf(wanted.options).get('ro') || isReadOnlyFormat(live.type)) return;
  if (writeProtectionOf(live, host) !== 'medium') return;
  notDone(
    `${wanted.source} is write-protected, so it is mounted read-only`,
    "make it writable, or add the option 'ro'",
  );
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
function isKnownToDiffer(goal: Goal, comparison: Comparison, host: Host): boolean {
  const { live, flagsOnly, lacking, unproven, lingering } = comparison;
  const { wanted, previous } = goal;
  if (lacking.length + lingering.length + rootChanges(goal, live, host).length > 0) return true;
  if (!previous) return unshownOptions(comparison).length > 0;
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
