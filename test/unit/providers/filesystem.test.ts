import { expect, test } from 'vitest';
import { linksFromOptions } from '../../../providers/filesystem/relations.ts';

const UUID = '0a1b2c3d-0000-4000-8000-123456789abc';

test.for([
  ['ext4', '-m 0 -L data', ['by-label/data']],
  ['ext4', `-Ldata -U ${UUID.toUpperCase()}`, ['by-label/data', `by-uuid/${UUID}`]],
  ['ext4', '-L /var -U random', ['by-label/\\x2fvar']],
  ['xfs', `-l size=64m -n ftype=1 -m crc=1,uuid=${UUID}`, [`by-uuid/${UUID}`]],
  ['btrfs', '--label=pool', ['by-label/pool']],
  ['vfat', '-F 32 -n EFI', ['by-label/EFI']],
] as const)('%s with %s gets the links %j', ([type, options, links]) => {
  expect(linksFromOptions({ fs_type: type, options })).toEqual(links.map((link) => `/dev/disk/${link}`));
});
