// Evaluates what is more than a name inside `${{ }}`, and renders the templates that it asks for.
import { dirname } from 'node:path';
import type * as Library from 'liquidjs';
import { elapsed } from '../../../common/clock.ts';
import { getOrCompute } from '../../../common/collections.ts';
import { Failure } from '../../../common/problem.ts';
import { withTimeLimit } from '../../../common/time-limit.ts';
import { isSensitive, markSensitive } from '../../rich-data.ts';
import { type Cursor, LimitExceeded } from '../cursor.ts';
import { NAME } from '../placeholders.ts';
import type { Scope } from '../scope.ts';
import { createLiquid, pathFrom, RENDER_SECONDS } from './dialect.ts';
import { failureFrom } from './errors.ts';
import type { FilterCall } from './filters.ts';
import { readTemplate } from './template-files.ts';
import { LiquidValues } from './values.ts';
import { checkExpressions, parseExpression } from './well-formed.ts';

/** The time for all expressions together. Each also has FREE_MS, so that a large catalog is not refused for its size. */
const ALL_SECONDS = 30;
const FREE_MS = 1;

export class Templates {
  private readonly library: typeof Library = require('liquidjs');
  private readonly values = new LiquidValues();
  private readonly engines = new Map<string, Library.Liquid>();
  private readonly liquid = this.engineIn('.');
  private readonly expressions = new Map<string, Library.Value>();
  private readonly files = new Map<string, { text: string; templates: Library.Template[] }>();
  private readonly namesByText = new Map<string, string>();
  /** The catalog's file that holds the expression being evaluated. */
  private naming = '';
  private spareMs = ALL_SECONDS * 1000;

  /** `directories` are those in and beneath which templates may lie. */
  constructor(private readonly directories: () => string[]) {}

  evaluate(expression: string, cursor: Cursor, scope: Scope): unknown {
    const { library, liquid, values } = this;
    // A variable that it reads may have an expression of its own.
    const outer = { naming: this.naming, sawSecret: values.sawSecret, sawMissingSecret: values.sawMissingSecret };
    [this.naming, values.sawSecret, values.sawMissingSecret] = [cursor.document.source.file, false, false];
    const started = elapsed();
    if (this.spareMs < 0) {
      const message = `the catalog's templates together take longer than the limit of ${ALL_SECONDS} s`;
      throw new LimitExceeded(message, { location: scope.locate(cursor) });
    }
    try {
      const parsed = getOrCompute(this.expressions, expression, () => this.parse(expression));
      const context = new library.Context({}, liquid.options, { sync: true, globals: this.namesOf(scope) }, { liquid });
      const result = values.fromLiquid(library.toValueSync(parsed.value(context)));
      // `| default: nil` is how a catalog says that a secret is optional.
      if (result === null && parsed.filters.some(({ name }) => name === 'default')) return null;
      return values.sawSecret && !isSensitive(result) ? markSensitive(result) : result;
    } catch (error) {
      const diagnose = (name: string, isInTemplate: boolean): Failure | undefined =>
        diagnosis(name, cursor, scope, isInTemplate);
      const filters = Object.keys(liquid.filters);
      throw failureFrom(error, {
        location: scope.locate(cursor),
        sawSecret: values.sawSecret,
        sawMissingSecret: values.sawMissingSecret,
        filters,
        diagnose,
        expression,
        files: this.namesByText,
      });
    } finally {
      [this.naming, values.sawSecret, values.sawMissingSecret] = [
        outer.naming,
        outer.sawSecret,
        outer.sawMissingSecret,
      ];
      if (outer.naming === '') this.spareMs += FREE_MS - (elapsed() - started);
    }
  }

  private parse(expression: string): Library.Value {
    if (/["']/.test(expression.replace(/"(\\.|[^"\\])*"|'(\\.|[^'\\])*'/gs, '')))
      throw new Error('a quote is not closed');
    return parseExpression(expression, this.liquid, this.library);
  }

  private namesOf(scope: Scope): object {
    const get = (_: object, name: string | symbol): unknown =>
      typeof name === 'string' ? this.values.toLiquid(scope.find(name)) : undefined;
    const has = (_: object, name: string | symbol): boolean =>
      typeof name === 'string' && scope.find(name) !== undefined;
    const getOwnPropertyDescriptor = (target: object, name: string | symbol): PropertyDescriptor | undefined =>
      has(target, name) ? { configurable: true, enumerable: true } : undefined;
    return new Proxy({}, { get, has, getOwnPropertyDescriptor });
  }

  private engineIn(directory: string): Library.Liquid {
    return getOrCompute(this.engines, directory, () => {
      const liquid = createLiquid(this.library, this.values, directory, {
        // Liquid parses an included file itself, once `load` has found it sound and quick to parse.
        read: (file) => this.load(file).text,
        engineIn: (other) => this.engineIn(other),
      });
      const render = this.render.bind(this);
      liquid.registerFilter('render', function (this: FilterCall, name: unknown, ...args: unknown[]) {
        return render(this, name, args);
      });
      liquid.registerFilter('is_secret', () => this.values.sawSecret);
      return liquid;
    });
  }

  private load(file: string): { text: string; templates: Library.Template[] } {
    return getOrCompute(this.files, file, () => {
      const text = readTemplate(file, this.directories());
      this.namesByText.set(text, file);
      // Liquid's parser takes the square of the number of tags, and never looks at the clock.
      const tooSlow = (): Error =>
        new Error(`the template ${file} takes longer to read than the limit of ${RENDER_SECONDS} s`);
      const templates = withTimeLimit(RENDER_SECONDS, () => this.liquid.parse(text, file), tooSlow);
      checkExpressions(templates, this.library);
      return { text, templates };
    });
  }

  private render({ context, token }: FilterCall, name: unknown, args: unknown[]): unknown {
    if (typeof name !== 'string' || name === '') throw new Error("'render' needs the name of a file");
    if (!args.every((each): each is [string, unknown] => Array.isArray(each) && each.length === 2))
      throw new Error("'render' takes only named values, as in `render: port: 80`");
    const inner = context.spawn(Object.fromEntries(args));
    const { templates } = this.load(pathFrom(dirname(token.file ?? this.naming), name));
    return this.liquid.renderer.renderTemplates(templates, inner);
  }
}

/** The catalog's own words for a name that it lacks. A template's own names, such as a loop's, are not for it to judge. */
function diagnosis(name: string, cursor: Cursor, scope: Scope, isInTemplate: boolean): Failure | undefined {
  const [variable = '', ...fields] = name.split('.');
  if (!NAME.test(name) || (isInTemplate && fields.length > 0 && scope.find(variable) === undefined)) return undefined;
  try {
    scope.lookUp(name, cursor);
  } catch (failure) {
    if (failure instanceof Failure) return failure;
  }
  return undefined;
}
