import { isMapping, type Mapping } from '../common/collections.ts';
import { Failure, type Location, type Place, type Problem } from '../common/problem.ts';
import { passOnSecrets } from './contained-secrets.ts';
import { CONTAINERS, isImplicit } from './containers.ts';
import type { Declaration, DeclaredCatalog, DeclaredEdge, EdgeKind, Reference } from './declaration.ts';
import type { Document } from './document.ts';
import { LIMITS } from './limits.ts';
import { formatReference, parseReference, reference } from './reference.ts';
import { decodeRichData, isHidden, isSensitive } from './rich-data.ts';

const PUPPET_SIGNS = ['certname', 'document_type', 'catalog_uuid', 'classes'];
const PUPPETDB_SIGNS = ['certname', 'transaction_uuid', 'transaction-uuid'];
const COMPILED_SIGNS = ['edges', 'catalog_format', ...PUPPET_SIGNS];

/** In each of PuppetDB's relationships the source runs first. */
const EDGE_KINDS = new Map<unknown, EdgeKind>([
  [undefined, 'contains'],
  ['contains', 'contains'],
  ['shares', 'shares'],
  ['before', 'before'],
  ['ahead-of', 'ahead-of'],
  ['required-by', 'before'],
  ['notifies', 'notifies'],
  ['subscription-of', 'notifies'],
]);

export const ROLES = new Map<unknown, Declaration['role']>([
  ['class', 'container'],
  ['defined_type', 'container'],
  ['compilable_type', 'native'],
]);

/** The catalog inside whichever envelope it came in, or undefined if this is a written one. */
export function unwrapCompiled({ value, source }: Document): Mapping | undefined {
  let body = value;
  if (Array.isArray(value) && value.some((item) => isMapping(item) && 'resources' in item)) {
    if (value.length > 1) {
      throw new Failure(`the file holds ${value.length} catalogs`, {
        location: { file: source.file },
        hint: "pick this host's, for instance with jq '.[0]'",
      });
    }
    body = value[0];
  }
  while (isMapping(body) && !('resources' in body) && isMapping(body.catalog ?? body.data)) {
    body = body.catalog ?? body.data;
  }
  if (!isMapping(body)) return undefined;
  const catalog = body;
  const queried = isMapping(catalog.resources) && 'data' in catalog.resources;
  return catalog !== value || queried || COMPILED_SIGNS.some((key) => key in catalog) ? catalog : undefined;
}

/** The manifest's line, which is what people edit. It holds nothing of the catalog file, so that can be freed. */
class ManifestPlace implements Place {
  constructor(
    private readonly file: string,
    private readonly line: unknown,
  ) {}

  locate(): Location {
    return { file: this.file, line: typeof this.line === 'number' ? this.line : undefined };
  }
}

function placeInManifest(entry: Mapping, name: Reference, document: Document): Place {
  const { file, line, parameters } = entry;
  if (typeof file === 'string' && file !== '') return new ManifestPlace(file, line);
  if (name.type === CONTAINERS.stage || isImplicit(name)) return new ManifestPlace(document.source.file, undefined);
  return {
    locate(parameter) {
      const inParameters = parameter !== undefined && isMapping(parameters) && parameter in parameters;
      const found = inParameters ? document.locate(parameters, parameter) : document.locate(entry);
      return { file: found.file, line: found.line };
    },
  };
}

/** A compiler drops the exports that the node does not collect. PuppetDB keeps them, and marks both kinds alike. */
function isFromPuppetDb({ value }: Document, body: Mapping, edge: unknown): boolean {
  return (
    PUPPETDB_SIGNS.some((key) => key in body) ||
    isMapping(body.resources) ||
    // PuppetDB's early wire format has no key of its own.
    (isMapping(value) && value.data === body && !('document_type' in value)) ||
    (isMapping(edge) && isMapping(edge.source))
  );
}

