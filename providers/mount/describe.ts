import {
  type Described,
  FSTAB,
  type LiveMount,
  normalizePath,
  type ReadContext,
  readFstab,
  redactSource,
  unlessFailing,
} from '../../src/sdk/index.ts';
import { secretsInOptions, secretsInSource } from '../shared/mounts/secrets.ts';
import { compare } from './comparison.ts';
import { isSameFilesystem } from './same-filesystem.ts';
import type { Params } from './schema.ts';

const deviceOf = ({ source }: LiveMount): string => redactSource(source) || 'none';

/** Whether a resource with no `ensure` says no more than what is mounted there, as that of an unlisted mount does here. */
export function onlyDescribes({ device, fstype, options, dump, pass }: Params, live: LiveMount | undefined): boolean {
  return !!live && device === deviceOf(live) && [fstype, options, dump, pass].every((field) => field === undefined);
}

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
  // Mounted by hand and not listed: any `ensure` would change something, and a device with its type needs one.
  const live = host.mounts.at(host.files.resolve(name));
  return [
    {
      title: name,
      parameters: live ? { device: deviceOf(live) } : { ensure: 'absent' },
    },
  ];
}
