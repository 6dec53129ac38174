// The files on this host that resources read from: sources of copies, fragments and packages.
import { type ReadContext, type Resource, unlessFailing } from '../../../src/sdk/index.ts';
import { candidatesFor } from '../../shared/source-paths.ts';

function inputsOf({ params, provider }: Resource<Record<string, unknown>>): string[] {
  if (params.ensure === 'absent' || params.ensure === 'purged') return [];
  return Object.entries(params).flatMap(([name, value]) =>
    provider?.parameters[name]?.localPath ? [value].flat().map(String) : [],
  );
}

/** Their real paths, and the links that lead to them. */
export function inputPaths(context: ReadContext): Set<string> {
  const { catalog, host } = context;
  return catalog.once('input paths', () => {
    const named = catalog.providers.types
      .flatMap((type) => catalog.all<Record<string, unknown>>(type).flatMap(inputsOf))
      .flatMap((source) => unlessFailing(() => candidatesFor(source, context)) ?? []);
    return new Set(
      named.flatMap((path) => [
        catalog.paths.resolve(path, true),
        ...(unlessFailing(() => host.files.linksOnTheWayTo(path)) ?? []),
      ]),
    );
  });
}
