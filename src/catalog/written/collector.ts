import { isMapping, listOf, type Mapping, unique } from '../../common/collections.ts';
import type { Problem } from '../../common/problem.ts';
import { didYouMean } from '../../common/suggest.ts';
import { canonicalType } from '../../common/type-names.ts';
import { mistakesIn, testsOf } from './collector-tests.ts';
import { checkWhere } from './conditions.ts';
import type { Cursor } from './cursor.ts';
import type { Item } from './item.ts';
import type { Scope } from './scope.ts';
import { comparable, matchesWhere, revealed } from './where.ts';

/** A query for resources of one type: an entry of `collect`, or a relationship's target. */
export class Collector {
  readonly type: string;
  /** Parameters to give to each match. */
  readonly set: Mapping | undefined;
  readonly cursor: Cursor;
  private readonly where: Mapping;
  hasMatched = false;

  /** `describe` throws if there is no such type. */
  constructor(
    query: unknown,
    written: Cursor,
    private readonly scope: Scope,
    describe: (type: string) => { parameters: string[]; isDefine: boolean },
  ) {
    const cursor = written.at('collect').isSet ? written.at('collect') : written;
    this.cursor = cursor;
    const spec = isMapping(query) && isMapping(query.collect) ? query.collect : query;
    const where = isMapping(spec) ? (spec.where ?? {}) : undefined;
    if (!isMapping(spec) || typeof spec.type !== 'string' || !isMapping(where)) {
      throw scope.failure(cursor, "a collector needs a 'type', and its 'where' must be a mapping");
    }
    const keys = ['type', 'where', 'set'];
    const stray = Object.keys(spec).find((key) => !keys.includes(key));
    if (stray !== undefined) {
      throw scope.failure(
        cursor,
        `a collector has no key '${stray}'`,
        didYouMean(stray, keys) ?? 'write one resource as Type[title]',
      );
    }
    checkWhere(cursor.at('where'), scope);
    this.type = canonicalType(spec.type);
    this.where = where;
    const set = spec.set ?? undefined;
    if (set !== undefined && !isMapping(set))
      throw scope.failure(cursor, "a collector's 'set' must be a mapping of parameters to values");
    this.set = set;
    const { parameters, isDefine } = describe(this.type);
    this.requireKnown(Object.keys(set ?? {}), parameters, 'set');
    const tests = testsOf(where);
    this.requireKnown(
      tests.map(([field]) => field),
      ['title', 'name', ...parameters],
      'collect by',
    );
    for (const [field, test] of tests) this.requireSound(test, isDefine && field !== 'title' && field !== 'tag');
  }

  /** Equal for two that match the same. */
  get query(): string {
    return JSON.stringify([this.type, this.where], (_, value) => (typeof value === 'bigint' ? String(value) : value));
  }

  /** A field, and a value that every match has there. */
  get requirement(): [field: string, value: unknown] | undefined {
    // A comparison may turn out to be a mistake, which only `matches` tells.
    if (testsOf(this.where).some(([, test]) => listOf(test).some(isMapping))) return undefined;
    const found = Object.entries(this.where).find(
      ([field, test]) => field !== 'not' && field !== 'any' && typeof test !== 'object',
    );
    return found && [found[0], comparable(found[1])];
  }

  matches(item: Item): boolean {
    // Only an instance tells whether a define's parameter has members.
    for (const [field, test] of item.builtIn ? [] : testsOf(this.where)) {
      const value = revealed(fieldOf(item, field)) ?? null;
      if (value !== null && !listOf(value).some(isMapping)) this.requireSound(test, false);
    }
    const isMatch = matchesWhere(this.where, (field) => fieldOf(item, field));
    this.hasMatched ||= isMatch;
    return isMatch;
  }

  /** A warning for each tag that it asks for and that is not `known`. */
  unknownTags(known: readonly string[]): Problem[] {
    const asked = testsOf(this.where).flatMap(([field, test]) => (field === 'tag' ? listOf(test) : []));
    return asked
      .filter((tag) => typeof tag === 'string' && !known.includes(tag))
      .map((tag) => ({
        severity: 'warning',
        message: `a collector matches nothing, and no resource has the tag '${tag}'`,
        hint: didYouMean(String(tag), known),
        location: this.cursor.locate(),
      }));
  }

  private requireKnown(names: string[], known: string[], use: string): void {
    const unknown = names.find((name) => !known.includes(name));
    if (unknown === undefined) return;
    throw this.scope.failure(
      this.cursor,
      `${this.type} has no parameter '${unknown}' to ${use}`,
      didYouMean(unknown, known),
    );
  }

  private requireSound(test: unknown, mayHaveMembers: boolean): void {
    const [mistake] = mistakesIn(test, mayHaveMembers);
    if (mistake) throw this.scope.failure(this.cursor, mistake.message, mistake.hint);
  }
}

/** A collector may match nothing, but a misspelt tag would then leave a purge to take what it was to collect. */
export function unknownTagsOf(idle: readonly Collector[], items: readonly Item[]): Problem[] {
  if (idle.length === 0) return [];
  const known = unique(items.flatMap(({ parameters }) => listOf(parameters.tag).map(String)));
  return idle.flatMap((collector) => collector.unknownTags(known));
}

export function fieldOf(item: Item, field: string): unknown {
  if (field === 'tag') return collectableTags(item);
  if (field === 'name')
    return item.builtIn?.identify(item.title, item.parameters).name ?? item.parameters.name ?? item.title;
  return field === 'title' ? item.title : item.parameters[field];
}

function collectableTags(item: Item | undefined): unknown[] {
  return item ? [...listOf(item.parameters.tag), ...collectableTags(item.holders[0])] : [];
}
