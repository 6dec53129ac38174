// What fstab lists on this host.

import { normalizePath } from '../../common/paths.ts';
import { unlessFailing } from '../../common/problem.ts';
import type { Host } from '../host.ts';
import { type FstabEntry, type FstabLine, parseFstab } from './fstab.ts';

export function isLocalPath(text: string): boolean {
  return /^\/(?!\/)/.test(text);
}

/** The real path, as far as local filesystems can tell it. No server is waited for. */
export function locallyResolved(path: string, { files, mounts }: Host): string {
  const tidy = normalizePath(path);
  return (isLocalPath(tidy) && !mounts.mayHang(tidy) && unlessFailing(() => files.resolve(tidy))) || tidy;
}

export const FSTAB = '/etc/fstab';

export function readFstab(path: string, host: Host): FstabLine[] {
  return host.cached(`fstab ${path}`, () => parseFstab(host.files.readText(path) ?? ''));
}

/** None if /etc/fstab cannot be read. */
export function listedEntries(host: Host): FstabEntry[] {
  return unlessFailing(() => readFstab(FSTAB, host).flatMap(({ entry }) => entry ?? [])) ?? [];
}

/** The real mount points that /etc/fstab lists. */
export function listedMountPoints(host: Host): string[] {
  return host.cached('listed mount points', () =>
    listedEntries(host).flatMap(({ type, target }) =>
      type !== 'swap' && target.startsWith('/') ? locallyResolved(target, host) : [],
    ),
  );
}
