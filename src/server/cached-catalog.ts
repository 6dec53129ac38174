// The last catalog that a real run accepted. It holds secrets, so it lives in the private state directory.
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { readOwnFile } from '../host/files/own-files.ts';
import type { StateDirectory } from '../store/state.ts';
import { catalogIn, type ServedCatalog } from './catalogs.ts';

export interface CachedCatalog extends ServedCatalog {
  savedAt: Date;
}

const fileFor = (node: string): string => `catalog-${node}.json`;

export function cacheCatalog({ text }: ServedCatalog, node: string, directory: StateDirectory): void {
  directory.write(fileFor(node), { catalog: text }, true);
}

/** Puppet's own counts too, if it is the newer: a site may be holding the node to it. */
export function cachedCatalog(
  node: string,
  directory: StateDirectory,
  puppetDirectory: string,
): CachedCatalog | undefined {
  const [own, puppets] = [join(directory.path, fileFor(node)), join(puppetDirectory, `${node}.json`)];
  const newest = [own, puppets]
    .flatMap((path) => {
      const savedAt = statSync(path, { throwIfNoEntry: false })?.mtime;
      return savedAt ? { path, savedAt } : [];
    })
    .sort((a, b) => b.savedAt.getTime() - a.savedAt.getTime())[0];
  // An older one is never a fallback, since it could take the host back by months.
  const text = newest && (newest.path === own ? directory.read(fileFor(node))?.catalog : readOwnFile(puppets));
  const catalog = typeof text === 'string' ? catalogIn(text) : undefined;
  return catalog && newest && { ...catalog, savedAt: newest.savedAt };
}
