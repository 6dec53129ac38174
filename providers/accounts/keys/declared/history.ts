// The keys written to custom targets, so that dropping one from the catalog does not put it beyond a purge.
import { type Account, type Host, isMapping, type ReadContext, type Unreported } from '../../../../src/sdk/index.ts';
import { fingerprintOf } from '../../../shared/ssh/key-blob.ts';
import { presentKeysOf } from './keys.ts';

/** Fingerprints, by file. */
export type History = Map<string, Set<string>>;

const keyFor = (user: string): string => `key targets of ${user}`;

export function recallTargets(user: string, host: Host): History {
  const stored = host.recall(keyFor(user));
  const entries = isMapping(stored) ? Object.entries(stored) : [];
  return new Map(
    entries.map(([path, fingerprints]) => [path, new Set(Array.isArray(fingerprints) ? fingerprints.map(String) : [])]),
  );
}

export function rememberTargets(user: string, history: History): Unreported {
  const entries = [...history]
    .filter(([, fingerprints]) => fingerprints.size > 0)
    .map(([path, fingerprints]) => [path, [...fingerprints]]);
  return {
    unreported: [
      { kind: 'remember', key: keyFor(user), value: entries.length > 0 ? Object.fromEntries(entries) : undefined },
    ],
  };
}

/** What earlier runs wrote to custom targets for this account, and the catalog no longer declares there. */
export function droppedTargets(account: Account, { host, catalog }: ReadContext): History {
  const history = recallTargets(account.name, host);
  if (history.size === 0) return history;
  for (const { target, key } of presentKeysOf(account, catalog))
    if (target !== undefined && key) history.get(target)?.delete(fingerprintOf(key));
  return new Map([...history].filter(([, fingerprints]) => fingerprints.size > 0));
}

export function forgetDropped({ name }: Account, dropped: History, host: Host): Unreported {
  const history = recallTargets(name, host);
  for (const [path, fingerprints] of dropped) for (const each of fingerprints) history.get(path)?.delete(each);
  return rememberTargets(name, history);
}