export function readCompiled(document: Document, body: Mapping, problems: Problem[]): DeclaredCatalog {
  const complain = (message: string, node: unknown, member: string | number): void => {
    const { file, line } = document.locate(node, member);
    problems.push({ severity: 'error', message, location: { file, line } });
  };
  const listAt = (key: string): unknown[] => {
    const value = body[key];
    const list = isMapping(value) ? value.data : value;
    if (Array.isArray(list)) return list;
    if (key === 'resources' || (value !== undefined && value !== null)) complain(`'${key}' must be a list`, body, key);
    return [];
  };

  const entries = listAt('resources');
  if (entries.length > LIMITS.resources) throw tooManyResources({ file: document.source.file });
  const resources: Declaration[] = [];
  const leftOut = new Set<string>();
  const edgeEntries = listAt('edges');
  const keepsAllExports = isFromPuppetDb(document, body, edgeEntries[0]);
  for (let index = 0; index < entries.length; index++) {
    const entry = entries[index];
    const name = isMapping(entry) ? readEndpoint(entry) : undefined;
    const parameters = isMapping(entry) ? (entry.parameters ?? {}) : undefined;
    if (!isMapping(entry) || !name) {
      complain("a resource needs a 'type' and a 'title'", entries, index);
    } else if (!isMapping(parameters)) {
      complain(`the 'parameters' of ${formatReference(name)} must be a mapping`, entry, 'parameters');
    } else if (entry.virtual === true && entry.exported !== true) {
      leftOut.add(formatReference(name));
    } else {
      const uncollected = entry.exported === true && (keepsAllExports || entry.virtual === true);
      if (uncollected) leftOut.add(formatReference(name));
      const { sensitive, encoded } = decodeRichData(parameters, entry.sensitive_parameters);
      if (encoded) refuseHidden(encoded, name, () => document.locate(entry));
      resources.push({
        type: name.type,
        title: name.title,
        parameters,
        sensitive,
        encoded,
        tags: Array.isArray(entry.tags) ? entry.tags : undefined,
        role: ROLES.get(entry.kind),
        uncollected,
        place: placeInManifest(entry, name, document),
      });
    }
  }

  const edges: DeclaredEdge[] = [];
  const sources = new Map<unknown, Reference | undefined>();
  const isLeftOut = (end: Reference): boolean => leftOut.size > 0 && leftOut.has(formatReference(end));
  for (let index = 0; index < edgeEntries.length; index++) {
    const entry = edgeEntries[index];
    const edge = isMapping(entry) ? readEdge(entry, sources) : undefined;
    if (!edge) complain('an edge needs a source, a target and a known relationship', edgeEntries, index);
    else if (!isLeftOut(edge.source) && !isLeftOut(edge.target)) edges.push(edge);
  }

  passOnSecrets(resources, edges);
  const text = (value: unknown): string | undefined =>
    value === undefined || value === null ? undefined : String(value);
  return {
    file: document.source.file,
    version: text(body.version),
    environment: text(body.environment),
    resources,
    edges,
    fromPuppet:
      PUPPET_SIGNS.some((key) => key in body) ||
      resources.some(({ type, title }) => type === CONTAINERS.class && title === 'Settings'),
  };
}

function refuseHidden(encoded: Mapping, resource: Reference, locate: () => Location): void {
  for (const [name, value] of Object.entries(encoded)) {
    if (!isHidden(isSensitive(value) ? value.__pvalue : value)) continue;
    throw new Failure(`${formatReference(resource)}: '${name}' is a secret that 'agent compile' left out`, {
      location: { ...locate(), text: undefined },
      hint: 'use the catalog that it was compiled from, or compile again with --show-secrets',
    });
  }
}

function tooManyResources(location: Location): Failure {
  return new Failure(`the catalog has more than the limit of ${LIMITS.resources.toLocaleString('en-US')} resources`, {
    location,
  });
}

/** A few containers are the source of most edges, so `sources` keeps those already read. */
function readEdge(entry: Mapping, sources: Map<unknown, Reference | undefined>): DeclaredEdge | undefined {
  const written = entry.source ?? { type: entry.source_type, title: entry.source_title };
  const source = sources.get(written) ?? readEndpoint(written);
  if (typeof written === 'string') sources.set(written, source);
  const target = readEndpoint(entry.target ?? { type: entry.target_type, title: entry.target_title });
  const kind = EDGE_KINDS.get(entry.relationship);
  return source && target && kind ? { source, target, kind } : undefined;
}

function readEndpoint(value: unknown): Reference | undefined {
  if (typeof value === 'string') return parseReference(value);
  if (!isMapping(value) || typeof value.type !== 'string' || value.type === '') return undefined;
  const { type, title } = value;
  return typeof title === 'string' || typeof title === 'number' ? reference(type, String(title)) : undefined;
}
