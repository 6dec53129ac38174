import { groupBy, listOf, type Mapping } from '../../common/collections.ts';
import { ROLES } from '../compiled.ts';
import type { Declaration, DeclaredEdge } from '../declaration.ts';
import { formatReference } from '../reference.ts';
import { decodeRichData } from '../rich-data.ts';
import type { Diagnostics } from './cursor.ts';
import type { Item } from './item.ts';
import type { Library } from './library.ts';
import { holdsMissingSecret, isBlank, SUPPLY_IT } from './missing-secrets.ts';
import { hasPlaceholder } from './placeholders.ts';
import type { Realizer } from './realizer.ts';
import type { Registry } from './registry.ts';

/** In the order of declaration, each define's contents straight after it. */
export function flatten(
  registry: Registry,
  realizer: Realizer,
  library: Library,
  diagnostics: Diagnostics,
): { resources: Declaration[]; edges: DeclaredEdge[] } {
  const resources: Declaration[] = [];
  const edges: DeclaredEdge[] = [];
  const contents = groupBy(
    registry.items.filter((item) => item.applied),
    (item) => item.holders[0],
  );
  const emit = (item: Item): void => {
    const sharedLists = realizer.resolveRelationships(item);
    const { type, title, parameters, holders, exported: uncollected } = item;
    const written = item.entry.value as Mapping;
    if (written.tags)
      parameters.tag = [...listOf(parameters.tag), ...listOf(item.scope.evaluate(item.entry.at('tags')))];
    // In a compiled catalog `a::b` is a define that was expanded already. Here it is one that is missing.
    const assumed = type.includes('::') ? 'native' : undefined;
    const role = library.defines.has(type) ? 'container' : (ROLES.get(written.kind) ?? assumed);
    // A define's body may only test its secret, so it is judged by what that body declares.
    if (role !== 'container' && !uncollected) refuseMissingSecrets(item, diagnostics);
    const { sensitive, encoded } = decodeRichData(parameters, item.secretNames);
    if (sharedLists) Object.assign(parameters, sharedLists);
    resources.push({ type, title, parameters, sensitive, encoded, tags: undefined, role, uncollected, place: item });
    for (const source of holders)
      if (source) edges.push({ source, target: item, kind: holders.length > 1 ? 'shares' : 'contains' });
    for (const inner of contents.get(item) ?? []) emit(inner);
  };
  for (const item of contents.get(undefined) ?? []) emit(item);
  return { resources, edges };
}

function refuseMissingSecrets(item: Item, diagnostics: Diagnostics): void {
  for (const name in item.parameters) {
    const value = item.parameters[name];
    const isLookedUp = item.secretNames.includes(name) && hasPlaceholder(item.cursorOf(name).value);
    if (!holdsMissingSecret(value) && !(isLookedUp && isBlank(value))) continue;
    const message = `'${name}' needs a secret that was not supplied`;
    const location = item.locate(name);
    diagnostics.add({ severity: 'error', resource: formatReference(item), location, message, hint: SUPPLY_IT });
  }
}
