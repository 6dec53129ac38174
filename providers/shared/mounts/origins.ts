// The local paths that a mount is made from: a bind's directory, an image, an overlay's layers.
import {
  type FstabEntry,
  type Host,
  isLocalPath,
  isWithin,
  type LiveMount,
  layersIn,
  listedEntries,
  locallyResolved,
  normalizePath,
  rebased,
} from '../../../src/sdk/index.ts';
import { isBind, splitOptions } from './options.ts';
import { hasNoDevice } from './types.ts';

export type MountSpec = Pick<FstabEntry, 'source' | 'type' | 'options'>;

/** For the fields that neither the catalog nor a line gives. */
export const UNSPECIFIED: MountSpec = { source: '', type: 'auto', options: '' };

export function originsOf(spec: MountSpec): string[] {
  const { source, type, options } = spec;
  const isPath = isBind(spec) || !(hasNoDevice(type) || source.startsWith('/dev/'));
  return [...(isPath ? [source] : []), ...layersIn(splitOptions(options))].filter(isLocalPath).map(normalizePath);
}

/** Whether it goes on top of what it is made from, as a directory bound onto itself does. */
export function coversOwnOrigin(spec: MountSpec, ...points: string[]): boolean {
  return originsOf(spec).some((origin) => points.some((point) => isWithin(origin, normalizePath(point))));
}

/** The layers or the image that the kernel is using for it. */
export function liveOriginsOf(live: LiveMount, host: Host): string[] {
  return host.mounts.pathsBehind(live).map((path) => locallyResolved(path, host));
}

/** A path at which another mount would show the same directory of the same filesystem, were this one unmounted. */
export function otherPathTo(live: LiveMount, { mounts }: Host): string | undefined {
  // One that is attached to the same directory, through a bind of a parent, may be unmounted along with it.
  const stays = (other: LiveMount): boolean =>
    !isWithin(other.target, live.target) && mounts.attachmentOf(other) !== mounts.attachmentOf(live);
  // Another mount may cover it, or the way to that directory in it.
  const shows = (other: LiveMount): boolean =>
    isWithin(live.root, other.root) &&
    mounts.holdingWithout(rebased(live.root, other.root, other.target), live)?.id === other.id;
  const siblings = mounts.siblingsOf(live).filter(shows);
  const other =
    siblings.find((each) => mounts.at(each.target) === each && stays(each)) ??
    // What a directory that is bound onto itself covers.
    siblings.find(({ id, target }) => id === live.parent && target === live.target);
  return other && !live.root.endsWith('//deleted') ? rebased(live.root, other.root, other.target) : undefined;
}

/** The real paths that the mounts and swap areas of /etc/fstab are made from. */
export function listedOrigins(host: Host): string[] {
  return host.cached('listed origins', () =>
    listedEntries(host)
      .flatMap(originsOf)
      .map((origin) => locallyResolved(origin, host)),
  );
}
