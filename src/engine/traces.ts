// What a run remembers of a resource, so that it can be sought on the host once it has left the catalog.
import { isContainerType } from '../catalog/containers.ts';
import { isMapping, type Mapping } from '../common/collections.ts';
import type { Graph } from '../graph/build.ts';
import type { Reporter } from '../report/reporter.ts';
import type { Catalog, Resource } from '../sdk/contract.ts';
import type { Trace } from '../store/applied.ts';

export function saysAbsent({ ensure }: Mapping): boolean {
  return ensure === 'absent' || ensure === 'purged';
}

export function partsOfRef(ref: string): { type: string; title: string } {
  const bracket = ref.indexOf('[');
  return { type: ref.slice(0, bracket), title: ref.slice(bracket + 1, -1) };
}

function ownedPath(resource: Resource, catalog: Catalog): string | undefined {
  return catalog.paths.of(resource).find(({ kind }) => kind === 'owns')?.path;
}

/** What the resource managed when it left this trace, if it has kept its title and now manages something else. */
export function leftBehind(resource: Resource, trace: Trace, catalog: Catalog): [string, Trace][] {
  const { type, title, provider } = resource;
  const { name = title, path, clues } = trace;
  // The trace of a secret has no name to compare.
  if (resource.unsupported || trace.isOpaque) return [];
  const differs = (before: unknown, now: unknown): boolean =>
    before !== undefined && now !== undefined && JSON.stringify(before) !== JSON.stringify(now);
  const cluesNow = provider?.leftover?.clues?.(resource);
  const hasMoved = differs(path, ownedPath(resource, catalog)) || differs(clues, cluesNow);
  if (name === resource.name && !hasMoved) return [];
  const ref = `${type}[${name}]`;
  const keyOf = (own?: string[]): string => `${type}[${JSON.stringify([name, path, own])}]`;
  const dropped = clues && cluesNow && provider?.leftover?.dropped?.(clues, cluesNow);
  if (dropped)
    return dropped.map(({ clues: own, ...words }) => [keyOf(own), { name, clues: own, former: { ref, ...words } }]);
  const where = (clues && provider?.leftover?.whereabouts?.(clues)) ?? (path && path !== name ? `at ${path}` : '');
  const isAmbiguous = name === resource.name || (name === title && path === undefined);
  const shownAs = where ? `${ref} ${where}` : isAmbiguous ? `The former ${ref}` : ref;
  return [[keyOf(clues), { ...trace, name, former: { ref, shownAs } }]];
}

/** The outermost is the one that the catalog's writer declared. */
function instanceAround(resource: Resource, graph: Graph): Trace['instance'] {
  const holder = graph.containers.get(resource)?.find(({ type }) => !isContainerType(type));
  if (!holder) return undefined;
  return instanceAround(holder, graph) ?? holder.ref;
}

/** Undefined if it leaves nothing on the host. */
export function traceOf(resource: Resource, graph: Graph, reporter: Reporter): Trace | undefined {
  const { catalog } = graph;
  const { provider, name, title, unsupported, viaRuby } = resource;
  if (!provider || resource.leftOut) return undefined;
  const isRubys = unsupported !== undefined && viaRuby !== undefined && viaRuby !== 'function';
  // What Ruby applies is built from its parameters as they were declared.
  const { params } = (isRubys && provider.builtFrom?.(resource, catalog)[0]) || resource;
  if (!isMapping(params) || saysAbsent(params)) return undefined;
  const path = ownedPath(resource, catalog);
  const own = catalog.providers.find(resource.type);
  const hasState = own
    ? !own.isStateless && (path || own.describe || own.leftover || 'ensure' in own.parameters)
    : 'ensure' in params;
  if (!hasState) return undefined;
  const trace: Trace = {
    name: name === title ? undefined : name,
    path,
    clues: unsupported ? undefined : provider.leftover?.clues?.(resource),
    isOpaque: isRubys || undefined,
    instance: instanceAround(resource, graph),
  };
  const hasSecret = [trace.name, path, trace.instance, ...(trace.clues ?? [])].some(
    (text) => text && reporter.secretsIn(text).length,
  );
  return hasSecret ? { isOpaque: true } : trace;
}
