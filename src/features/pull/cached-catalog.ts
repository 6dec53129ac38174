// The last catalog that a real run accepted. It holds secrets, so it lives in the private state directory.
import { existsSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { bytesToText } from '../../common/bytes.ts';
import type { StateDirectory } from '../../store/state.ts';
import { catalogIn, type ServedCatalog } from './catalogs.ts';
import { writePuppetRecord } from './puppet-state.ts';

export interface CachedCatalog extends ServedCatalog {
  savedAt: Date;
  /** The environment that puppet.conf named, for which a classifier may have put another. Unset after --environment. */
  configured?: unknown;
}

export class CatalogCache {
  private readonly name: string;
  private readonly puppetFile: string;

  constructor(
    node: string,
    private readonly directory: StateDirectory,
    puppetDirectory: string,
  ) {
    this.name = `catalog-${node}.json`;
    this.puppetFile = join(puppetDirectory, `${node}.json`);
  }

  /** Puppet's cached catalog is kept current too, or either agent could one day take the host back by months. */
  save({ text }: ServedCatalog, configured: string | undefined, warn: (message: string) => void): void {
    if (existsSync(this.puppetFile)) writePuppetRecord({ path: this.puppetFile }, text, warn);
    this.directory.write(this.name, { configured, catalog: text }, true);
  }

  /** Puppet's cached catalog is used if it is the newer: a site may be holding the node to it. */
  load(): CachedCatalog | undefined {
    const [own, puppets] = [join(this.directory.path, this.name), this.puppetFile].map(
      (path) => statSync(path, { throwIfNoEntry: false })?.mtime,
    );
    const savedAt = puppets && (!own || puppets > own) ? puppets : own;
    const stored =
      savedAt === own ? this.directory.read(this.name) : { catalog: bytesToText(readFileSync(this.puppetFile)) };
    const catalog = typeof stored?.catalog === 'string' ? catalogIn(stored.catalog) : undefined;
    return catalog && savedAt && { ...catalog, savedAt, configured: stored?.configured };
  }
}
