// Changing the options of a mount while it stays mounted.
import {
  type Action,
  Failure,
  type FstabEntry,
  type Host,
  type LiveMount,
  type PlanContext,
  type RunCommand,
  redactSource,
  run,
  type SyncPlan,
} from '../../src/sdk/index.ts';
import {
  filesystemOptions,
  flagsOf,
  hasOption,
  isBind,
  modesOf,
  OPPOSITES,
  splitOptions,
  subjectOf,
} from '../shared/mounts/options.ts';
import { redactOptions } from '../shared/mounts/secrets.ts';
import { ignoresRemount, livesInMemory } from '../shared/mounts/types.ts';
import { tool } from './command.ts';
import { type Comparison, compare, type Goal } from './comparison.ts';
import { describesRoot, resetOf, wantedFlags } from './drift.ts';
import { filesystemAt } from './live.ts';
import { rootAttributesOf } from './mounting.ts';
import { NotYetInEffect, rememberPending } from './pending.ts';
import { mountReversal } from './undo-record.ts';

/**
 * From util-linux 2.39 on, a remount would otherwise keep the flags that it is not told of, and refuse `dirsync` and an
 * overlay's own options even if they are unchanged. A first mount goes without this, so as to match a boot's.
 */
const CLASSIC_CALL = { LIBMOUNT_FORCE_MOUNT2: 'always' };

/** A remount replaces every flag, so those that may stay are spelled out too. */
function flagsFor({ wanted, previous }: Goal, comparison: Comparison): string[] {
  const { live } = comparison;
  const has = (flag: string): boolean =>
    live.options.includes(flag) || (!isBind(wanted) && live.superOptions.includes(flag));
  const flags = [...wantedFlags(wanted, live, comparison)].flatMap(([flag, on = has(flag)]) =>
    on ? flag : flag === 'ro' || has(flag) ? (OPPOSITES.get(flag) ?? []) : [],
  );
  const modes = modesOf(wanted.options);
  // The kernel keeps the old atime setting unless it is given a new one.
  const resetsAtime =
    flags.includes('atime') || flags.includes('diratime') || (previous && hasOption(previous, 'strictatime'));
  const setsAtime = flags.includes('noatime') || modes.some((mode) => mode.endsWith('atime'));
  return [...flags, ...modes, ...(resetsAtime && !setsAtime ? ['relatime'] : [])];
}

function remountWith(options: string[], { live, flagsOnly }: Comparison, host: Host): RunCommand {
  const { source, target } = live;
  const argv = ['mount', ...(flagsOnly ? ['--internal-only'] : []), '--options', ['remount', ...options].join(',')];
  const command = tool([...argv, '--source', redactSource(source) || 'none', '--target', target], host);
  return run({ ...command, env: CLASSIC_CALL }, [{ kind: 'remounted', target, options }]);
}

/** Two mounts that ask different things of one filesystem would undo each other on every run. */
function requireAgreement(wanted: FstabEntry, changing: string[], { live, siblings }: Comparison): void {
  for (const { target, options } of siblings) {
    const theirs = [
      ...filesystemOptions(options),
      ...splitOptions(options).filter((option) => /^a?sync$/.test(option)),
    ];
    const subject = (option: string): string => subjectOf(option).replace(/^async$/, 'sync');
    const ours = changing.filter((option) => hasOption(wanted, option));
    const clash = theirs.find((other) => ours.some((own) => own !== other && subject(own) === subject(other)));
    if (clash)
      throw new Failure(`${live.target} shares its filesystem with ${target}, which asks for ${redactOptions(clash)}`, {
        hint: 'that option holds for every mount of a filesystem, so give them the same',
      });
  }
}

function commandsFor(goal: Goal, comparison: Comparison, isRefresh: boolean, host: Host): RunCommand[] {
  const { wanted } = goal;
  const { live, siblings, own, lacking, unproven, dropped } = comparison;
  const flags = flagsFor(goal, comparison);
  const alone = remountWith(['bind', ...flags.filter((flag) => !/^a?sync$/.test(flag))], comparison, host);
  if (isBind(wanted)) return [alone];
  const shared = [...dropped.flatMap((option) => resetOf(option, live, comparison.memoryBytes) ?? []), ...own];
  const changing = [...lacking.filter((option) => own.includes(option) || /^a?sync$/.test(option)), ...unproven];
  const isReadOnly = live.superOptions.includes('ro');
  const needsFilesystem =
    changing.length + dropped.length > 0 || (isReadOnly && (flags.includes('rw') || goal.isReadOnlyAlone));
  // An overlay may refuse any remount of the filesystem, if only because it has no upper layer.
  if (siblings.length === 0 && live.type !== 'overlay' && !goal.isReadOnlyAlone)
    return [remountWith([...flags, ...shared], comparison, host)];
  if (!needsFilesystem && !(isRefresh && live.type !== 'overlay')) return [alone];
  requireAgreement(wanted, changing, comparison);
  // Read-only is for this mount alone, and not for the filesystem that the others write to.
  const common = flags.map((flag) => (flag === 'ro' && (!isReadOnly || goal.isReadOnlyAlone) ? 'rw' : flag));
  return [remountWith([...common, ...shared], comparison, host), alone];
}

