// What the kernel says that a mount is made from: an overlay's layers, a loop device's image.

import { readFileSync } from 'node:fs';
import { bytesToText } from '../../common/bytes.ts';
import { nameOf } from '../../common/paths.ts';
import type { LiveMount } from './mountinfo.ts';

export interface Loop {
  image: string;
  isDeleted: boolean;
  offset: number;
  sizelimit: number;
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

export function readLoop({ source }: LiveMount): Loop | undefined {
  if (!/^\/dev\/loop\d+$/.test(source)) return undefined;
  try {
    const read = (name: string): string => bytesToText(readFileSync(`/sys/block/${nameOf(source)}/loop/${name}`));
    const [, image = '', deleted] = /^(.*?)( \(deleted\))?\n$/s.exec(read('backing_file')) ?? [];
    return { image, isDeleted: !!deleted, offset: Number(read('offset')), sizelimit: Number(read('sizelimit')) };
  } catch {
    // It is detached, or there is no /sys.
    return undefined;
  }
}
