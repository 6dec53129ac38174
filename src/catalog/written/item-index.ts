import { append, getOrCompute } from '../../common/collections.ts';
import { type Collector, fieldOf } from './collector.ts';
import type { Item } from './item.ts';
import type { Registry } from './registry.ts';
import { valuesIn } from './where.ts';

/** Other fields may still change once a resource is declared. */
const FIELDS = ['tag', 'title'];

/** Resources by tag and title, so that a collector is shown only those that may match it. It holds until a tag changes. */
export class ItemIndex {
  /** By type and field: for each value the places of those that have it, among the first `count` of the type. */
  private readonly known = new Map<string, { count: number; places: Map<unknown, number[]> }>();

  constructor(private readonly registry: Registry) {}

  /** In the order of declaration, leaving out the first `from` of the type. */
  candidatesFor({ type, requirement }: Collector, from = 0): Item[] {
    const all = this.registry.all(type);
    if (!requirement || !FIELDS.includes(requirement[0])) return all.slice(from);
    const [field, wanted] = requirement;
    const known = getOrCompute(this.known, `${type} ${field}`, () => ({
      count: 0,
      places: new Map<unknown, number[]>(),
    }));
    for (const item of all.slice(known.count)) {
      for (const value of new Set(valuesIn(fieldOf(item, field)))) append(known.places, value, known.count);
      known.count++;
    }
    return (known.places.get(wanted) ?? []).flatMap((place) => (place >= from && all[place]) || []);
  }
}
