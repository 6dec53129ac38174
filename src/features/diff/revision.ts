// One of the two catalogs: its resources by identity, and their parameters without their spelling.
import { dirname, relative, resolve } from 'node:path';
import { type Declaration, declaredValue } from '../../catalog/declaration.ts';
import { RELATIONSHIPS } from '../../catalog/reference.ts';
import { nameParameterOf } from '../../catalog/validate.ts';
import { listOf, type Mapping, unique } from '../../common/collections.ts';
import { mapMembers } from '../../common/key-order.ts';
import { directoriesIn, isBeneath } from '../../common/paths.ts';
import type { Prepared } from '../../engine/prepare.ts';
import type { Provider, ProviderTable, Resource } from '../../sdk/contract.ts';
import { type Copies, Sources } from './sources.ts';
import { contentOf, LARGEST_SHOWN } from './values.ts';

/** Compared as edges, or of no effect. */
const NOT_VALUES = new Set<string>([...RELATIONSHIPS, 'audit']);

const sorted = (list: unknown): string[] => unique(listOf(list).map(String)).sort();

export class Revision {
  readonly resources = new Map<string, Resource>();
  /** By the index of a resource. */
  private readonly keys: string[] = [];
  private readonly directory: string;
  private readonly sources: Sources;
  private readonly providers: ProviderTable;
  private parts: Set<Resource> | undefined;

  /** `checkoutPaths` are those that either catalog wrote as relative ones. */
  constructor(
    readonly prepared: Prepared,
    private readonly checkoutPaths: ReadonlySet<string>,
  ) {
    const { declared, graph, settings } = prepared;
    this.providers = graph.catalog.providers;
    this.directory = dirname(resolve(declared.file));
    this.sources = new Sources((path) => this.isInCheckout(path), directoriesIn(settings.modulepath));
    for (const resource of graph.catalog.resources) {
      let key = `${resource.type}\0${this.providerOf(resource)?.naming?.identity?.(resource) ?? resource.name}`;
      // Exports, and resources that are Ruby's, may share an identity.
      while (this.resources.has(key)) key += `\0${resource.title}`;
      this.resources.set(key, resource);
      this.keys.push(key);
    }
  }

  keyOf({ index }: Resource): string {
    return this.keys[index] as string;
  }

  /** A container's own parameters were used up when it was expanded, so only its metaparameters count. */
  valuesOf(resource: Resource): Mapping {
    const { name, title, params, meta, container, leftOut } = resource;
    const provider = this.providerOf(resource);
    const isPartlyRead = !container && (!provider || resource.unsupported || resource.doomed || resource.viaRuby);
    const given: Mapping = { ...(isPartlyRead && this.declaredOf(resource)), ...params, ...meta };
    const nameParameter = provider ? nameParameterOf(provider) : null;
    const values: Mapping = {};
    for (const each in given) {
      const value = given[each];
      if (value === null || NOT_VALUES.has(each) || each === nameParameter || (each === 'name' && nameParameter))
        continue;
      if (each === 'tag' || provider?.parameters[each]?.unordered) values[each] = sorted(value);
      else if (Buffer.isBuffer(value)) values[each] = contentOf(value);
      else
        values[each] =
          typeof value === 'string' && value.length > LARGEST_SHOWN ? contentOf(Buffer.from(value)) : value;
    }
    if (values.alias) {
      // PuppetDB copies names into `alias`.
      const aliases = container ? [] : sorted(values.alias).filter((alias) => alias !== name && alias !== title);
      values.alias = aliases.length > 0 ? aliases : undefined;
    }
    if (values.stage === 'main') values.stage = undefined;
    if (leftOut) values.exported = true;
    return values;
  }

  /** The name, where the title does not give it away. */
  nameOf(resource: Resource): Mapping {
    const provider = this.providerOf(resource);
    const parameter = provider && nameParameterOf(provider);
    return parameter && resource.name !== resource.title ? { [parameter]: resource.name } : {};
  }

  /** A path in the checkout is shown from the catalog's directory. */
  shown(resource: Resource, name: string, value: unknown): unknown {
    if (!this.providerOf(resource)?.parameters[name]?.localPath || value === undefined) return value;
    const short = (path: unknown): unknown =>
      typeof path === 'string' && this.isInCheckout(path) ? relative(this.directory, path) : path;
    return Array.isArray(value) ? value.map(short) : short(value);
  }

  /** What the resource copies by way of this parameter, if it names a source. */
  copiesOf(resource: Resource, name: string, values: Mapping): Copies | undefined {
    const parameters = this.providerOf(resource)?.parameters;
    if (!parameters?.[name]?.localPath || values[name] === undefined || values.ensure === 'absent') return undefined;
    const sources = listOf(values[name]).filter((each) => typeof each === 'string');
    return this.sources.copiesOf(sources, values, values.links === 'follow' || !parameters.links);
  }

  /** Whether taking the resource out of the catalog leaves something on the host. */
  leavesSomething(resource: Resource): boolean {
    const { catalog } = this.prepared.graph;
    const { container, leftOut, params } = resource;
    this.parts ??= new Set(catalog.resources.flatMap((each) => each.provider?.builtFrom?.(each, catalog) ?? []));
    const isAbsent = /^(absent|purged)$/.test(String((params as Mapping).ensure));
    return !(container || leftOut || isAbsent || this.providerOf(resource)?.isStateless || this.parts.has(resource));
  }

  /** The type's own provider, also where Ruby's or a placeholder stands in for it. */
  private providerOf({ type, container }: Resource): Provider | undefined {
    return container ? undefined : this.providers.find(type);
  }

  private declaredOf({ index }: Resource): Mapping {
    const declaration = this.prepared.declared.resources[index] as Declaration;
    return mapMembers(declaration.parameters, (_, name) => declaredValue(declaration, name));
  }

  /** `agent compile` makes relative paths absolute, so in its output those beside it are taken for the checkout's. */
  private isInCheckout(path: string): boolean {
    const { explain: isWritten, fromPuppet } = this.prepared.declared;
    if (this.checkoutPaths.has(path)) return true;
    return !isWritten && !fromPuppet && this.directory !== '/' && isBeneath(path, this.directory);
  }
}
