// Liquid's filters that choose among a list's items, with the same truth and equality as `when`.
import type * as Library from 'liquidjs';
import { isMapping } from '../../../common/collections.ts';
import { Failure } from '../../../common/problem.ts';
import { isOn } from '../comparisons.ts';
import { isTruthy } from '../where.ts';
import { areEqual } from './equality.ts';
import { checkFirst, type FilterCall } from './filters.ts';
import { parseExpression } from './well-formed.ts';

type Test = (item: unknown) => boolean;

const CHOOSERS: Record<string, (items: unknown[], test: Test) => unknown> = {
  where: (items, test) => items.filter(test),
  reject: (items, test) => items.filter((item) => !test(item)),
  find: (items, test) => items.find(test),
  find_index: (items, test) => [items.findIndex(test)].find((index) => index >= 0),
  has: (items, test) => items.some(test),
};

function itemsOf(list: unknown, filter: string): unknown[] {
  if (!Array.isArray(list)) throw new Error(`'${filter}' needs a list`);
  return list;
}

function fieldOf(item: unknown, path: unknown): unknown {
  const member = (holder: unknown, key: string): unknown =>
    (isMapping(holder) || Array.isArray(holder)) && Object.hasOwn(holder, key) ? Reflect.get(holder, key) : undefined;
  return String(path).split('.').reduce(member, item);
}

function testByExpression(
  { context, liquid }: FilterCall,
  name: unknown,
  text: unknown,
  library: typeof Library,
): Test {
  let parsed: Library.Value | undefined;
  return (item) => {
    context.renderLimit.check(performance.now());
    context.push({ [String(name)]: item });
    try {
      parsed ??= parseExpression(String(text), liquid, library);
      return isTruthy(library.toValueSync(parsed.value(context)));
    } catch (error) {
      // The error's place is in the filter's argument, and would hide the template's.
      if (!library.LiquidError.is(error)) throw error;
      throw error.originalError instanceof Failure ? error.originalError : new Error(error.message);
    } finally {
      context.pop();
    }
  };
}

export function addListFilters(liquid: Library.Liquid, library: typeof Library): void {
  for (const [name, choose] of Object.entries(CHOOSERS)) {
    liquid.registerFilter(name, (list: unknown, field: unknown, ...wanted: unknown[]) =>
      choose(itemsOf(list, name), (item) =>
        wanted.length > 0 ? areEqual(fieldOf(item, field), wanted[0]) : isTruthy(fieldOf(item, field)),
      ),
    );
    liquid.registerFilter(`${name}_exp`, function (this: FilterCall, list: unknown, item: unknown, text: unknown) {
      return choose(itemsOf(list, `${name}_exp`), testByExpression(this, item, text, library));
    });
  }
  checkFirst(liquid, 'group_by_exp', (_list, _item, text) => parseExpression(String(text), liquid, library));
  for (const name of ['map', 'sort', 'sort_natural', 'group_by', 'sum']) {
    checkFirst(liquid, name, (list, field) => {
      const values = itemsOf(list, name).map((item) => (field === undefined ? item : fieldOf(item, field)));
      if (values.length > 0 && values.every((each) => each === undefined))
        throw new Error(`'${name}' finds that field in no item`);
      if (name === 'sum' && !values.every((each) => each === undefined || isOn('number', each)))
        throw new Error("'sum' needs numbers");
    });
  }
}
