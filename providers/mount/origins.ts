// The local paths that a mount is made from: a bind's directory, an image, an overlay's layers.
import { isWithin, nameOf, tidyPath } from '../../src/common/paths.ts';
import { unlessFailing } from '../../src/common/problem.ts';
import type { Host } from '../../src/host/host.ts';
import type { LiveMount } from '../../src/host/mountinfo.ts';
import type { FstabEntry } from './fstab.ts';
import { isBind, splitOptions } from './options.ts';
import { hasNoDevice } from './types.ts';

export type Recipe = Pick<FstabEntry, 'source' | 'type' | 'options'>;

export interface Loop {
  image: string;
  isDeleted: boolean;
  offset: number;
  sizelimit: number;
}

export function isLocalPath(text: string): boolean {
  return /^\/(?!\/)/.test(text);
}

/** As they are written, in order. */
export function layersIn(options: string[], kinds = /lowerdir\+?|upperdir|workdir/): string[] {
  return options.flatMap((option) => {
    const [, name = '', value = ''] = /^([^=]+)=(.*)/s.exec(option) ?? [];
    if (kinds.exec(name)?.[0] !== name) return [];
    const paths = value.replace(/^"(.*)"$/s, '$1');
    return (name === 'lowerdir' ? paths.split(/(?<!\\):/) : [paths])
      .filter(Boolean)
      .map((path) => path.replace(/\\(.)/g, '$1'));
  });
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

export function loopBehind({ source }: LiveMount, { files }: Host): Loop | undefined {
  if (!/^\/dev\/loop\d+$/.test(source)) return undefined;
  const read = (name: string): string | undefined => files.readText(`/sys/block/${nameOf(source)}/loop/${name}`);
  const [, image, deleted] = /^(.*?)( \(deleted\))?\n$/s.exec(read('backing_file') ?? '') ?? [];
  if (image === undefined) return undefined;
  return { image, isDeleted: !!deleted, offset: Number(read('offset')), sizelimit: Number(read('sizelimit')) };
}

/** The layers or the image that the kernel is using for it. */
export function liveOriginsOf(live: LiveMount, host: Host): string[] {
  if (live.type === 'overlay')
    return layersIn(live.superOptions)
      .filter(isLocalPath)
      .map((path) => locallyResolved(path, host));
  const loop = loopBehind(live, host);
  return loop && !loop.isDeleted ? [loop.image] : [];
}

/** Another path at which the same directory of the same filesystem is mounted, and would stay so. */
export function otherPathTo(live: LiveMount, { mounts }: Host): string | undefined {
  const other = mounts
    .siblingsOf(live)
    .find(
      (each) =>
        isWithin(live.root, each.root) && !isWithin(each.target, live.target) && mounts.at(each.target) === each,
    );
  return other && !live.root.endsWith('//deleted')
    ? tidyPath(`${other.target}/${live.root.slice(other.root.length)}`)
    : undefined;
}
