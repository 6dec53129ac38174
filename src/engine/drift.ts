import { createHash } from 'node:crypto';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { isMapping, type Mapping } from '../common/collections.ts';
import type { Change, Resource } from '../provider/contract.ts';
import { REPORT_FILE } from '../report/run-report.ts';
import type { State, StateDirectory } from './state.ts';

const FILE = 'applied.json';
const DIGEST_KEY = 'applied catalog';

/**
 * Tells a change that repairs drift from one that the catalog newly asks for, by a hash of each
 * resource's parameters as last applied. While the catalog's digest is the same, none is computed.
 */
export class Drift {
  private readonly sameCatalog: boolean;
  private stored: Mapping | undefined;
  private lastRunAt: number | undefined;

  constructor(
    private readonly directory: StateDirectory,
    private readonly state: State,
    private readonly digest: string | undefined,
  ) {
    this.sameCatalog = digest !== undefined && state.recall(DIGEST_KEY) === digest;
  }

  repairs(resource: Resource, { inputChangedAt }: Change): boolean {
    if (!this.sameCatalog && (!(resource.ref in this.hashes()) || this.hashes()[resource.ref] !== hashOf(resource)))
      return false;
    if (inputChangedAt === undefined) return true;
    this.lastRunAt ??= statSync(join(this.directory.path, REPORT_FILE), { throwIfNoEntry: false })?.mtimeMs ?? 0;
    return inputChangedAt <= this.lastRunAt;
  }

  record(resources: readonly Resource[], wasApplied: (resource: Resource) => boolean): void {
    if (this.sameCatalog) return;
    const previous = this.hashes();
    const hashes: Mapping = {};
    let complete = true;
    let differs = false;
    for (const resource of resources) {
      if (resource.container) continue;
      complete &&= wasApplied(resource);
      hashes[resource.ref] = wasApplied(resource) ? hashOf(resource) : previous[resource.ref];
      differs ||= hashes[resource.ref] !== previous[resource.ref];
    }
    const saved = !differs || this.directory.write(FILE, { hashes }, false);
    this.state.remember(DIGEST_KEY, complete && saved ? this.digest : undefined);
  }

  private hashes(): Mapping {
    if (!this.stored) {
      const hashes = this.directory.read(FILE)?.hashes;
      this.stored = isMapping(hashes) ? hashes : {};
    }
    return this.stored;
  }
}

function hashOf({ params }: Resource): string {
  const hash = createHash('sha1');
  for (const [name, value] of Object.entries(params).sort(([a], [b]) => (a < b ? -1 : 1))) {
    hash
      .update(`\0${name}\0`)
      .update(typeof value === 'string' || Buffer.isBuffer(value) ? value : JSON.stringify(value));
  }
  return hash.digest('base64').slice(0, 16);
}
