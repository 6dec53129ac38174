// Liquid, set up to be strict, and to judge conditions as `when` does.
import type * as Library from 'liquidjs';
import { MIB } from '../../../common/bytes.ts';
import { compareOn, isOn } from '../comparisons.ts';
import { isTruthy } from '../where.ts';
import { addFilters, kindOf } from './filters.ts';

export const RENDER_SECONDS = 5;
/** In characters and items of lists. */
export const WORKING_SIZE = 16 * MIB;

type Operator = (left: unknown, right: unknown, context: Library.Context) => boolean;

function operatorsOf({ defaultOperators, toValue }: typeof Library): Library.Operators {
  const own = defaultOperators as Record<string, Operator>;
  // A fact or a quoted value is text, though it may spell a number.
  const asText = (value: unknown): unknown =>
    typeof value === 'number' ? String(value) : Array.isArray(value) ? value.map(asText) : value;
  const matching =
    (name: string): Operator =>
    (left, right, context) =>
      (own[name] as Operator)(asText(left), asText(right), context);
  const ordering =
    (holds: (order: number) => boolean): Operator =>
    (left, right) => {
      if (isOn('number', left) && isOn('number', right)) return holds(compareOn('number', left, right));
      throw new Error("only numbers can be compared; for versions there is the filter 'version_at_least'");
    };
  const truth = (value: unknown): boolean => isTruthy(toValue(value));
  return {
    '==': matching('=='),
    '!=': matching('!='),
    contains: (left: unknown, right: unknown, context: Library.Context) =>
      kindOf(left) === 'a mapping'
        ? Object.hasOwn(left as object, String(right))
        : matching('contains')(left, right, context),
    '<': ordering((order) => order < 0),
    '<=': ordering((order) => order <= 0),
    '>': ordering((order) => order > 0),
    '>=': ordering((order) => order >= 0),
    not: (value: unknown) => !truth(value),
    and: (left: unknown, right: unknown) => truth(left) && truth(right),
    or: (left: unknown, right: unknown) => truth(left) || truth(right),
  };
}

/** Liquid reads `a b` as `a`. */
export function requireWellFormed({ initial }: Library.Value, { TypeGuards }: typeof Library): void {
  const counts = initial.postfix.map((token) =>
    !TypeGuards.isOperatorToken(token) ? 1 : token.operator === 'not' ? 0 : -1,
  );
  if (counts.reduce<number>((sum, count) => sum + count, 0) !== 1)
    throw new Error('this is not one value, or one comparison');
}

/** The option that lets `default` follow an unknown name would also let these tags test one. */
function addStrictTags(liquid: Library.Liquid, library: typeof Library): void {
  const { toValue, toValueSync } = library;
  const makeStrict = (value: Library.Value, finish: (result: unknown) => unknown): void => {
    requireWellFormed(value, library);
    const evaluate = value.value.bind(value);
    value.value = (context) => finish(toValue(toValueSync(evaluate(context, false)))) as ReturnType<typeof evaluate>;
  };
  class If extends library.IfTag {
    constructor(...args: ConstructorParameters<typeof library.IfTag>) {
      super(...args);
      for (const { value } of this.branches) makeStrict(value, isTruthy);
    }
  }
  class Unless extends library.UnlessTag {
    constructor(...args: ConstructorParameters<typeof library.UnlessTag>) {
      super(...args);
      for (const { value } of this.branches) makeStrict(value, isTruthy);
    }
  }
  class Case extends library.CaseTag {
    constructor(...args: ConstructorParameters<typeof library.CaseTag>) {
      super(...args);
      // Liquid asks such an object whether it equals each `when`.
      const comparable = (result: unknown): unknown => {
        const equals = (other: unknown): boolean => String(toValue(other)) === String(result);
        return kindOf(result) ? result : { equals, gt: equals, geq: equals, lt: equals, leq: equals };
      };
      makeStrict(this.value, comparable);
    }
  }
  for (const [name, tag] of Object.entries({ if: If, unless: Unless, case: Case })) liquid.registerTag(name, tag);
}

/** Liquid would print nothing, or the items run together. */
function printable(value: unknown): string {
  const kind = kindOf(value);
  if (kind) throw new Error(`this is ${kind}, so it cannot be part of a text`);
  return String(value);
}

/** `parseFile` is its only way to a file. `from` is the template that names one. */
export function createLiquid(
  library: typeof Library,
  parseFile: (name: string, from?: string) => Library.Template[],
): Library.Liquid {
  const liquid = new library.Liquid({
    templates: {},
    strictVariables: true,
    strictFilters: true,
    lenientIf: true,
    ownPropertyOnly: true,
    operators: operatorsOf(library),
    outputEscape: (value) => printable(library.toValue(value)),
    parseLimit: WORKING_SIZE,
    memoryLimit: WORKING_SIZE,
    renderLimit: RENDER_SECONDS * 1000,
  });
  const load = (name: string, _sync?: boolean, from?: string): unknown => parseFile(name, from);
  Object.assign(liquid, { _parsePartialFile: load, _parseLayoutFile: load });
  addFilters(liquid);
  addStrictTags(liquid, library);
  return liquid;
}
