// Where Liquid would pass over a mistake, or judge otherwise than `when` does.
import type * as Library from 'liquidjs';
import { isTruthy } from '../where.ts';
import { areEqual } from './equality.ts';
import type { Values } from './values.ts';

const LOOP_OPTIONS = /^(\s*,?\s*(reversed|(limit|offset)\s*:\s*[^\s,|]+))*\s*$/;
let areValuesStrict = false;

function requireWellFormed({ initial, filters }: Library.Value, { TypeGuards }: typeof Library): void {
  const operators = initial.postfix.flatMap((token) => (TypeGuards.isOperatorToken(token) ? token.operator : []));
  // Liquid reads `a b` as `a`.
  if (initial.postfix.length - operators.length !== operators.filter((each) => each !== 'not').length + 1)
    throw new Error('this is not one value, or one comparison');
  // It groups them from the right, unlike any other language.
  if (operators.includes('and') && operators.includes('or'))
    throw new Error("'and' and 'or' together need parentheses");
  for (const { name, args } of filters) {
    const [first] = name === 'default' || name === 'version_at_least' ? args : [];
    const written = first && !Array.isArray(first) ? first.getText() : '';
    if (/^\d+\.\d*0$/.test(written))
      throw new Error(`'${name}' would read ${written} as ${Number(written)}; put it in quotes`);
  }
}

/** Liquid has no hook for each expression, and its option for `default` would let `if` and `assign` miss a name too. */
export function makeValuesStrict(library: typeof Library): void {
  if (areValuesStrict) return;
  areValuesStrict = true;
  const evaluate = library.Value.prototype.value;
  library.Value.prototype.value = function (context) {
    context.renderLimit.check(performance.now());
    requireWellFormed(this, library);
    return evaluate.call(this, context, this.filters[0]?.name === 'default');
  };
}

export function addStrictTags(liquid: Library.Liquid, library: typeof Library, values: Values): void {
  const { toValue, toValueSync } = library;
  const finishWith = (value: Library.Value, finish: (result: unknown) => unknown): void => {
    const evaluate = value.value.bind(value);
    value.value = (context) => finish(toValue(toValueSync(evaluate(context)))) as ReturnType<typeof evaluate>;
  };
  class If extends library.IfTag {
    constructor(...args: ConstructorParameters<typeof library.IfTag>) {
      super(...args);
      for (const { value } of this.branches) finishWith(value, isTruthy);
    }
  }
  class Unless extends library.UnlessTag {
    constructor(...args: ConstructorParameters<typeof library.UnlessTag>) {
      super(...args);
      for (const { value } of this.branches) finishWith(value, isTruthy);
    }
  }
  class Case extends library.CaseTag {
    constructor(...args: ConstructorParameters<typeof library.CaseTag>) {
      super(...args);
      // Liquid asks an object with these methods whether it equals each `when`.
      finishWith(this.value, (result) => {
        const equals = (other: unknown): boolean => areEqual(result, other);
        return { equals, gt: equals, geq: equals, lt: equals, leq: equals };
      });
    }

    override render(...args: Parameters<Library.CaseTag['render']>): ReturnType<Library.CaseTag['render']> {
      // Liquid would pass over a `when` with an unknown name.
      for (const token of this.branches.flatMap(({ values }) => values)) toValueSync(library.evalToken(token, args[0]));
      return super.render(...args);
    }
  }
  class For extends library.ForTag {
    constructor(...args: ConstructorParameters<typeof library.ForTag>) {
      super(...args);
      const { input, contentRange } = args[0];
      if (!LOOP_OPTIONS.test(input.slice(this.collection.end, contentRange[1])))
        throw new Error("'for' takes no filter or condition; give the list a name with 'assign' first");
    }

    /** Liquid loops once over a text, but not at all over a number or a boolean. */
    override render(...args: Parameters<Library.ForTag['render']>): ReturnType<Library.ForTag['render']> {
      const value = toValue(toValueSync(library.evalToken(this.collection, args[0])));
      values.refuseMissingSecret(value, 'for');
      const content = typeof value === 'number' || typeof value === 'boolean' ? [value] : value;
      const collection = Object.create(this.collection, { content: { value: content } });
      return super.render.apply(Object.create(this, { collection: { value: collection } }), args);
    }
  }
  for (const [name, tag] of Object.entries({ if: If, unless: Unless, case: Case, for: For }))
    liquid.registerTag(name, tag);
}
