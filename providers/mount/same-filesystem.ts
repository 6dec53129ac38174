// Whether the live mount is the filesystem that is wanted. A false "no" would unmount something in
// use, so where the kernel's table cannot tell, only a changed fstab line counts.
import {
  Failure,
  type FstabEntry,
  type Host,
  isLocalPath,
  isWithin,
  type LiveMount,
  layersIn,
  locallyResolved,
  Missing,
  nameOf,
  normalizePath,
  rebased,
} from '../../src/sdk/index.ts';
import { bytesOf, hasOption, isBind, selectorsOf, splitOptions, valueIn } from '../shared/mounts/options.ts';
import { coversOwnOrigin } from '../shared/mounts/origins.ts';
import { familyOf, hasHelper, hasNoDevice, isNfs } from '../shared/mounts/types.ts';
import { bearsTag, deviceOf, namesLocalThing, normalSource } from './devices.ts';

/** Undefined where it cannot be told. */
export type Verdict = boolean | undefined;

export function isSameFilesystem(
  wanted: FstabEntry,
  previous: FstabEntry | undefined,
  live: LiveMount,
  host: Host,
): boolean {
  const { source, type } = wanted;
  const verdict = compareFilesystem(wanted, live, host);
  if (verdict === true) return !needsOtherSubmounts(wanted, previous, live, host);
  const filesystemKeyOf = (entry: FstabEntry): string =>
    [normalSource(entry.source), isBind(entry) || familyOf(entry.type), ...selectorsOf(entry.options).sort()].join();
  if (verdict === undefined && previous && filesystemKeyOf(previous) === filesystemKeyOf(wanted)) return true;
  const mayBeHidden = (hasNoDevice(type) && !isBind(wanted)) || coversOwnOrigin(wanted, live.target, wanted.target);
  if (namesLocalThing(source) && !mayBeHidden && deviceOf(source, host) === undefined)
    throw new Missing(`${source} cannot be found, so what is mounted on ${live.target} stays`);
  return verdict === undefined && !previous;
}

/** Throws if it is the same device, declared with a type that it does not have. */
export function compareFilesystem(wanted: FstabEntry, live: LiveMount, host: Host): Verdict {
  if (isBind(wanted)) return compareBind(wanted, live, host);
  const types = wanted.type.split(',').map(familyOf);
  const isLocal = namesLocalThing(wanted.source);
  const isGuessed = types.includes('auto') || types.includes('none');
  if (hasNoDevice(live.type) && (types.includes(live.type) || (isGuessed && !isLocal)))
    return live.type === 'overlay' ? compareLayers(wanted, live, host) : true;
  if (hasNoDevice(wanted.type)) return false;

  const sameSource = compareSource(wanted, live, host);
  if (isGuessed || types.includes(familyOf(live.type)) || (live.type === 'fuseblk' && isLocal))
    return sameSource && comparePart(wanted, live, host);
  if (hasHelper(wanted.type, host)) {
    // These three are known to leave their own type in the table, unless a FUSE daemon stands in.
    const isPredictable = ['nfs', 'cifs', 'fuse'].includes(familyOf(wanted.type)) && familyOf(live.type) !== 'fuse';
    return isPredictable ? !isLocal && sameSource === true : sameSource || undefined;
  }
  if (familyOf(live.type) === 'fuse' && !isLocal) return sameSource;
  if (isLocal && sameSource && live.source.startsWith('/dev/') && comparePart(wanted, live, host))
    throw new Failure(`${wanted.source} is mounted on ${live.target}, but it holds ${live.type}, not ${wanted.type}`);
  return false;
}

function namesImage(source: string): boolean {
  return isLocalPath(source) && !source.startsWith('/dev/');
}

function compareSource({ source }: FstabEntry, live: LiveMount, host: Host): Verdict {
  const { image, isDeleted } = host.mounts.loopBehind(live) ?? {};
  // What is written to an image that has been replaced is gone with the next boot.
  if (isDeleted && namesImage(source)) return false;
  if ([normalSource(live.source), image].includes(normalSource(source))) return true;
  // A FUSE daemon names itself as it likes.
  if (familyOf(live.type) === 'fuse' && live.type !== 'fuseblk') return undefined;
  if (!namesLocalThing(source)) {
    // NFS shows the name that a shared superblock was first mounted by, which may be another for the same server.
    const exportOf = (name: string): string | undefined => normalSource(name).split(':/')[1];
    return isNfs(live.type) && exportOf(source) === exportOf(live.source) ? undefined : false;
  }
  if (!isLocalPath(live.source) || hasNoDevice(live.type)) return false;
  const { files } = host;
  const device = deviceOf(source, host);
  const liveDevice = files.resolve(live.source);
  if (device === liveDevice || (device !== undefined && device === image) || bearsTag(liveDevice, source, host))
    return true;
  if (device === undefined) return undefined;
  if (files.entry(device)?.kind === 'file') return liveDevice.startsWith('/dev/loop') && !image ? undefined : false;
  // /dev/root has no node, and btrfs shows any one of its devices.
  if (nameOf(files.resolve(`/sys/dev/block/${live.device}`)) === nameOf(device)) return true;
  return live.type === 'btrfs' || !files.entry(liveDevice) ? undefined : false;
}

