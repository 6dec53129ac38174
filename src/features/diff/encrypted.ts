// Of a file that could not be decrypted, a reviewer can still be told that it changed.
import { dirname, relative } from 'node:path';
import type { DeclaredCatalog } from '../../catalog/declaration.ts';
import type { ResourceDifference } from './differences.ts';

/** Those that `other` has under no name, as seen from the catalog's folder. */
function filesOnlyIn({ file, undecrypted }: DeclaredCatalog, other: DeclaredCatalog): string[] {
  const shared = new Set(other.undecrypted?.values());
  return [...(undecrypted ?? [])].flatMap(([name, digest]) =>
    shared.has(digest) ? [] : relative(dirname(file), name),
  );
}

export function encryptedDifferences(old: DeclaredCatalog, wanted: DeclaredCatalog): ResourceDifference[] {
  const [before, after] = [filesOnlyIn(old, wanted), filesOnlyIn(wanted, old)];
  return [...new Set([...after, ...before])].map((name) => {
    const resource = `Encrypted[${name}]`;
    if (!after.includes(name)) return { resource, change: 'removed', staysOnHost: false, parameters: [] };
    const change = before.includes(name) ? 'changed' : 'added';
    return { resource, change, parameters: [{ name: 'content', hidden: true }] };
  });
}
