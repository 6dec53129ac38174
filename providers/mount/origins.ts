// The local paths that a mount is made from: a bind's directory, an image, an overlay's layers.
import { isWithin, rebased, tidyPath } from '../../src/common/paths.ts';
import { unlessFailing } from '../../src/common/problem.ts';
import type { Host } from '../../src/host/host.ts';
import { layersIn, pathsBehind } from '../../src/host/mount-origins.ts';
import type { LiveMount } from '../../src/host/mountinfo.ts';
import type { FstabEntry } from './fstab.ts';
import { isBind, splitOptions } from './options.ts';
import { hasNoDevice } from './types.ts';

export type Recipe = Pick<FstabEntry, 'source' | 'type' | 'options'>;

/** For the fields that neither the catalog nor a line gives. */
export const UNSPECIFIED: Recipe = { source: '', type: 'auto', options: '' };

export function isLocalPath(text: string): boolean {
  return /^\/(?!\/)/.test(text);
}

export function originsOf(recipe: Recipe): string[] {
  const { source, type, options } = recipe;
  const isPath = isBind(recipe) || !(hasNoDevice(type) || source.startsWith('/dev/'));
  return [...(isPath ? [source] : []), ...layersIn(splitOptions(options))].filter(isLocalPath).map(tidyPath);
}

/** Whether it goes on top of what it is made from, as a directory bound onto itself does. */
export function coversOwnOrigin(recipe: Recipe, ...points: string[]): boolean {
  return originsOf(recipe).some((origin) => points.some((point) => isWithin(origin, tidyPath(point))));
}

/** The real path, as far as local filesystems can tell it. No server is waited for. */
export function locallyResolved(path: string, { files, mounts }: Host): string {
  const tidy = tidyPath(path);
  return (isLocalPath(tidy) && !mounts.mayHang(tidy) && unlessFailing(() => files.resolve(tidy))) || tidy;
}

/** The layers or the image that the kernel is using for it. */
export function liveOriginsOf(live: LiveMount, host: Host): string[] {
  return pathsBehind(live).map((path) => locallyResolved(path, host));
}

/** Another path at which the same directory of the same filesystem is mounted, and would stay so. */
export function otherPathTo(live: LiveMount, { mounts }: Host): string | undefined {
  // One that is attached to the same directory, through a bind of a parent, may be unmounted along with it.
  const stays = (other: LiveMount): boolean =>
    !isWithin(other.target, live.target) && mounts.attachmentOf(other) !== mounts.attachmentOf(live);
  const other = mounts
    .siblingsOf(live)
    .find((each) => isWithin(live.root, each.root) && stays(each) && mounts.at(each.target) === each);
  return other && !live.root.endsWith('//deleted') ? rebased(live.root, other.root, other.target) : undefined;
}
