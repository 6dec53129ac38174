// Subclasses of Liquid's tags, where those would pass over an unknown name or judge otherwise than `when` does.
import { dirname } from 'node:path';
import type * as Library from 'liquidjs';
import { isTruthy } from '../where.ts';
import { areEqual } from './equality.ts';
import type { LiquidValues } from './values.ts';

const LOOP_OPTIONS = /^(\s*,?\s*(reversed|(limit|offset)\s*:\s*[^\s,|]+))*\s*$/;
/** The name under which a loop finds a single number or boolean, as a list of one. */
const SINGLE = '__single';

type Tags = Record<string, Library.Liquid['tags'][string]>;
type Parsing = ConstructorParameters<typeof Library.ForTag>;
type Rendering = Generator<unknown, void, unknown>;

export function strictTags(library: typeof Library, values: LiquidValues): Tags {
  const { toValue, toValueSync, evalToken } = library;
  // Liquid's own tags would allow an unknown name here, because of the option that lets `default` take one.
  const evaluate = (value: Library.Value, context: Library.Context): unknown =>
    toValueSync(value.value(context, false));
  const holds = (value: Library.Value, context: Library.Context): boolean =>
    isTruthy(toValue(evaluate(value, context)));

  class If extends library.IfTag {
    override *render(context: Library.Context, emitter: Library.Emitter): Rendering {
      const branch = this.branches.find(({ value }) => holds(value, context));
      yield this.liquid.renderer.renderTemplates(branch?.templates ?? this.elseTemplates ?? [], context, emitter);
    }
  }
  class Unless extends library.UnlessTag {
    override *render(context: Library.Context, emitter: Library.Emitter): Rendering {
      // The branches after the first are those of `elsif`.
      const branch = this.branches.find(({ value }, index) => holds(value, context) === index > 0);
      yield this.liquid.renderer.renderTemplates(branch?.templates ?? this.elseTemplates, context, emitter);
    }
  }
  class Case extends library.CaseTag {
    override *render(context: Library.Context, emitter: Library.Emitter): Rendering {
      const subject = toValue(evaluate(this.value, context));
      const chosen = this.branches.filter((branch) =>
        branch.values.map((token) => toValueSync(evalToken(token, context))).some((each) => areEqual(subject, each)),
      );
      const templates = chosen.length > 0 ? chosen.flatMap((branch) => branch.templates) : this.elseTemplates;
      yield this.liquid.renderer.renderTemplates(templates, context, emitter);
    }
  }
  class Assign extends library.AssignTag {
    override *render(context: Library.Context): Rendering {
      const [[name], [value]] = [[...this.localScope()], [...this.arguments()]];
      if (name && value instanceof library.Value) Reflect.set(context.bottom(), name.content, evaluate(value, context));
    }
  }
  class For extends library.ForTag {
    private readonly written = this.collection;

    constructor(...args: Parsing) {
      super(...args);
      const { input, contentRange } = args[0];
      if (!LOOP_OPTIONS.test(input.slice(this.collection.end, contentRange[1])))
        throw new Error("'for' takes no filter or condition; give the list a name with 'assign' first");
    }

    /** Liquid loops once over a text, but not at all over a number or a boolean. */
    override *render(context: Library.Context, emitter: Library.Emitter): ReturnType<Library.ForTag['render']> {
      const { written } = this;
      const value = library.TypeGuards.isRangeToken(written) ? [] : toValue(toValueSync(evalToken(written, context)));
      values.refuseMissingSecret(value, 'for');
      const isSingle = typeof value === 'number' || typeof value === 'boolean';
      if (isSingle) Reflect.set(context.bottom(), SINGLE, [value]);
      this.collection = isSingle ? new library.Tokenizer(SINGLE).readValueOrThrow() : written;
      return yield* super.render(context, emitter);
    }
  }
  return { if: If, unless: Unless, case: Case, assign: Assign, for: For };
}

/** Liquid looks for a file in the root of the tag's engine, so each of these tags gets the engine of its own folder. */
export function fileTags(library: typeof Library, engineIn: (directory: string) => Library.Liquid): Tags {
  const beside = (...[token, remaining, , parser]: Parsing): Parsing => [
    token,
    remaining,
    engineIn(dirname(token.file ?? '')),
    parser,
  ];
  class Include extends library.IncludeTag {
    constructor(...args: Parsing) {
      super(...beside(...args));
    }
  }
  class Render extends library.RenderTag {
    constructor(...args: Parsing) {
      super(...beside(...args));
    }
  }
  class Layout extends library.LayoutTag {
    constructor(...args: Parsing) {
      super(...beside(...args));
    }
  }
  return { include: Include, render: Render, layout: Layout };
}