/** The root's owner and mode, if the options that set them change. A remount would pass over those. */
export function rootChanges({ wanted, previous }: Goal, { type, target }: LiveMount, host: Host): Action[] {
  const named = (entry: FstabEntry | undefined): string[] =>
    splitOptions(entry?.options ?? '').filter((option) => describesRoot(option, type));
  const [now, before] = [named(wanted), named(previous)];
  const changed = [...now, ...before]
    .filter((option) => now.includes(option) !== before.includes(option))
    .map(subjectOf);
  const root = changed.length > 0 && !isBind(wanted) ? host.files.entry(target) : undefined;
  if (!root) return [];
  const attributes = Object.entries(rootAttributesOf({ ...wanted, type }, host)).filter(
    ([name, value]) => changed.includes(name) && root[name as 'uid' | 'gid' | 'mode'] !== value,
  );
  return attributes.length > 0 ? [{ kind: 'attributes', path: target, ...Object.fromEntries(attributes) }] : [];
}

export function* remount(
  goal: Goal,
  comparison: Comparison,
  why: string,
  context: PlanContext,
  isRefresh = false,
): SyncPlan {
  const { host } = context;
  const { live } = comparison;
  const before = shortfallOf(comparison);
  let after: Shortfall | undefined;
  const confirm = (): void => {
    after = shortfallOf(compare(goal, filesystemAt(live.target, host) ?? live, context));
    // What it did achieve is reported as a change, and the failure comes after that.
    if (after.count > 0 && after.count >= before.count) throw after.failure;
  };
  const commands = commandsFor(goal, comparison, isRefresh, host);
  const { target: path, options, superOptions } = live;
  const undo = mountReversal({ did: 'remount', path, entry: goal.wanted, options, superOptions });
  const checked = commands.map(
    (command, index): RunCommand => ({
      ...command,
      confirm: index === commands.length - 1 ? confirm : undefined,
      undo: index === 0 && undo,
    }),
  );
  const root = rootChanges(goal, live, host);
  // The root can be changed only while it is writable.
  const actions = flagsOf(goal.wanted.options).get('ro') ? [...root, ...checked] : [...checked, ...root];
  try {
    yield { what: 'remount', detail: why, actions };
  } catch (error) {
    if (!(error instanceof NotYetInEffect)) throw withHint(error, live);
  }
  yield* rememberPending(live, { options: after?.pending }, host);
  if (after?.count) throw after.failure;
}

interface Shortfall {
  count: number;
  /** What the next run could not find out again. */
  pending: string[];
  failure: NotYetInEffect;
}

/** Newly wanted of a filesystem that shows its options and ignores a remount, and not shown. */
export function unshownOptions({ live, unproven }: Comparison): string[] {
  // An option that turns something off is not shown, and layers are shown as they were spelled.
  const provesNothing = /^no|=off$|^(lower|upper|work)dir=/;
  return ignoresRemount(live.type) ? unproven.filter((option) => !provesNothing.test(option)) : [];
}

function shortfallOf(comparison: Comparison): Shortfall {
  const { live, lacking, lingering } = comparison;
  const unshown = unshownOptions(comparison);
  const missing = [...lacking, ...unshown];
  const faults = [
    missing.length > 0 && `did not take ${missing.join(',')}`,
    lingering.length > 0 && `kept ${lingering.join(',')}`,
  ];
  const failure = new NotYetInEffect(
    `${live.target} was remounted, but the kernel ${redactOptions(faults.filter(Boolean).join(', and '))}`,
    {
      hint: "fstab has the new options for the next boot; 'remounts: false' unmounts it and mounts it again now",
    },
  );
  return { count: missing.length + lingering.length, pending: [...unshown, ...lingering], failure };
}

/** mount(8) says the same whatever the kernel's reason. */
function withHint(error: unknown, { type }: LiveMount): unknown {
  if (!(error instanceof Failure) || !/bad option|fsconfig/.test(error.details.output ?? '')) return error;
  const otherwise = livesInMemory(type) ? 'a size below what is in use' : "one that only 'remounts: false' can change";
  return new Failure(error.message, {
    ...error.details,
    hint: `an option is misspelt, or is ${otherwise}; dmesg may say which`,
  });
}
