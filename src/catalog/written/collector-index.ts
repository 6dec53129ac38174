import { append, getOrCompute, unique } from '../../common/collections.ts';
import { type Collector, fieldOf } from './collector.ts';
import type { Item } from './item.ts';
import { valuesIn } from './where.ts';

/** Collectors, as their places in the list. */
interface OfType {
  /** By the field and the value that they require. */
  byValue: Map<string, Map<unknown, number[]>>;
  others: number[];
}

/** The entries of `collect`, kept so that a resource is shown only to those that may match it. */
export class CollectorIndex {
  private readonly byType = new Map<string, OfType>();

  constructor(private readonly collectors: readonly Collector[]) {
    for (const [place, { type, requirement }] of collectors.entries()) {
      const { byValue, others } = getOrCompute(this.byType, type, (): OfType => ({ byValue: new Map(), others: [] }));
      if (!requirement) others.push(place);
      else {
        const [field, value] = requirement;
        append(
          getOrCompute(byValue, field, () => new Map()),
          value,
          place,
        );
      }
    }
  }

  /** In the order of the list. */
  matching(item: Item): Collector[] {
    const known = this.byType.get(item.type);
    if (!known) return [];
    const likely = [...known.byValue].flatMap(([field, places]) =>
      valuesIn(fieldOf(item, field)).flatMap((value) => places.get(value) ?? []),
    );
    return unique([...known.others, ...likely])
      .sort((a, b) => a - b)
      .flatMap((place) => this.collectors[place] ?? [])
      .filter((collector) => collector.matches(item));
  }
}
