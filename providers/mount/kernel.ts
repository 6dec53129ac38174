// The changes to what is mounted. mount(8) is always told everything, so that it never reads fstab
// and a line is written only once its mount has worked.
import { Failure, Missing } from '../../src/common/problem.ts';
import type { Effect } from '../../src/host/actions.ts';
import type { Command } from '../../src/host/command.ts';
import type { Host } from '../../src/host/host.ts';
import type { LiveMount } from '../../src/host/mountinfo.ts';
import { isRemote } from '../../src/host/mounts.ts';
import { Unresponsive } from '../../src/host/probe.ts';
import { listProcesses } from '../../src/host/processes.ts';
import type { PlanContext, Steps } from '../../src/provider/contract.ts';
import { run } from '../shared/commands.ts';
import { requireMounted } from '../shared/order.ts';
import type { FstabEntry } from './fstab.ts';
import { planMountPoint } from './mount-point.ts';
import * as options from './options.ts';
import { isSameFilesystem } from './same-filesystem.ts';

/** mount.nfs has gone into the background and keeps trying. */
export class Backgrounded extends Failure {}

export interface Goal {
  wanted: FstabEntry;
  /** What fstab says so far. */
  previous: FstabEntry | undefined;
  /** Whether `mount -o remount` may be used. */
  inPlace: boolean;
}

function tool(argv: string[], { probeSeconds }: Host): Command {
  return { argv, label: options.withoutPasswords(argv.join(' ')), timeoutSeconds: Math.max(10, probeSeconds * 3) };
}

/** An automounter's trigger is systemd's or autofs's to manage. */
export function filesystemAt(path: string, host: Host): LiveMount | undefined {
  const live = host.mounts.at(path);
  return live?.type === 'autofs' ? undefined : live;
}

/** The real path of a bind's source or a loop's image, which must exist. */
function originOf(entry: FstabEntry, path: string, context: PlanContext): string | undefined {
  if (!entry.source.startsWith('/') || !options.hasOption(entry, 'bind', 'rbind', 'loop')) return undefined;
  const origin = context.host.files.resolve(entry.source);
  if (origin !== path) requireMounted(origin, context);
  if (!context.host.files.entry(origin))
    throw new Missing(`${entry.source} does not exist, so it cannot be mounted on ${path}`);
  return origin;
}

function* mount(path: string, entry: FstabEntry, context: PlanContext): Steps {
  const { host } = context;
  const { source, type } = entry;
  const origin = originOf(entry, path, context);
  const bindOf = options.isBind(entry) ? origin : undefined;
  yield* planMountPoint(path, bindOf && host.files.entry(bindOf)?.kind !== 'directory' ? 'file' : 'directory', host);

  const background = options.hasOption(entry, 'bg');
  const notYet = new Backgrounded(
    `${path} is not mounted yet: the server did not answer, and mount keeps trying in the background`,
  );
  // Otherwise every run while the server is down would leave one more of them.
  if (
    background &&
    listProcesses().some(({ uid, argv }) => uid === 0 && /mount\.nfs4?$/.test(argv[0] ?? '') && argv.includes(path))
  )
    throw notYet;
  const command = tool(
    ['mount', '--types', type, '--options', entry.options, '--source', origin ?? source, '--target', path],
    host,
  );
  const confirm = (): void => {
    if (filesystemAt(path, host)) return;
    const hint = options.hasOption(entry, 'nofail') ? `with nofail, that means ${source} is missing` : undefined;
    throw background ? notYet : new Failure(`mount reported success, but ${path} is not mounted`, { hint });
  };
  const effects: Effect[] = [
    { kind: 'mounted', mount: { target: path, source, type, options: options.flagsTurnedOn(entry.options) }, bindOf },
  ];
  // What a disk or share holds cannot be known before it is mounted.
  if (type === 'tmpfs') effects.push({ kind: 'attributes', path, ...tmpfsRoot(entry, host) });
  else if (!bindOf) effects.push({ kind: 'unknown' });
  yield {
    what: 'ensure',
    from: 'unmounted',
    to: 'mounted',
    detail: source,
    actions: [{ ...run(command, effects), confirm }],
  };
  const live = filesystemAt(path, host);
  const overruled = live ? options.overruledOptions(entry, live) : [];
  if (overruled.length > 0) {
    context.warn(
      `${overruled.join(',')} is not in effect, because another mount shares this filesystem of the server`,
      "it will be once all of them are mounted anew, as at boot; or add the option 'nosharecache'",
    );
  }
}

