import { isMapping, listOf, type Mapping } from '../../common/collections.ts';
import { didYouMean } from '../../common/suggest.ts';
import { canonicalType } from '../../common/type-names.ts';
import { checkWhere } from './conditions.ts';
import type { Cursor } from './cursor.ts';
import type { Item } from './item.ts';
import type { Scope } from './scope.ts';
import { fieldsOf, matchesWhere } from './where.ts';

/** A query for resources of one type: an entry of `collect`, or a relationship's target. */
export class Collector {
  readonly type: string;
  /** Parameters to give to each match. */
  readonly set: unknown;
  private readonly where: Mapping;

  /** `fieldsFor` gives the parameters of a type, and throws if there is no such type. */
  constructor(
    query: unknown,
    readonly cursor: Cursor,
    scope: Scope,
    fieldsFor: (type: string, cursor: Cursor, scope: Scope) => string[],
  ) {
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
    this.set = spec.set;
    const fields = ['title', 'name', ...fieldsFor(this.type, cursor, scope)];
    const unknown = fieldsOf(where).find((field) => !fields.includes(field));
    if (unknown !== undefined) {
      throw scope.failure(
        cursor,
        `${this.type} has no parameter '${unknown}' to collect by`,
        didYouMean(unknown, fields),
      );
    }
  }

  matches(item: Item): boolean {
    return matchesWhere(this.where, (field) => {
      if (field === 'tag') return collectableTags(item);
      if (field === 'name')
        return item.builtIn?.identify(item.title, item.parameters).name ?? item.parameters.name ?? item.title;
      return field === 'title' ? item.title : item.parameters[field];
    });
  }
}

function collectableTags(item: Item | undefined): unknown[] {
  return item ? [...listOf(item.parameters.tag), ...collectableTags(item.holders[0])] : [];
}
