import { readFileSync } from 'node:fs';
import { bytesToText } from '../../common/bytes.ts';
import { getOrCompute, groupBy } from '../../common/collections.ts';
import { isBeneath, isWithin, normalizePath, parentOf, rebased, selfAndAncestors } from '../../common/paths.ts';
import { Failure, reasonOf } from '../../common/problem.ts';
import { type LiveMount, parseMountinfo, visibleStacks } from './mountinfo.ts';
import { type Loop, layersIn, readLoop } from './origins.ts';

const REMOTE_TYPE =
  /^(nfs4?|cifs|smb3|smbfs|ceph|glusterfs|9p|afs|lustre|gpfs|beegfs|davfs|coda|orangefs|virtiofs|fuse(blk)?(\..*)?)$/;

/** Whether a server or a daemon must answer before a call on this filesystem returns. */
export function isRemote(type: string): boolean {
  return REMOTE_TYPE.test(type);
}

/** A filesystem, and a path within it. */
type Place = Pick<LiveMount, 'device' | 'root'>;

function keyOf({ device, root }: Place): string {
  return `/${device}${root === '/' ? '' : root}`;
}

/** What is mounted where, by real path. */
export class MountTable {
  private stacks: Map<string, LiveMount[]> | undefined;
  private listed: LiveMount[] = [];
  private waitingPoints: string[] | undefined;
  private readonly derived = new Map<string, unknown>();
  private readonly predicted = new Map<string, LiveMount[]>();
  /** By target, what each predicted mount shows. */
  private readonly predictedRoots = new Map<string, Place>();
  /** By target and then by height in its stack, what each is attached to. */
  private readonly predictedAttachments = new Map<string, string[]>();

  constructor(readonly readMountinfo: () => string = () => bytesToText(readFileSync('/proc/self/mountinfo'))) {}

  /** The mount that a process sees at exactly this path. */
  at(path: string): LiveMount | undefined {
    return this.stackAt(path)?.at(-1);
  }

  stackAt(path: string): readonly LiveMount[] | undefined {
    return (this.predicted.size > 0 ? this.predicted.get(path) : undefined) ?? this.live().get(path);
  }

  /** The mount that this path lies on. */
  holding(path: string): LiveMount | undefined {
    // In a very deep tree, looking up every ancestor would take minutes.
    const longest = this.cached('longest target', () =>
      this.within('/').reduce((most, { target }) => Math.max(most, target.length), 1),
    );
    const start = path.length > longest ? parentOf(path.slice(0, longest + 1)) : path;
    const target = selfAndAncestors(start).find((ancestor) => this.at(ancestor));
    return target === undefined ? undefined : this.at(target);
  }

  /** The mount that this path would lie on, were `covering` unmounted. */
  holdingWithout(path: string, covering: LiveMount): LiveMount | undefined {
    const stacks = visibleStacks(this.all().filter(({ id }) => id !== covering.id));
    return stacks.get(selfAndAncestors(path).find((ancestor) => stacks.has(ancestor)) ?? '/')?.at(-1);
  }

  /** The other mounts of the same filesystem, hidden ones included. */
  siblingsOf({ id, device }: LiveMount): LiveMount[] {
    return this.all().filter((other) => other.device === device && other.id !== id);
  }

  /** The mounts at or beneath this path. */
  within(path: string): LiveMount[] {
    const targets = new Set([...this.live().keys(), ...this.predicted.keys()]);
    return [...targets].flatMap((target) => (isWithin(target, path) ? (this.at(target) ?? []) : []));
  }

  /** Like `within`, without the one at the path itself. */
  beneath(path: string): LiveMount[] {
    return this.within(path).filter(({ target }) => isBeneath(target, path));
  }

  /** The device and the directory in it that a mount is attached to. */
  attachmentOf({ parent, target }: LiveMount): string | undefined {
    const holder = this.cached('by id', () => new Map(this.all().map((mount) => [mount.id, mount]))).get(parent);
    return holder && keyOf({ device: holder.device, root: rebased(target, holder.target, holder.root) });
  }

  /** The mount point, perhaps under a bind's name for it, that keeps the kernel from removing this entry. */
  attachedAt(path: string): string | undefined {
    return this.attachments().get(keyOf(this.placeOf(path)));
  }

  /** The first path at or beneath this one for which `attachedAt` holds. */
  firstAttachedWithin(path: string): string | undefined {
    const place = keyOf(this.placeOf(path));
    const found = [...this.attachments().keys()].find((each) => isWithin(each, place));
    return found && rebased(found, place, path);
  }

