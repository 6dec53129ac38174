// The keys written to custom targets, so that dropping one from the catalog does not put it beyond a purge.
import { isMapping } from '../../src/common/collections.ts';
import type { Host } from '../../src/host/host.ts';
import type { Change } from '../../src/provider/contract.ts';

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

export function rememberTargets(user: string, history: History): Change {
  const entries = [...history]
    .filter(([, fingerprints]) => fingerprints.size > 0)
    .map(([path, fingerprints]) => [path, [...fingerprints]]);
  return {
    what: '',
    actions: [
      { kind: 'remember', key: keyFor(user), value: entries.length > 0 ? Object.fromEntries(entries) : undefined },
    ],
  };
}
