import { append } from '../common/collections.ts';
import type { Reference } from './declaration.ts';

interface OfType<T> {
  all: T[];
  byTitle: Map<string, T>;
  byIdentity: Map<string, T>;
  byAlias: Map<string, T>;
  /** Several resources may have one name where their identity takes more than the name. */
  byName: Map<string, T[]>;
}

/** What a reference finds: a resource by its title, an alias or its name. Expansion and the graph both look here. */
export class ResourceIndex<T extends Reference> {
  private readonly types = new Map<string, OfType<T>>();

  /** `normalize` spells a name as the type of `example` does. */
  constructor(private readonly normalize: (name: string, example: T) => string) {}

  /** The earlier resource that has this one's title or identity. */
  duplicateOf({ type, title }: Reference, identity: string): T | undefined {
    const known = this.types.get(type);
    return known?.byTitle.get(title) ?? known?.byIdentity.get(identity);
  }

  add(resource: T, name: string, identity: string): void {
    const { all, byTitle, byIdentity } = this.ofType(resource.type);
    all.push(resource);
    if (!byTitle.has(resource.title)) byTitle.set(resource.title, resource);
    if (!byIdentity.has(identity)) byIdentity.set(identity, resource);
    if (name !== resource.title) this.addName(resource, name);
  }

  /** A name that several resources have finds none of them. */
  addName(resource: T, name: string): void {
    append(this.ofType(resource.type).byName, name, resource);
  }

  /** A title stays with the first resource that has it. */
  addTitle(resource: T, title: string): void {
    const { byTitle } = this.ofType(resource.type);
    if (!byTitle.has(title)) byTitle.set(title, resource);
  }

  /** Returns the other resource that answers to it already, if there is one. */
  addAlias(resource: T, name: string, alias: string): T | undefined {
    // PuppetDB copies names into `alias`, and names need not be unique.
    if (alias === name || alias === resource.title) return undefined;
    const { byTitle, byAlias } = this.ofType(resource.type);
    const earlier = byTitle.get(alias) ?? byAlias.get(alias);
    if (earlier && earlier !== resource) return earlier;
    byAlias.set(alias, resource);
    return undefined;
  }

  find(type: string, name: string): T | undefined {
    const known = this.types.get(type);
    const exact = known?.byTitle.get(name) ?? known?.byAlias.get(name);
    if (exact || !known?.all[0]) return exact;
    const normal = this.normalize(name, known.all[0]);
    const named = known.byName.get(normal);
    return known.byTitle.get(normal) ?? (named?.length === 1 ? named[0] : undefined);
  }

  all(type: string): readonly T[] {
    return this.types.get(type)?.all ?? [];
  }

  private ofType(type: string): OfType<T> {
    let known = this.types.get(type);
    if (!known) {
      known = { all: [], byTitle: new Map(), byIdentity: new Map(), byAlias: new Map(), byName: new Map() };
      this.types.set(type, known);
    }
    return known;
  }
}
