import {
  type Described,
  FSTAB,
  normalizePath,
  type ReadContext,
  readFstab,
  redactSource,
  unlessFailing,
} from '../../src/sdk/index.ts';
import { secretsInOptions, secretsInSource } from '../shared/mounts/secrets.ts';
import { compare } from './comparison.ts';
import { isSameFilesystem } from './same-filesystem.ts';

export function describeMounts(name: string | undefined, context: ReadContext): Described[] {
  const { host } = context;
  const described = new Map<string, Described>();
  for (const { entry } of readFstab(FSTAB, host)) {
    if (!entry) continue;
    const { source: device, type: fstype, options, dump, pass } = entry;
    const title = fstype === 'swap' ? device : normalizePath(entry.target);
    if (
      described.has(title) ||
      (name !== undefined && normalizePath(name) !== title) ||
      (fstype !== 'swap' && !title.startsWith('/'))
    )
      continue;
    const live = fstype === 'swap' ? undefined : host.mounts.at(host.files.resolve(title));
    const asListed =
      live &&
      (live.type === 'autofs' ||
        unlessFailing(
          () =>
            isSameFilesystem(entry, entry, live, host) &&
            compare({ wanted: entry, previous: entry }, live, context).lacking.length === 0,
        ));
    described.set(title, {
      title,
      // What holds a password is left out, and so stays as it is.
      parameters: {
        ensure: asListed ? 'mounted' : 'present',
        ...(secretsInSource(device).length === 0 && { device }),
        fstype,
        ...(secretsInOptions(options).length === 0 && { options }),
        dump,
        pass,
      },
    });
  }
  if (name === undefined || described.size > 0) return [...described.values()];
  // Mounted by hand and not listed: any `ensure` would change something.
  const live = host.mounts.at(host.files.resolve(name));
  return [
    {
      title: name,
      parameters: live ? { device: redactSource(live.source) || 'none', fstype: live.type } : { ensure: 'absent' },
    },
  ];
}
