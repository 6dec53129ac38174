import { append, getOrCompute, isMapping, listOf, type Mapping, unique } from '../../common/collections.ts';
import { didYouMean } from '../../common/suggest.ts';
import type { Reference } from '../declaration.ts';
import { formatReference, parseReference, RELATIONSHIPS, type Relationship } from '../reference.ts';
import type { Collector } from './collector.ts';
import type { Cursor, Diagnostics } from './cursor.ts';
import type { Item } from './item.ts';
import { ItemIndex } from './item-index.ts';
import type { Registry } from './registry.ts';
import type { Scope } from './scope.ts';

interface Wanted {
  target: Reference;
  /** Set for `realize`, which must find its resource. The graph reports relationships that do not. */
  demand?: { cursor: Cursor; scope: Scope };
}

/** Collectors that ask the same, and set nothing, share one. */
interface Search {
  id: number;
  matches: Set<Item>;
  /** How many resources of the type it has looked at. */
  seen: number;
}

interface Watch {
  collector: Collector;
  holder: Item;
  relationship: Relationship;
  search: Search;
}

/** Works out which virtual resources are applied. */
export class Realizer {
  private wanted: Wanted[] = [];
  private readonly watches = new Map<Item, Watch[]>();
  /** By query. */
  private readonly searches = new Map<string, Search>();
  private searchCount = 0;
  private index: ItemIndex;
  /** The lists of references that come from collectors. Equal ones are one object, so that the graph can join them. */
  private readonly lists = new Map<string, readonly unknown[]>();

  constructor(
    private readonly registry: Registry,
    private readonly diagnostics: Diagnostics,
    private readonly apply: (item: Item) => void,
    private readonly collectorAt: (query: unknown, cursor: Cursor, scope: Scope) => Collector,
  ) {
    this.index = new ItemIndex(registry);
  }

  /** Those that are the targets of relationships, and match nothing. */
  get idleCollectors(): Collector[] {
    return [...this.watches.values()]
      .flat()
      .flatMap(({ collector, holder, search: { matches } }) =>
        matches.size > Number(matches.has(holder)) ? [] : collector,
      );
  }

  demand(cursor: Cursor, scope: Scope): void {
    for (const text of listOf(scope.evaluate(cursor))) {
      const target = typeof text === 'string' ? parseReference(text) : undefined;
      if (!target) throw scope.failure(cursor, "'realize' takes references such as Mount[/srv/data]");
      this.wanted.push({ target, demand: { cursor, scope } });
    }
  }

  /** Notes what an applied resource requires or collects. */
  follow(holder: Item): void {
    for (const relationship of RELATIONSHIPS) {
      if (holder.parameters[relationship] === undefined) continue;
      const values = listOf(holder.parameters[relationship]);
      for (const [index, value] of values.entries()) {
        if (isMapping(value)) {
          const whole = holder.cursorOf(relationship);
          const own = whole.items().length === values.length ? whole.items()[index] : undefined;
          const collector = this.collectorAt(value, own ?? whole, holder.scope);
          append(this.watches, holder, { collector, holder, relationship, search: this.searchFor(collector) });
        } else if (relationship === 'require' || relationship === 'subscribe') {
          const target = parseReference(String(value));
          if (target) this.wanted.push({ target });
        }
      }
    }
  }

  /** Realizing a define declares more resources, so this repeats until a round declares none. */
  settle(): void {
    for (let declared = -1; declared !== this.registry.items.length || this.canAdvance(); ) {
      declared = this.registry.items.length;
      const unmet: Wanted[] = [];
      // The list grows while it is walked.
      for (const wanted of this.wanted) {
        const item = this.registry.find(wanted.target);
        if (item) this.apply(item);
        else unmet.push(wanted);
      }
      this.wanted = unmet;
      for (const watches of this.watches.values())
        for (const watch of watches) this.diagnostics.guard(() => this.advance(watch));
    }
    for (const { target, demand } of this.wanted) {
      if (!demand) continue;
      const known = this.registry.all(target.type).map(formatReference);
      const hint = didYouMean(
        formatReference(target),
        known.length > 0 ? known : this.registry.items.map(formatReference),
      );
      this.diagnostics.guard(() => {
        throw demand.scope.failure(
          demand.cursor,
          `cannot realize ${formatReference(target)}: it is not declared`,
          hint,
        );
      });
    }
  }

  /**
   * Rewrites an item's relationships as plain references to applied resources. Lists that other items may have too are
   * returned instead, for the caller to put in once it has searched the parameters for secrets.
   */
  resolveRelationships(item: Item): Mapping | undefined {
    let shared: Mapping | undefined;
    for (const relationship of RELATIONSHIPS) {
      if (item.parameters[relationship] === undefined) continue;
      const written = listOf(item.parameters[relationship]).filter((value) => !isMapping(value) && value !== null);
      const searches = (this.watches.get(item) ?? []).flatMap((watch) =>
        watch.relationship === relationship ? watch.search : [],
      );
      const references = written.flatMap((value) => this.resolve(item, relationship, value));
      const list = (): unknown[] => {
        const collected = searches.flatMap(({ matches }) => [...matches].filter((match) => match !== item));
        return unique([...references, ...collected.map(formatReference)]);
      };
      const isShared =
        searches.length > 0 &&
        !searches.some(({ matches }) => matches.has(item)) &&
        references.every((each) => typeof each === 'string' && parseReference(each));
      item.parameters[relationship] = isShared ? [] : list();
      if (!isShared) continue;
      const key = JSON.stringify([references, searches.map(({ id }) => id)]);
      shared = { ...shared, [relationship]: getOrCompute(this.lists, key, () => Object.freeze(list())) };
    }
    return shared;
  }

  private searchFor({ set, query }: Collector): Search {
    const start = (): Search => ({ id: this.searchCount++, matches: new Set(), seen: 0 });
    if (!set) return getOrCompute(this.searches, query, start);
    // What it sets may change what later collectors find.
    this.searches.clear();
    return start();
  }

  private resolve(item: Item, relationship: Relationship, value: unknown): unknown[] {
    const target = typeof value === 'string' ? parseReference(value) : undefined;
    const found = target && this.registry.find(target);
    if (!found) return [value];
    if (found.applied) return [formatReference(found)];
    if (relationship === 'notify') {
      this.diagnostics.add({
        severity: 'warning',
        resource: formatReference(item),
        message: `it notifies ${formatReference(found)}, which is virtual and not realized`,
        location: item.locate(relationship),
      });
    }
    return [];
  }

  private canAdvance(): boolean {
    return this.wanted.some(({ target }) => this.registry.find(target));
  }

  private advance(watch: Watch): void {
    const { collector, search } = watch;
    const all = this.registry.all(collector.type);
    // A match that is realized may declare more.
    while (search.seen < all.length) {
      const candidates = this.index.candidatesFor(collector, search.seen);
      search.seen = all.length;
      for (const item of candidates) this.offer(item, watch);
    }
  }

  private offer(item: Item, { collector, holder, search }: Watch): void {
    if ((item === holder && collector.set) || !collector.matches(item)) return;
    if (collector.set) {
      if (item.applied && !item.builtIn) {
        const message = `'set' comes too late for ${formatReference(item)}, which is already expanded`;
        throw holder.scope.failure(collector.cursor, message, "move it to the catalog's 'collect' list");
      }
      Object.assign(item.parameters, collector.set);
      if ('tag' in collector.set) this.index = new ItemIndex(this.registry);
      if (item.applied) this.follow(item);
    }
    search.matches.add(item);
    this.apply(item);
  }
}
