// mount(8) is always told everything, so that it never reads fstab and a line is written only once its mount has worked.
import {
  type Attributes,
  type Command,
  type Effect,
  Failure,
  type FstabEntry,
  type Host,
  isLocalPath,
  isWithin,
  Missing,
  type PlanContext,
  rebased,
  redactSource,
  requireMounted,
  run,
  type SyncPlan,
} from '../../src/sdk/index.ts';
import { planMountPoint } from '../shared/mounts/mount-point.ts';
import { flagsTurnedOn, hasOption, isBind, splitOptions, valueIn } from '../shared/mounts/options.ts';
import { originsOf } from '../shared/mounts/origins.ts';
import { secretsInOptions, secretsInSource, withoutCifsPassword } from '../shared/mounts/secrets.ts';
import { familyOf, hasHelper, hasNoDevice } from '../shared/mounts/types.ts';
import { tool } from './command.ts';
import { deviceOf, namesLocalThing } from './devices.ts';
import { depthAt, filesystemAt } from './live.ts';
import { NotYetInEffect } from './pending.ts';
import { mountReversal } from './undo-record.ts';

/** Throws unless all that it is made from is there. What `path` itself hides is left out if it is about to be `uncovered`. */
export function requireOrigins(entry: FstabEntry, path: string, context: PlanContext, uncovered = false): void {
  const { host } = context;
  // A helper may take its source for anything.
  const isOptional = (origin: string): boolean =>
    origin === entry.source && !isBind(entry) && hasHelper(entry.type, host);
  for (const origin of originsOf(entry)) {
    const real = host.files.resolve(origin);
    if (!isWithin(real, path)) requireMounted(real, context);
    else if (uncovered) continue;
    if (!host.files.entry(real) && !isOptional(origin))
      throw new Missing(`${origin} does not exist, so it cannot be mounted on ${path}`);
  }
}

function splitPassword(entry: FstabEntry, host: Host): { options: string; password?: string } {
  const isCifs = familyOf(entry.type) === 'cifs' && hasHelper(entry.type, host);
  return isCifs ? withoutCifsPassword(entry.options) : { options: entry.options };
}

/** Whether to mount it would put a password on a command line, where every user could read it. */
export function exposesPassword(entry: FstabEntry, host: Host): boolean {
  return secretsInOptions(splitPassword(entry, host).options).length + secretsInSource(entry.source).length > 0;
}

export function requireNoExposure(entry: FstabEntry, host: Host): void {
  if (!exposesPassword(entry, host)) return;
  const message = "it is not mounted, since every user could read its password on mount's command line";
  if (familyOf(entry.type) === 'cifs' && !hasHelper(entry.type, host))
    throw new Missing(message, { hint: 'install cifs-utils, whose mount.cifs takes it privately' });
  throw new Failure(message, {
    hint: "keep it in a file that the filesystem reads, such as CIFS's 'credentials' or Ceph's 'secretfile'",
  });
}

function mountCommand(path: string, source: string, entry: FstabEntry, host: Host): Command {
  const { options, password } = splitPassword(entry, host);
  const command = tool(
    ['mount', '--types', entry.type, '--options', options, '--source', source, '--target', path],
    host,
  );
  return password === undefined
    ? command
    : { ...command, env: { PASSWD: password }, secrets: [password, ...(command.secrets ?? [])] };
}

export function* mount(path: string, entry: FstabEntry, context: PlanContext): SyncPlan {
  const { host } = context;
  const { source, type } = entry;
  requireOrigins(entry, path, context);
  requireNoExposure(entry, host);
  const origin =
    isLocalPath(source) && hasOption(entry, 'bind', 'rbind', 'loop') ? host.files.resolve(source) : undefined;
  const bindOf = isBind(entry) ? origin : undefined;
  yield* planMountPoint(path, bindOf && host.files.entry(bindOf)?.kind !== 'directory' ? 'file' : 'directory', host);

  const background = hasOption(entry, 'bg');
  const notYet = new NotYetInEffect(
    `${path} is not mounted yet: the server did not answer, and mount keeps trying in the background`,
  );
  // Otherwise every run while the server is down would leave one more of them.
  if (
    background &&
    host.processes().some(({ uid, argv }) => uid === 0 && /mount\.nfs4?$/.test(argv[0] ?? '') && argv.includes(path))
  )
    throw notYet;
  const depth = depthAt(path, host);
  const confirm = (): void => {
    if (filesystemAt(path, host) && depthAt(path, host) > depth) return;
    const hint = hasOption(entry, 'nofail') ? `with nofail, that means ${redactSource(source)} is missing` : undefined;
    throw background ? notYet : new Failure(`mount reported success, but ${path} is not mounted`, { hint });
  };
  const foresee = (): void => {
    if (namesLocalThing(source) && !hasNoDevice(type) && !hasHelper(type, host) && !deviceOf(source, host))
      throw new Missing(`${source} cannot be found, so it cannot be mounted on ${path}`);
  };
  const action = run(mountCommand(path, origin ?? source, entry, host), effectsOfMounting(path, entry, bindOf, host));
  yield {
    what: 'ensure',
    from: 'unmounted',
    to: 'mounted',
    detail: redactSource(source),
    actions: [{ ...action, confirm, foresee, undo: mountReversal({ did: 'mount', path, depth, entry }) }],
  };
}

function effectsOfMounting(path: string, entry: FstabEntry, bindOf: string | undefined, host: Host): Effect[] {
  const { source, type } = entry;
  const flags = flagsTurnedOn(entry.options);
  // A bind has the flags of its source, unless it is given some.
  const options = bindOf && flags.length === 0 ? (host.mounts.holding(bindOf)?.options ?? []) : flags;
  const mounted: Effect = { kind: 'mounted', mount: { target: path, source, type, options }, bindOf };
  if (bindOf) return [mounted, ...submountEffects(path, bindOf, hasOption(entry, 'rbind'), host)];
  // What a disk or share holds cannot be known before it is mounted.
  return [
    mounted,
    type === 'tmpfs' ? { kind: 'attributes', path, ...rootAttributesOf(entry, host) } : { kind: 'unknown' },
  ];
}

/** An rbind has the mounts beneath its source too. A plain bind shows the directories that they cover. */
function submountEffects(path: string, source: string, isRecursive: boolean, { mounts }: Host): Effect[] {
  const beneath = mounts.beneath(source).filter(({ target }) => source === path || !isWithin(target, path));
  return beneath.map(({ target: original, ...mount }): Effect => {
    const target = rebased(original, source, path);
    return isRecursive
      ? { kind: 'mounted', mount: { ...mount, target }, bindOf: original }
      : { kind: 'unmounted', target };
  });
}

/** Of a filesystem in memory. */
export function rootAttributesOf({ type, options }: FstabEntry, { accounts }: Host): Attributes {
  const [uid = '0', gid = '0', mode = type === 'tmpfs' ? '1777' : '755'] = ['uid', 'gid', 'mode'].map((name) =>
    valueIn(splitOptions(options), name),
  );
  return { uid: accounts.uid(uid), gid: accounts.gid(gid), mode: Number.parseInt(mode, 8) };
}
