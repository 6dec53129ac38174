// Whether the live mount is the filesystem that is wanted. A false "no" would unmount something in
// use, so where the kernel's table cannot tell, only a changed fstab line counts.
import { nameOf, tidyPath } from '../../src/common/paths.ts';
import { Missing } from '../../src/common/problem.ts';
import type { Host } from '../../src/host/host.ts';
import type { LiveMount } from '../../src/host/mountinfo.ts';
import { querySync } from '../../src/host/query.ts';
import type { FstabEntry } from './fstab.ts';
import { isBind, isNfs } from './options.ts';

const TAG = /^(UUID|LABEL|PARTUUID|PARTLABEL)=(["']?)(.*)\2$/s;
/** For a filesystem with no device, these all mean "no name". */
const PLACEHOLDERS = ['', 'none', 'nodev', 'tmpfs', 'shm', 'udev', 'run'];

export function isSameFilesystem(
  wanted: FstabEntry,
  previous: FstabEntry | undefined,
  live: LiveMount,
  host: Host,
): boolean {
  const { source } = wanted;
  const verdict = isBind(wanted)
    ? sameInode(source, live, host)
    : sameType(wanted.type, live.type) && sameSource(wanted, live, host);
  if (
    verdict === true ||
    (verdict === undefined && (!previous || normalSource(previous.source) === normalSource(source)))
  )
    return true;
  if (namesLocalThing(source) && deviceOf(source, host) === undefined) {
    throw new Missing(`${source} cannot be found, so what is mounted on ${live.target} stays`);
  }
  return false;
}

/** Without quotes around a tag's value or a slash after a path; `host:/` keeps its own. */
export function normalSource(source: string): string {
  if (TAG.test(source)) return source.replace(TAG, '$1=$3');
  return source.startsWith('//') ? source.replace(/\/+$/, '') : source.replace(/\/.*/s, tidyPath);
}

function namesLocalThing(source: string): boolean {
  return TAG.test(source) || /^\/(?!\/)/.test(source);
}

function sameType(wanted: string, live: string): boolean {
  const family = (type: string): string =>
    isNfs(type)
      ? 'nfs'
      : type
          .replace(/^ext[23]$/, 'ext4')
          .replace(/^(smb3|smbfs)$/, 'cifs')
          .replace(/^ntfs3$/, 'ntfs');
  return (
    live.startsWith('fuse') ||
    wanted.split(',').some((type) => type === 'auto' || type === 'none' || family(type) === family(live))
  );
}

function sameInode(source: string, { target }: LiveMount, { files }: Host): boolean | undefined {
  const origin = source.startsWith('/') ? files.entry(files.resolve(source)) : undefined;
  const shown = files.entry(target);
  return origin && shown && origin.device === shown.device && origin.inode === shown.inode;
}

function sameSource({ source, type }: FstabEntry, live: LiveMount, host: Host): boolean | undefined {
  if (normalSource(source) === normalSource(live.source)) return true;
  // A FUSE daemon names itself as it likes.
  if (live.type.startsWith('fuse') && live.type !== 'fuseblk') return undefined;
  if (!namesLocalThing(source)) {
    // NFS shows the name that a shared superblock was first mounted by, which may be another for the same server.
    if (isNfs(live.type) && normalSource(source).split(':/')[1] === normalSource(live.source).split(':/')[1])
      return undefined;
    return [source, live.source].every((name) => name === type || PLACEHOLDERS.includes(name));
  }
  const { files } = host;
  const device = deviceOf(source, host);
  if (device === undefined) return undefined;
  if (!live.source.startsWith('/')) return false;
  const liveDevice = files.resolve(live.source);
  if (device === liveDevice) return true;
  if (files.entry(device)?.kind === 'file') {
    if (!liveDevice.startsWith('/dev/loop')) return false;
    const backing = files.readText(`/sys/block/${nameOf(liveDevice)}/loop/backing_file`);
    return backing === undefined ? undefined : backing.replace(/( \(deleted\))?\n$/, '') === device;
  }
  // /dev/root has no node, and btrfs shows any one of its devices.
  if (nameOf(files.resolve(`/sys/dev/block/${live.device}`)) === nameOf(device)) return true;
  return live.type === 'btrfs' || !files.entry(liveDevice) ? undefined : false;
}

function deviceOf(source: string, { files }: Host): string | undefined {
  const [, tag, , value = ''] = TAG.exec(source) ?? [];
  const encoded = value.replace(/[ /\\]/g, (found) => `\\x${found.charCodeAt(0).toString(16)}`);
  const path = files.resolve(tag ? `/dev/disk/by-${tag.toLowerCase()}/${encoded}` : source);
  if (files.entry(path)) return path;
  // Without udev there are no such links.
  const found = tag ? querySync(['findfs', `${tag}=${value}`]).stdout.trim() : '';
  return found ? files.resolve(found) : undefined;
}
