// Questions about what is mounted at a path.
import { type Host, isBeneath, type LiveMount, redactSource } from '../../src/sdk/index.ts';
import { livesInMemory } from '../shared/mounts/types.ts';

/** An automounter's trigger is systemd's or autofs's to manage. */
export function filesystemAt(path: string, host: Host): LiveMount | undefined {
  const live = host.mounts.at(path);
  return live?.type === 'autofs' ? undefined : live;
}

export function depthAt(path: string, host: Host): number {
  return host.mounts.stackAt(path)?.length ?? 0;
}

/** The order in which the mounts beneath a path can be unmounted. */
export function innermostFirst(path: string, host: Host): LiveMount[] {
  return host.mounts.beneath(path).sort((a, b) => b.target.length - a.target.length);
}

/** The mounts beneath a path that no process can reach by name. */
export function hiddenBeneath(path: string, { mounts }: Host): LiveMount[] {
  return mounts
    .all()
    .filter((mount) => isBeneath(mount.target, path) && !mounts.stackAt(mount.target)?.includes(mount));
}

export function holdsDataInMemory({ type, target }: LiveMount, { files }: Host): boolean {
  return livesInMemory(type) && files.entry(target)?.kind === 'directory' && files.list(target).length > 0;
}

/** For messages, with the part of the filesystem as findmnt shows it. */
export function describeMount(live: LiveMount, host: Host): string {
  const { source, root, type } = live;
  const loop = host.mounts.loopBehind(live);
  const origin = loop?.isDeleted
    ? `a deleted ${loop.image}`
    : host.mounts.pathsBehind(live).join(':') || redactSource(source);
  return `${origin}${root === '/' ? '' : `[${root}]`} (${type})`;
}
