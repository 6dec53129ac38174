// Liquid's filters that choose among a list's items, with the same truth and equality as `when`.
import type * as Library from 'liquidjs';
import { isMapping } from '../../../common/collections.ts';
import { Failure } from '../../../common/problem.ts';
import { isOn } from '../comparisons.ts';
import { isTruthy } from '../where.ts';
import { equalTo } from './equality.ts';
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

function memberOf(holder: unknown, key: string): unknown {
  return (isMapping(holder) || Array.isArray(holder)) && Object.hasOwn(holder, key)
    ? Reflect.get(holder, key)
    : undefined;
}

function readerOf(path: unknown): (item: unknown) => unknown {
  const keys = String(path).split('.');
  return (item) => keys.reduce(memberOf, item);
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
    liquid.registerFilter(name, (list: unknown, field: unknown, ...wanted: unknown[]) => {
      const [read, holds] = [readerOf(field), wanted.length > 0 ? equalTo(wanted[0]) : isTruthy];
      return choose(itemsOf(list, name), (item) => holds(read(item)));
    });
    liquid.registerFilter(`${name}_exp`, function (this: FilterCall, list: unknown, item: unknown, text: unknown) {
      return choose(itemsOf(list, `${name}_exp`), testByExpression(this, item, text, library));
    });
  }
  checkFirst(liquid, 'group_by_exp', (_list, _item, text) => parseExpression(String(text), liquid, library));
  for (const name of ['map', 'sort', 'sort_natural', 'group_by', 'sum']) {
    checkFirst(liquid, name, (list, field) => {
      const values = itemsOf(list, name).map(field === undefined ? (item) => item : readerOf(field));
      if (values.length > 0 && values.every((each) => each === undefined))
        throw new Error(`'${name}' finds that field in no item`);
      if (name === 'sum' && !values.every((each) => each === undefined || isOn('number', each)))
        throw new Error("'sum' needs numbers");
    });
  }
}
