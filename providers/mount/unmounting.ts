import {
  type Change,
  Failure,
  type Host,
  independently,
  isLocalPath,
  isRemote,
  isWithin,
  type LiveMount,
  type PlanContext,
  type Reversal,
  type RunCommand,
  rebased,
  run,
  type SyncPlan,
  Unresponsive,
  unlessFailing,
} from '../../src/sdk/index.ts';
import { hasOption, isBind } from '../shared/mounts/options.ts';
import { type MountSpec, otherPathTo } from '../shared/mounts/origins.ts';
import { livesInMemory } from '../shared/mounts/types.ts';
import { tool } from './command.ts';
import { depthAt, hiddenBeneath, holdsDataInMemory, innermostFirst } from './live.ts';
import { rollbackEntries } from './rollback.ts';
import { mountReversal } from './undo-record.ts';

function answers({ target }: LiveMount, host: Host): boolean {
  try {
    host.files.entry(target);
    return true;
  } catch (error) {
    return !(error instanceof Unresponsive);
  }
}

function unmounting(live: LiveMount, undo: RunCommand['undo'], host: Host, { alone = false } = {}): Change {
  const { target } = live;
  // The helper would try to tell a dead server; a busy mount still refuses to go.
  const forced = isRemote(live.type) && !answers(live, host) ? ['--force', '--internal-only'] : [];
  const depth = depthAt(target, host);
  const confirm = (): void => {
    if (depthAt(target, host) >= depth) throw new Failure(`umount reported success, but ${target} is still mounted`);
  };
  const command = tool(['umount', '--no-canonicalize', ...forced, '--', target], host);
  const actions = [{ ...run(command, [{ kind: 'unmounted', target, alone }]), confirm, undo }];
  return { what: 'ensure', from: 'mounted', to: 'unmounted', actions };
}

/** For a step on the way to an unmount, which an undo has no need to know of. */
function passing(argv: string[], host: Host): RunCommand {
  return { ...run(tool(argv, host)), undo: false };
}

function reversalOfUnmount(live: LiveMount, spec: MountSpec | undefined, hasCopies: boolean, host: Host): Reversal {
  const { target: path, type } = live;
  const isGone = livesInMemory(type) && !otherPathTo(live, host);
  // The kernel knows all there is to know of such a filesystem, and its line may say something else.
  const entry = spec && !isGone ? { ...spec, target: path, dump: 0, pass: 0 } : undefined;
  const ways = unlessFailing(() => rollbackEntries(live, entry, host)) ?? [];
  const { uid, gid, mode } = (isGone && host.files.entry(path)) || {};
  return mountReversal({
    did: 'unmount',
    path,
    depth: depthAt(path, host),
    ways: ways.map((way) =>
      hasCopies ? { ...way, options: way.options.replace(/(^|,)bind(?=,|$)/, '$1rbind') } : way,
    ),
    options: live.options,
    hid: hiddenBeneath(path, host).map(({ target }) => target),
    root: isGone ? { uid, gid, mode } : undefined,
    lostData: isGone && holdsDataInMemory(live, host),
  });
}

interface Copy {
  mount: LiveMount;
  original: string;
}

/** The mounts that a bind has brought along from its source, innermost first. Throws if there is any other. */
function copiesBeneath({ target }: LiveMount, spec: MountSpec | undefined, host: Host): Copy[] {
  const { files, mounts } = host;
  const inner = innermostFirst(target, host);
  const isCopying = inner.length > 0 && spec && isBind(spec) && isLocalPath(spec.source);
  const origin = isCopying ? unlessFailing(() => files.resolve(spec.source)) : undefined;
  const isCopyOf = (original: string, mount: LiveMount): boolean => {
    const isSame = ({ device, root }: LiveMount): boolean => device === mount.device && root === mount.root;
    if (!isWithin(original, target)) return mounts.stackAt(original)?.some(isSame) ?? false;
    const isRecursive = spec !== undefined && hasOption(spec, 'rbind');
    return isRecursive && mounts.siblingsOf(mount).some((each) => each.target === original && isSame(each));
  };
  const copies = inner
    .flatMap((top) => mounts.stackAt(top.target)?.toReversed() ?? [])
    .map((mount) => {
      const original = origin && rebased(mount.target, target, origin);
      if (original && isCopyOf(original, mount)) return { mount, original };
      throw new Failure(`${target} is busy: ${mount.target} is mounted beneath it`, {
        hint: 'declare that mount absent too',
      });
    });
  const hiding = copies.find(({ original }) => isWithin(original, target));
  if (!hiding) return copies;
  throw new Failure(
    `will not unmount ${target}: it hides the original of ${hiding.mount.target}, which could not be put back if that failed`,
    { hint: `by hand, run 'mount --make-rslave' and then 'umount --lazy' on ${target}` },
  );
}

/** `spec` is what it was mounted by, if that is known. */
export function* unmount(
  live: LiveMount,
  spec: MountSpec | undefined,
  context: PlanContext,
  detail?: string,
): SyncPlan {
  const { host } = context;
  const { target } = live;
  if (target === '/') throw new Failure('will not unmount the root filesystem');
  const copies = copiesBeneath(live, spec, host);
  const undo = reversalOfUnmount(live, spec, copies.length > 0, host);
  // Otherwise the kernel would unmount each original along with its copy.
  if (copies.length > 0) yield { unreported: [passing(['mount', '--make-rslave', '--', target], host)] };
  const removed: Copy[] = [];
  try {
    for (const copy of copies) {
      yield { ...unmounting(copy.mount, false, host, { alone: true }), path: copy.mount.target };
      removed.unshift(copy);
    }
    yield { ...unmounting(live, undo, host), detail };
  } catch (error) {
    if (copies.length > 0)
      yield* independently(restore(live, removed, host), context, 'it could not be left as it was');
    throw error;
  }
}

/** They cannot join their old peer groups again, but as slaves they still receive what is mounted in the source. */
function* restore(bind: LiveMount, removed: Copy[], host: Host): SyncPlan {
  for (const { mount, original } of removed) {
    const command = tool(
      ['mount', '--options', ['bind', 'slave', ...mount.options].join(','), '--', original, mount.target],
      host,
    );
    yield {
      what: 'ensure',
      path: mount.target,
      from: 'unmounted',
      to: 'mounted',
      actions: [{ ...run(command), undo: false }],
    };
  }
  if (bind.propagation?.includes('shared'))
    yield { unreported: [passing(['mount', '--make-rshared', '--', bind.target], host)] };
}
