// `ahead_of` and `behind`: order for a define that cannot know what else the catalog has. They realize nothing.
import { listOf } from '../../common/collections.ts';
import type { DeclaredEdge } from '../declaration.ts';
import { parseReference } from '../reference.ts';
import type { Collector } from './collector.ts';
import type { Cursor, Diagnostics } from './cursor.ts';
import type { Item } from './item.ts';
import { ItemIndex } from './item-index.ts';
import type { Registry } from './registry.ts';
import type { Scope } from './scope.ts';

export const ORDER_KEYS = ['ahead_of', 'behind'];

export function preferredOrder(
  registry: Registry,
  diagnostics: Diagnostics,
  collectorAt: (query: unknown, cursor: Cursor, scope: Scope) => Collector,
): DeclaredEdge[] {
  const edges: DeclaredEdge[] = [];
  const index = new ItemIndex(registry);
  const isApplied = (item: Item): boolean => item.applied && !item.exported;

  function named(query: unknown, key: string, { entry, scope }: Item): Item[] {
    const cursor = entry.at(key);
    if (typeof query === 'string') {
      const target = parseReference(query);
      if (!target) throw scope.failure(cursor, `'${key}' takes collectors, and references such as Package[sudo]`);
      const found = registry.find(target);
      return found ? [found] : [];
    }
    const collector = collectorAt(query, cursor, scope);
    if (collector.set) throw scope.failure(cursor, `a collector under '${key}' cannot have 'set'`);
    return index.candidatesFor(collector).filter((other) => collector.matches(other));
  }

  function add(item: Item, key: string): void {
    const others = listOf(item.scope.evaluate(item.entry.at(key))).flatMap((query) => named(query, key, item));
    for (const other of others.filter(isApplied)) {
      const [source, target] = key === 'ahead_of' ? [item, other] : [other, item];
      if (other !== item) edges.push({ source, target, kind: 'ahead-of' });
    }
  }

  for (const item of registry.items)
    for (const key of ORDER_KEYS)
      if (item.entry.at(key).isSet && isApplied(item)) diagnostics.guard(() => add(item, key));
  return edges;
}
