import { tidyPath } from '../../src/common/paths.ts';
import type { Described, Survey } from '../../src/provider/contract.ts';
import { FSTAB, readFstab } from './listing.ts';
import { driftedOptions } from './options.ts';
import { isSameFilesystem } from './same-filesystem.ts';

export function describeMounts(name: string | undefined, { host }: Survey): Described[] {
  const described = new Map<string, Described>();
  for (const { entry } of readFstab(FSTAB, host)) {
    if (!entry) continue;
    const { source: device, type: fstype, options, dump, pass } = entry;
    const title = fstype === 'swap' ? device : tidyPath(entry.target);
    if (
      described.has(title) ||
      (name !== undefined && tidyPath(name) !== title) ||
      (fstype !== 'swap' && !title.startsWith('/'))
    )
      continue;
    const live = fstype === 'swap' ? undefined : host.mounts.at(host.files.resolve(title));
    const asListed =
      live &&
      (live.type === 'autofs' ||
        (isSameFilesystem(entry, entry, live, host) && driftedOptions(entry, live).length === 0));
    described.set(title, {
      title,
      parameters: { ensure: asListed ? 'mounted' : 'present', device, fstype, options, dump, pass },
    });
  }
  if (name === undefined || described.size > 0) return [...described.values()];
  // Mounted by hand and not listed: any `ensure` would change something.
  const live = host.mounts.at(host.files.resolve(name));
  return [
    { title: name, parameters: live ? { device: live.source || 'none', fstype: live.type } : { ensure: 'absent' } },
  ];
}