/** For the right source: whether it is the right stretch of an image, subvolume or directory. */
function comparePart({ source, options }: FstabEntry, live: LiveMount, host: Host): Verdict {
  const wanted = splitOptions(options);
  const loop = namesImage(source) ? host.mounts.loopBehind(live) : undefined;
  const differs = (name: 'offset' | 'sizelimit'): boolean =>
    Math.abs(bytesOf(valueIn(wanted, name) ?? '0') - (loop?.[name] ?? Number.NaN)) > 0;
  if (differs('offset') || differs('sizelimit')) return false;
  const [subvolume, id] = [valueIn(wanted, 'subvol'), valueIn(wanted, 'subvolid')];
  if (live.type === 'btrfs' && id !== undefined && id !== '0') return id === valueIn(live.superOptions, 'subvolid');
  if (live.type === 'btrfs' && subvolume !== undefined) return normalizePath(`/${subvolume}`) === live.root;
  if (live.root === '/' && valueIn(wanted, 'X-mount.subdir') === undefined) return true;
  // Which subvolume is the default cannot be seen here, and a container's root may be any directory.
  const isPlainDisk = live.source.startsWith('/dev/') && !/^(btrfs|bcachefs)$/.test(live.type);
  return isPlainDisk && live.target !== '/' && valueIn(wanted, 'X-mount.subdir') === undefined ? false : undefined;
}

function compareLayers({ options }: FstabEntry, live: LiveMount, host: Host): Verdict {
  const stackOf = (list: string[]): string[] => [...layersIn(list, /upperdir/), '/', ...layersIn(list, /lowerdir\+?/)];
  const [wanted, shown] = [stackOf(splitOptions(options)), stackOf(live.superOptions)];
  const agree = (name: (path: string) => string): boolean => wanted.map(name).join(':') === shown.map(name).join(':');
  if (agree(normalizePath) || agree((path) => locallyResolved(path, host))) return true;
  // The kernel shows the paths as they were given, which may have been relative, or in an initramfs.
  const isFindable = (path: string): boolean => isLocalPath(path) && !!host.files.entry(locallyResolved(path, host));
  return wanted.length > 1 && shown.every(isFindable) && !options.includes('\\') ? false : undefined;
}

function compareBind(wanted: FstabEntry, live: LiveMount, { files, mounts }: Host): Verdict {
  const { source, target } = wanted;
  if (!source.startsWith('/')) return undefined;
  const written = normalizePath(source);
  const path = isWithin(written, normalizePath(target))
    ? rebased(written, normalizePath(target), live.target)
    : files.resolve(source);
  if (!isWithin(path, live.target)) {
    const [origin, shown] = [files.entry(path), files.entry(live.target)];
    return origin && shown && origin.device === shown.device && origin.inode === shown.inode;
  }
  // A mount that a dry run has predicted still bears the source that it was given.
  if (live.id < 0 && normalizePath(live.source) === written) return true;
  // If this is the bind, it hides its own source, and only the table tells what that was.
  const shows = (hidden: string, matches: (root: string, directory: string) => boolean): boolean => {
    const holder = mounts.holdingWithout(hidden, live);
    return holder?.device === live.device && matches(live.root, rebased(hidden, holder.target, holder.root));
  };
  if (shows(path, (root, directory) => root === directory)) return true;
  // The source may be a link, which cannot be read now.
  const isMounted = files.entry(files.resolve(path)) === undefined || shows(live.target, isWithin);
  return isMounted ? undefined : false;
}

/** From `bind` to `rbind` or back, where that makes a difference. */
function needsOtherSubmounts(
  wanted: FstabEntry,
  previous: FstabEntry | undefined,
  live: LiveMount,
  host: Host,
): boolean {
  const isRecursive = hasOption(wanted, 'rbind');
  if (!isBind(wanted) || isRecursive === (previous ? hasOption(previous, 'rbind') : false)) return false;
  if (coversOwnOrigin(wanted, live.target, wanted.target)) return false;
  const origin = host.files.resolve(wanted.source);
  return host.mounts
    .beneath(origin)
    .filter(({ target }) => !isWithin(target, live.target))
    .some(({ target }) => !!host.mounts.at(rebased(target, origin, live.target)) !== isRecursive);
}
