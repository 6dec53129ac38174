// Which host a hashed line is of. Each line has its own salt, so the only way to tell is to try each name.
import { append, type Catalog, getOrCompute } from '../../../src/sdk/index.ts';
import { isHashed, isHashOf, type KnownHost } from './known-hosts.ts';
import { hostAndTypeOf, type Params } from './schema.ts';

export type HashTest = (entry: KnownHost, host: string) => boolean;

/** Like `isHashOf`, but tries the declared names on a line only once, and first those that declare its key. */
export function hashTestFor(catalog: Catalog): HashTest {
  return catalog.once(hashTestFor, () => {
    const declared = new Set<string>();
    const byKey = new Map<string, string[]>();
    for (const resource of catalog.all<Params>('Sshkey')) {
      const { key = '', host_aliases: aliases = [] } = resource.params;
      for (const name of [hostAndTypeOf(resource).name, ...aliases]) {
        declared.add(name);
        for (const word of key.split(/\s+/)) append(byKey, word, name);
      }
    }
    const all = [...declared];
    const hosts = new Map<string, string | null>();
    const find = (entry: KnownHost): string | null => {
      const isIt = (name: string): boolean => isHashOf(entry, name);
      return (byKey.get(entry.key)?.find(isIt) ?? all.find(isIt))?.toLowerCase() ?? null;
    };
    return (entry, host) => {
      if (!isHashed(entry)) return false;
      if (!declared.has(host)) return isHashOf(entry, host);
      return getOrCompute(hosts, entry.name, () => find(entry)) === host.toLowerCase();
    };
  });
}
