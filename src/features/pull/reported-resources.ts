import { CONTAINERS } from '../../catalog/containers.ts';
import type { Attempt } from '../../engine/catalog-source.ts';
import type { ReportedResource } from './report.ts';

export function reportedResources({ prepared, results }: Attempt): ReportedResource[] {
  if (!prepared || !results) return [];
  const { catalog, containers } = prepared.graph;
  const trees = new Set(
    catalog.paths.all.flatMap(({ kind, recursive, resource }) => (kind === 'owns' && recursive ? resource : [])),
  );
  return catalog.resources
    .filter(({ container }) => !container)
    .map((resource) => {
      const containment: string[] = [];
      for (let at: typeof resource | undefined = resource; at; at = containers.get(at)?.[0])
        // Puppet names a class by its title alone.
        containment.unshift(at.type === CONTAINERS.class ? at.title.replace(/^main$/, 'Main') : at.ref);
      const outcome = results.outcomeOf(resource);
      return {
        ref: resource.ref,
        type: resource.type,
        title: resource.title,
        tags: resource.tags ?? [],
        location: resource.place.locate(),
        containment,
        isTree: trees.has(resource),
        failed: results.hasMark(resource, 'failed'),
        failedToRefresh: results.hasMark(resource, 'failedToRefresh'),
        skipped: outcome === 'skipped' || outcome === 'pending',
      };
    });
}
