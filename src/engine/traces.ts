// What a run remembers of a resource, so that it can be sought on the host once it has left the catalog.
import { isMapping, type Mapping } from '../common/collections.ts';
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
  const hasMoved = differs(path, ownedPath(resource, catalog)) || differs(clues, provider?.leftover?.clues?.(resource));
  if (name === resource.name && !hasMoved) return [];
  const ref = `${type}[${name}]`;
  const where = (clues && provider?.leftover?.whereabouts?.(clues)) ?? (path && path !== name ? `at ${path}` : '');
  const isAmbiguous = name === resource.name || (name === title && path === undefined);
  const shownAs = where ? `${ref} ${where}` : isAmbiguous ? `The former ${ref}` : ref;
  return [[`${type}[${JSON.stringify([name, path, clues])}]`, { ...trace, name, former: { ref, shownAs } }]];
}

/** Undefined if it leaves nothing on the host. */
export function traceOf(resource: Resource, catalog: Catalog, reporter: Reporter): Trace | undefined {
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
  };
  const hasSecret = [trace.name, path, ...(trace.clues ?? [])].some((text) => text && reporter.secretsIn(text).length);
  return hasSecret ? { isOpaque: true } : trace;
}
