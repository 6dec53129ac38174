import { ResourceIndex } from '../catalog/resource-index.ts';
import { getOrCompute } from '../common/collections.ts';
import { formatLocation, type Problem } from '../common/problem.ts';
import type { Host } from '../host/host.ts';
import type { Catalog, ProviderTable, Resource } from '../sdk/contract.ts';

import { FootprintIndex } from './path-index.ts';

/** Resources by title, name and alias. Building it reports the duplicates. */
export class CatalogIndex implements Catalog {
  private readonly index = new ResourceIndex<Resource>(
    (name, { provider }) => provider?.naming?.normalize?.(name) ?? name,
  );
  private readonly computed = new Map<string | object, unknown>();
  private footprints: FootprintIndex | undefined;

  constructor(
    readonly resources: readonly Resource[],
    readonly providers: ProviderTable,
    private readonly host: Host | undefined,
    problems: Problem[],
    readonly fromPuppet = false,
    readonly origin?: string,
  ) {
    const clash = (resource: Resource, earlier: Resource, what: string): void => {
      const message = `${what} is already declared by ${earlier.ref} at ${formatLocation(earlier.place.locate())}`;
      problems.push({ severity: 'error', resource: resource.ref, location: resource.place.locate(), message });
    };
    for (const resource of resources) {
      if (resource.leftOut) continue;
      const identity = resource.provider?.naming?.identity?.(resource) ?? resource.name;
      const earlier = this.index.duplicateOf(resource, identity);
      if (earlier) clash(resource, earlier, `'${earlier.title === resource.title ? resource.title : resource.name}'`);
      this.index.add(resource, resource.name, identity);
    }
    for (const resource of resources.filter(({ leftOut }) => leftOut)) {
      // A resource that is left out is listed only for a purge to spare. A concat_file would take in a listed fragment.
      if (resource.provider?.purge) this.index.add(resource, resource.name, resource.name);
      else this.index.addTitle(resource, resource.title);
    }
    for (const resource of resources.filter(({ meta }) => meta.alias)) {
      for (const alias of resource.meta.alias ?? []) {
        const earlier = this.index.addAlias(resource, resource.name, alias);
        if (earlier) clash(resource, earlier, `its alias '${alias}'`);
      }
    }
  }

  get paths(): FootprintIndex {
    this.footprints ??= new FootprintIndex(this.resources, this.host);
    return this.footprints;
  }

  /** Forgets what a run has worked out, so that it can serve another. False if it no longer fits the host. */
  startAgain(host: Host): boolean {
    this.computed.clear();
    return this.paths.startAgain(host);
  }

  find<Params = object>(type: string, name: string): Resource<Params> | undefined {
    return this.index.find(type, name) as Resource<Params> | undefined;
  }

  all<Params = object>(type: string): readonly Resource<Params>[] {
    const all = this.index.all(type) as readonly Resource<Params>[];
    // A define that has taken a type's name is none of that type's business.
    return all[0]?.container && this.providers.find(type) ? [] : all;
  }

  once<T>(key: string | object, compute: () => T): T {
    return getOrCompute(this.computed, key, compute) as T;
  }
}
