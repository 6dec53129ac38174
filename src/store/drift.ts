import { createHash, hash } from 'node:crypto';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { getOrCompute, isMapping, type Mapping } from '../common/collections.ts';
import type { Catalog, Change, Resource } from '../sdk/contract.ts';
import { REPORT_FILE } from './reports.ts';
import type { State, StateDirectory } from './state.ts';

const FILE = 'applied.json';
const STAMP_KEY = 'applied catalog';

/**
 * Tells a change that repairs drift from one that the catalog newly asks for, by a hash of each
 * resource's parameters as last applied. While the catalog's stamp is the same, none is computed.
 */
export class Drift {
  private readonly sameCatalog: boolean;
  private readonly verdicts = new Map<Resource, boolean>();
  private stored: Mapping | undefined;
  private lastRunAt: number | undefined;

  constructor(
    private readonly directory: StateDirectory,
    private readonly state: State,
    private readonly catalog: Catalog,
    private readonly stamp: string | undefined,
  ) {
    this.sameCatalog = stamp !== undefined && state.recall(STAMP_KEY) === stamp;
  }

  repairs(resource: Resource, { inputChangedAt, foundChangedAt }: Change): boolean {
    if (!this.sameCatalog && !this.isAsLastApplied(resource)) return false;
    if (inputChangedAt === undefined) return true;
    this.lastRunAt ??= statSync(join(this.directory.path, REPORT_FILE), { throwIfNoEntry: false })?.mtimeMs ?? 0;
    return foundChangedAt === undefined ? inputChangedAt <= this.lastRunAt : foundChangedAt > this.lastRunAt;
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
      hashes[resource.ref] = wasApplied(resource) ? this.hashWithParts(resource) : previous[resource.ref];
      differs ||= hashes[resource.ref] !== previous[resource.ref];
    }
    const saved = !differs || this.directory.write(FILE, { hashes }, false);
    this.state.remember(STAMP_KEY, complete && saved ? this.stamp : undefined);
  }

  /** To apply these again will be no repair. */
  forget(refs: ReadonlySet<string>): void {
    const hashes = Object.fromEntries(Object.entries(this.hashes()).filter(([ref]) => !refs.has(ref)));
    this.directory.write(FILE, { hashes }, false);
    this.state.remember(STAMP_KEY, undefined);
  }

  /** Hashes a resource once, however many changes it makes. */
  private isAsLastApplied(resource: Resource): boolean {
    const last = this.hashes()[resource.ref];
    return last !== undefined && getOrCompute(this.verdicts, resource, () => last === this.hashWithParts(resource));
  }

  private hashWithParts(resource: Resource): string {
    return hashOf(resource, resource.provider?.builtFrom?.(resource, this.catalog));
  }

  private hashes(): Mapping {
    if (!this.stored) {
      const hashes = this.directory.read(FILE)?.hashes;
      this.stored = isMapping(hashes) ? hashes : {};
    }
    return this.stored;
  }
}

export function hashOf({ params }: Resource, parts?: readonly Resource[]): string {
  const text = JSON.stringify(parts ? [params, parts.map((part) => [part.name, part.params])] : params);
  // The one-shot call, new in Node 20.12, leaves no native object behind for each resource.
  return (hash ? hash('sha1', text, 'base64') : createHash('sha1').update(text).digest('base64')).slice(0, 16);
}
