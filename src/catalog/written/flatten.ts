import { groupBy, listOf, type Mapping } from '../../common/collections.ts';
import { ROLES } from '../compiled.ts';
import type { Declaration, DeclaredEdge } from '../declaration.ts';
import { decodeRichData } from '../rich-data.ts';
import type { Item } from './item.ts';
import type { Library } from './library.ts';
import type { Realizer } from './realizer.ts';
import type { Registry } from './registry.ts';

/** In the order of declaration, each define's contents straight after it. */
export function flatten(
  registry: Registry,
  realizer: Realizer,
  library: Library,
): { resources: Declaration[]; edges: DeclaredEdge[] } {
  const resources: Declaration[] = [];
  const edges: DeclaredEdge[] = [];
  const contents = groupBy(
    registry.items.filter((item) => item.applied),
    (item) => item.holders[0],
  );
  const emit = (item: Item): void => {
    realizer.resolveRelationships(item);
    const { type, title, parameters, holders } = item;
    const written = item.entry.value as Mapping;
    if (written.tags)
      parameters.tag = [...listOf(parameters.tag), ...listOf(item.scope.evaluate(item.entry.at('tags')))];
    // In a compiled catalog `a::b` is a define that was expanded already. Here it is one that is missing.
    const assumed = type.includes('::') ? 'native' : undefined;
    const role = library.defines.has(type) ? 'container' : (ROLES.get(written.kind) ?? assumed);
    const { sensitive, encoded } = decodeRichData(parameters, written.sensitive_parameters);
    resources.push({ type, title, parameters, sensitive, encoded, tags: undefined, role, place: item });
    for (const source of holders)
      if (source) edges.push({ source, target: item, kind: holders.length > 1 ? 'shares' : 'contains' });
    for (const inner of contents.get(item) ?? []) emit(inner);
  };
  for (const item of contents.get(undefined) ?? []) emit(item);
  return { resources, edges };
}
