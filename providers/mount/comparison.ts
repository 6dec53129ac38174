// What differs between a declaration and the live mount of that same filesystem.
import {
  type FstabEntry,
  type Host,
  isRemote,
  isWithin,
  type LiveMount,
  nameOf,
  type ReadContext,
  unique,
  unlessFailing,
} from '../../src/sdk/index.ts';
import { filesystemOptions, flagsOf, flagsTurnedOn, isBind, OPPOSITES, subjectOf } from '../shared/mounts/options.ts';
import { choosesOwnFlags, familyOf, hasHelper } from '../shared/mounts/types.ts';
import { writeProtectionOf } from './devices.ts';
import { type Circumstances, deliberateOptions, describesRoot, driftedOptions, isInEffect, lingers } from './drift.ts';
import { optionsAskedAt } from './fstab-lines.ts';
import { recallPending } from './pending.ts';

export interface Goal {
  wanted: FstabEntry;
  /** What fstab says so far. */
  previous: FstabEntry | undefined;
  /** Whether `mount -o remount` may be used. */
  inPlace: boolean;
  /** For an undo, during which fstab may still ask for what is being taken back. */
  ignoresSiblings?: boolean;
  /** For an undo: the mount was read-only while its filesystem was not. */
  isReadOnlyAlone?: boolean;
}

export interface Comparison extends Circumstances {
  live: LiveMount;
  /** The other mounts of the filesystem, with the options that the catalog or fstab gives each. */
  siblings: { target: string; options: string }[];
  /** Its own options are read only when it is mounted, by a server's client, a daemon or a helper. */
  flagsOnly: boolean;
  /** The filesystem's own options that are wanted, as far as a remount reads them. */
  own: string[];
  /** Wanted, and certainly not in effect. */
  lacking: string[];
  /** Newly wanted, and not known to be in effect. */
  unproven: string[];
  /** No longer wanted, or set by hand. */
  dropped: string[];
  /** Those of `dropped` that are still in effect. */
  lingering: string[];
}

export function compare(
  { wanted, previous, ignoresSiblings }: Omit<Goal, 'inPlace'>,
  live: LiveMount,
  context: ReadContext,
): Comparison {
  const { host } = context;
  const bind = isBind(wanted);
  const siblings = bind
    ? []
    : host.mounts
        .siblingsOf(live)
        .map(({ target }) => ({ target, options: ignoresSiblings ? '' : optionsAskedAt(target, context) }));
  const byHelper = !bind && familyOf(wanted.type) !== familyOf(live.type) && hasHelper(wanted.type, host);
  const flagsOnly = isRemote(live.type) || byHelper;
  const memoryBytes = host.memoryBytes();
  const circumstances: Circumstances = {
    memoryBytes,
    inherited: bind
      ? flagsOfSource(wanted, live, host)
      : [
          ...(byHelper || choosesOwnFlags(live.type) ? neverAskedFor(previous) : []),
          ...(siblings.some(({ options }) => flagsOf(options).get('sync')) ? ['sync'] : []),
        ],
    isWriteProtected: !bind && writeProtectionOf(live, host) === 'medium',
  };
  const shown = byHelper && !isRemote(live.type) ? { ...live, superOptions: [] } : withDefaults(live, host);
  const lacking = driftedOptions(wanted, shown, circumstances);

  const ownOf = (options: string): string[] =>
    bind || flagsOnly ? [] : filesystemOptions(options).filter((option) => !describesRoot(option, live.type));
  const [now, before] = [ownOf(wanted.options), ownOf(previous?.options ?? '')];
  const { options: pending } = recallPending(live, host);
  const deliberate = ownOf(deliberateOptions(live, previous !== undefined).join());
  const askedFor = [...now, ...siblings.flatMap(({ options }) => ownOf(options))].map(subjectOf);
  const dropped = unique([...before, ...pending, ...deliberate]).filter(
    (option) => !askedFor.includes(subjectOf(option)),
  );
  const unproven = now.filter(
    (option) =>
      (!before.includes(option) || pending.includes(option)) && isInEffect(option, shown, memoryBytes) === undefined,
  );
  const lingering = dropped.filter((option) => lingers(option, live, memoryBytes));
  return { ...circumstances, live, siblings, flagsOnly, own: now, lacking, unproven, dropped, lingering };
}

function neverAskedFor(previous: FstabEntry | undefined): string[] {
  return [...OPPOSITES.keys()].filter((flag) => !flagsTurnedOn(previous?.options ?? '').includes(flag));
}

/** A bind starts with the flags of the mount that its source lies on. */
function flagsOfSource({ source }: FstabEntry, live: LiveMount, { files, mounts }: Host): string[] | undefined {
  const origin = source.startsWith('/') ? unlessFailing(() => files.resolve(source)) : undefined;
  if (origin === undefined) return undefined;
  if (!isWithin(origin, live.target)) return mounts.holding(origin)?.options;
  // A dry run cannot look beneath a mount that it has predicted, but gave it the flags that it would start with.
  return (live.id < 0 ? live : mounts.holdingWithout(origin, live))?.options;
}

/** The table leaves out those of ext4's options that are its defaults. */
function withDefaults(live: LiveMount, { files }: Host): LiveMount {
  if (familyOf(live.type) !== 'ext4' || live.device === '') return live;
  const text = unlessFailing(() =>
    files.readText(`/proc/fs/ext4/${nameOf(files.resolve(`/sys/dev/block/${live.device}`))}/options`),
  );
  return { ...live, superOptions: [...live.superOptions, ...filesystemOptions(text?.replaceAll('\n', ',') ?? '')] };
}
