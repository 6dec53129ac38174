// What mounts need of a path, which no removal may take from them.
import { type Host, isWithin } from '../../../src/sdk/index.ts';
import { liveOriginsOf } from '../../shared/mounts/origins.ts';

/** For each overlay layer and loop image in use, its mount point. A container's root is made from the host's paths. */
function liveOrigins(host: Host): Map<string, string> {
  return host.mounts.cached('origins', () => {
    const mounts = host.mounts.all().filter(({ target }) => target !== '/');
    return new Map(mounts.flatMap((live) => liveOriginsOf(live, host).map((origin) => [origin, live.target])));
  });
}

export function isUsedByMount(path: string, host: Host): boolean {
  return (host.mounts.at(path) ?? host.mounts.attachedAt(path)) !== undefined || liveOrigins(host).has(path);
}

/** In words, the first use of this path or of one beneath it. */
export function mountUseWithin(path: string, host: Host): string | undefined {
  const named = (used: string): string => (used === path ? 'it' : used);
  const [mount] = host.mounts.within(path);
  if (mount) return `${named(mount.target)} is a mount point`;
  const attached = host.mounts.firstAttachedWithin(path);
  if (attached) return `${named(attached)} is a mount point under the name ${host.mounts.attachedAt(attached)}`;
  const [origin, target] = [...liveOrigins(host)].find(([each]) => isWithin(each, path)) ?? [];
  return origin && `${named(origin)} is mounted on ${target}`;
}
