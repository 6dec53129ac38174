import { append, remembered } from '../common/collections.ts';
import { formatLocation, type Problem } from '../common/problem.ts';
import type { Host } from '../host/host.ts';
import type { Catalog, PathIndex, Provider, Resource } from '../provider/contract.ts';
import { ClaimIndex } from './path-index.ts';

interface OfType {
  resources: Resource[];
  byTitle: Map<string, Resource>;
  byIdentity: Map<string, Resource>;
  byAlias: Map<string, Resource>;
  /** Several resources may have one name where their identity takes more than the name. */
  byName: Map<string, Resource[]>;
}

/** Resources by title, name and alias. Building it reports the duplicates. */
export class CatalogIndex implements Catalog {
  private readonly types = new Map<string, OfType>();
  private readonly computed = new Map<string | object, unknown>();
  private claims: PathIndex | undefined;

  constructor(
    readonly resources: readonly Resource[],
    readonly providers: readonly Provider[],
    private readonly host: Host | undefined,
    problems: Problem[],
  ) {
    const clash = (resource: Resource, earlier: Resource, what: string): void => {
      const message = `${what} is already declared by ${earlier.ref} at ${formatLocation(earlier.place.locate())}`;
      problems.push({ severity: 'error', resource: resource.ref, location: resource.place.locate(), message });
    };
    for (const resource of resources) {
      const { resources: ofType, byTitle, byIdentity, byName } = this.ofType(resource.type);
      const identity = resource.provider?.identity?.(resource) ?? resource.name;
      const earlier = byTitle.get(resource.title) ?? byIdentity.get(identity);
      if (earlier) clash(resource, earlier, `'${earlier.title === resource.title ? resource.title : resource.name}'`);
      ofType.push(resource);
      if (!byTitle.has(resource.title)) byTitle.set(resource.title, resource);
      if (!earlier) byIdentity.set(identity, resource);
      if (resource.name !== resource.title) append(byName, resource.name, resource);
    }
    for (const resource of resources.filter(({ meta }) => meta.alias)) {
      for (const alias of resource.meta.alias ?? []) {
        // PuppetDB copies names into `alias`, and names need not be unique.
        if (alias === resource.name || alias === resource.title) continue;
        const { byTitle, byAlias } = this.ofType(resource.type);
        const earlier = byTitle.get(alias) ?? byAlias.get(alias);
        if (earlier && earlier !== resource) clash(resource, earlier, `its alias '${alias}'`);
        else byAlias.set(alias, resource);
      }
    }
  }

  get paths(): PathIndex {
    this.claims ??= new ClaimIndex(this.resources, this.host);
    return this.claims;
  }

  find<Params = object>(type: string, name: string): Resource<Params> | undefined {
    const known = this.types.get(type);
    if (!known) return undefined;
    const titled = known.byTitle.get(name) ?? known.byAlias.get(name);
    if (titled) return titled as Resource<Params>;
    const normal = known.resources[0]?.provider?.normalizeName?.(name) ?? name;
    const named = known.byName.get(normal);
    return (known.byTitle.get(normal) ?? (named?.length === 1 ? named[0] : undefined)) as Resource<Params> | undefined;
  }

  all<Params = object>(type: string): readonly Resource<Params>[] {
    return (this.types.get(type)?.resources ?? []) as Resource<Params>[];
  }

  once<T>(key: string | object, compute: () => T): T {
    return remembered(this.computed, key, compute) as T;
  }

  private ofType(type: string): OfType {
    return (
      this.types.get(type) ??
      remembered(this.types, type, () => ({
        resources: [],
        byTitle: new Map(),
        byIdentity: new Map(),
        byAlias: new Map(),
        byName: new Map(),
      }))
    );
  }
}