function tmpfsRoot(entry: FstabEntry, { accounts }: Host): { uid?: number; gid?: number; mode: number } {
  const values = new Map(options.splitOptions(entry.options).map((option) => option.split('=') as [string, string]));
  const [uid = '0', gid = '0', mode = '1777'] = ['uid', 'gid', 'mode'].map((name) => values.get(name));
  return { uid: accounts.uid(uid), gid: accounts.gid(gid), mode: Number.parseInt(mode, 8) };
}

function answers({ target }: LiveMount, host: Host): boolean {
  try {
    host.files.entry(target);
    return true;
  } catch (error) {
    return !(error instanceof Unresponsive);
  }
}

export function* unmount(live: LiveMount, host: Host, detail?: string): Steps {
  const { target } = live;
  if (target === '/') throw new Failure('will not unmount the root filesystem');
  // The helper would try to tell a dead server; a busy mount still refuses to go.
  const forced = isRemote(live.type) && !answers(live, host) ? ['--force', '--internal-only'] : [];
  const depth = host.mounts.stackAt(target)?.length ?? 0;
  const confirm = (): void => {
    if ((host.mounts.stackAt(target)?.length ?? 0) >= depth)
      throw new Failure(`umount reported success, but ${target} is still mounted`);
  };
  const command = tool(['umount', '--no-canonicalize', ...forced, '--', target], host);
  yield {
    what: 'ensure',
    from: 'mounted',
    to: 'unmounted',
    detail,
    actions: [{ ...run(command, [{ kind: 'unmounted', target }]), confirm }],
  };
}

/** If the new mount fails, the old one is put back. */
function* replace(live: LiveMount, { wanted, previous }: Goal, why: string, context: PlanContext): Steps {
  const { host } = context;
  const { target } = live;
  originOf(wanted, target, context);
  yield* unmount(live, host, why);
  // Beneath an automounter, the next access mounts it anew from fstab.
  if (host.mounts.at(target)?.type === 'autofs') return;
  const beneath = filesystemAt(target, host);
  if (beneath && isSameFilesystem(wanted, undefined, beneath, host)) return;
  try {
    yield* mount(target, wanted, context);
  } catch (error) {
    try {
      if (previous && !(error instanceof Backgrounded) && !filesystemAt(target, host))
        yield* mount(target, previous, context);
    } catch (second) {
      context.fail(second, 'the earlier mount could not be put back');
    }
    throw error;
  }
}

export function* remount(live: LiveMount, goal: Goal, why: string, context: PlanContext): Steps {
  const { host } = context;
  const { wanted, previous } = goal;
  const own = (list: string): string => options.filesystemOptions(list).sort().join();
  const ownDiffer =
    (previous && own(previous.options) !== own(wanted.options)) ||
    own(options.driftedOptions(wanted, live).join()) !== '';
  const flagsOnly = options.remountsFlagsOnly(live.type);
  if (!goal.inPlace || (flagsOnly && ownDiffer && !options.isBind(wanted)))
    return yield* replace(live, goal, why, context);

  const list = options.remountOptions(wanted, previous, live);
  const argv = [
    'mount',
    ...(flagsOnly ? ['--internal-only'] : []),
    '--options',
    list,
    '--source',
    live.source || 'none',
    '--target',
    live.target,
  ];
  const confirm = (): void => {
    const lacking = options.driftedOptions(wanted, filesystemAt(live.target, host) ?? live);
    if (lacking.length === 0) return;
    throw new Failure(`${live.target} was remounted, but the kernel did not take ${lacking.join(',')}`, {
      hint: "'remounts: false' unmounts it and mounts it again",
    });
  };
  yield { what: 'remount', detail: why, actions: [{ ...run(tool(argv, host)), confirm }] };
}

/** Brings the kernel's table to the goal. Unless `mounts`, it only passes new options on to what is mounted already. */
export function* convergeKernel(path: string, goal: Goal, mounts: boolean, context: PlanContext): Steps {
  const { host } = context;
  const { wanted, previous } = goal;
  const live = host.mounts.at(path);
  const optionsChange = previous && options.kernelMeaning(previous.options) !== options.kernelMeaning(wanted.options);
  if (live?.type === 'autofs' || (!mounts && !(live && optionsChange))) return;
  if (!live) return yield* mount(path, wanted, context);
  if (!isSameFilesystem(wanted, previous, live, host)) {
    if (mounts)
      yield* replace(live, goal, `${live.source} (${live.type}) is not ${wanted.source} (${wanted.type})`, context);
    return;
  }
  const drifted = options.driftedOptions(wanted, live);
  if (optionsChange) yield* remount(live, goal, `new options ${options.withoutPasswords(wanted.options)}`, context);
  else if (drifted.length > 0) yield* remount(live, goal, `the live mount lacks ${drifted.join(',')}`, context);
}