  placeOf(path: string): Place {
    const holder = this.holding(path);
    if (!holder) return { device: '', root: path };
    const { device, root } = this.rootOf(holder);
    return { device, root: rebased(path, holder.target, root) };
  }

  /** The other paths at which binds show the same entry. */
  aliasesOf(path: string): string[] {
    const place = this.placeOf(path);
    const byDevice = this.cached('by device', () => groupBy(this.within('/'), (mount) => this.rootOf(mount).device));
    return (byDevice.get(place.device) ?? []).flatMap((mount) => {
      const { root } = this.rootOf(mount);
      const alias = isWithin(place.root, root) ? rebased(place.root, root, mount.target) : path;
      return alias !== path && this.holding(alias)?.target === mount.target ? alias : [];
    });
  }

  loopBehind(mount: LiveMount): Loop | undefined {
    return readLoop(mount);
  }

  /** The absolute paths of its image or its layers. A layer's is as it was given, and may hold links. */
  pathsBehind(mount: LiveMount): string[] {
    const loop = readLoop(mount);
    if (loop) return loop.isDeleted ? [] : [loop.image];
    return mount.type === 'overlay' ? layersIn(mount.superOptions).filter((path) => path.startsWith('/')) : [];
  }

  /** Whether a call on this path may have to wait for a server, a daemon or an automounter. */
  mayHang(path: string): boolean {
    this.waitingPoints ??= this.findWaitingPoints();
    for (const point of this.waitingPoints) if (isWithin(path, point)) return true;
    return false;
  }

  /** The remote mounts that must answer for this one: itself, or those that its layers or its image lie on. */
  serversOf(mount: LiveMount): LiveMount[] {
    return this.cached(`servers of ${mount.id}`, () => {
      const reached = new Set([mount]);
      for (const each of reached) {
        for (const path of this.pathsBehind(each).flatMap((origin) => selfAndAncestors(normalizePath(origin))))
          for (const holder of (path !== '/' && this.stackAt(path)) || []) reached.add(holder);
      }
      return [...reached].filter(({ type }) => isRemote(type));
    });
  }

  /** Keeps what `read` returns until the table next changes. */
  cached<T>(key: string, read: () => T): T {
    return getOrCompute(this.derived, key, read) as T;
  }

  predict(target: string, stack: LiveMount[]): void {
    this.derived.clear();
    this.predicted.set(target, stack);
  }

  /** Call before the mount joins its stack. */
  predictRoot(target: string, shown: Place): void {
    const height = this.stackAt(target)?.length ?? 0;
    getOrCompute(this.predictedAttachments, target, (): string[] => [])[height] = keyOf(this.placeOf(target));
    this.derived.clear();
    this.predictedRoots.set(target, shown);
  }

  forget(): void {
    this.stacks = undefined;
    this.waitingPoints = undefined;
    this.derived.clear();
  }

  /** Those that the kernel lists, hidden ones too, as a dry run has left them. */
  all(): LiveMount[] {
    this.live();
    if (this.predicted.size === 0) return this.listed;
    return this.listed.flatMap(
      (mount) => this.predicted.get(mount.target)?.filter(({ id }) => id === mount.id) ?? mount,
    );
  }

  private attachments(): Map<string, string> {
    return this.cached('attachments', () => {
      const targets = new Map<string, string>();
      const add = (place: string | undefined, target: string): void => {
        if (place && target !== '/') targets.set(place, target);
      };
      for (const mount of this.all()) add(this.attachmentOf(mount), mount.target);
      for (const [target, stack] of this.predicted)
        for (const [height, { id }] of stack.entries())
          if (id < 0) add(this.predictedAttachments.get(target)?.[height], target);
      return targets;
    });
  }

  private rootOf(mount: LiveMount): Place {
    return (mount.id < 0 ? this.predictedRoots.get(mount.target) : undefined) ?? mount;
  }

  private findWaitingPoints(): string[] {
    const stacks = [...this.live()].filter(([target]) => target !== '/');
    const hasServer = this.listed.some(({ type }) => isRemote(type));
    const waits = (mount: LiveMount): boolean =>
      mount.type === 'autofs' || (hasServer && this.serversOf(mount).length > 0);
    return stacks.flatMap(([target, stack]) => (stack.some(waits) ? target : []));
  }

  private live(): Map<string, LiveMount[]> {
    if (this.stacks) return this.stacks;
    try {
      this.listed = parseMountinfo(this.readMountinfo());
      this.stacks = visibleStacks(this.listed);
    } catch (error) {
      throw new Failure(`cannot read /proc/self/mountinfo: ${reasonOf(error)}`, { hint: 'mount /proc first' });
    }
    return this.stacks;
  }
}
