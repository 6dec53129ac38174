import type { Mapping } from '../../common/collections.ts';
import { Failure, type Location, REDACTED } from '../../common/problem.ts';
import { didYouMean } from '../../common/suggest.ts';
import { isSensitive, markSensitive } from '../rich-data.ts';
import type { Cursor } from './cursor.ts';
import { Literal, mapLeaves, scalarAt, withoutLiterals } from './literals.ts';
import { holdsMissingSecret, isBlank, SUPPLY_IT } from './missing-secrets.ts';
import { aloneIn, hasPlaceholder, NAME, PLACEHOLDER } from './placeholders.ts';

/** What may be a field's name, or may be Liquid's: a bracket, an operator, or one of its own properties. */
const MAY_BE_LIQUID = /[[<>=]|\.(size|first|last)(\.|$)/;

/** Where a loop has got to, in the words of Liquid's own loops. */
export interface Position {
  index0: number;
  length: number;
}

/** What a scope needs of the catalog as a whole. */
interface Surroundings {
  readonly templates: { evaluate(expression: string, cursor: Cursor, scope: Scope): unknown };
  get(name: string): unknown;
  names(): string[];
  hintAboutData(): string | undefined;
  charge(value: unknown, where: () => Location): void;
}

/** The names visible at one point of the expansion, and how that point was reached. */
export class Scope {
  constructor(
    private readonly globals: Surroundings,
    private readonly names?: Mapping,
    /** Where other names are looked up. A define's body does not see its caller's. */
    private readonly outer?: Scope,
    private readonly origin?: () => string[],
    private readonly position?: Position,
  ) {}

  withLoopValue(name: string, value: unknown, label: unknown, position: Position): Scope {
    const describe = (): string => {
      const shown = withoutLiterals(label);
      const text = JSON.stringify(shown, (_, member: unknown) => (isSensitive(member) ? REDACTED : member));
      return `with ${name} = ${typeof shown === 'object' ? `${text.slice(0, 60)}` : shown}`;
    };
    return new Scope(this.globals, { [name]: value }, this, () => [describe(), ...this.trail()], position);
  }

  forBody(names: Mapping, describe: () => string): Scope {
    return new Scope(this.globals, names, undefined, () => [describe(), ...this.trail()]);
  }

  trail(): string[] {
    return this.origin?.() ?? [];
  }

  locate(cursor: Cursor): Location {
    return { ...cursor.locate(), trail: this.trail() };
  }

  failure(cursor: Cursor, message: string, hint?: string): Failure {
    return new Failure(message, { location: this.locate(cursor), hint });
  }

  /** The value at `cursor`, with every `${{ }}` in it replaced. */
  evaluate(cursor: Cursor): unknown {
    return mapLeaves(cursor, (leaf) =>
      hasPlaceholder(leaf.value) ? withoutLiterals(this.interpolate(leaf.value, leaf)) : leaf.value,
    );
  }

  /** As `evaluate`, for a value that a name will stand for, which keeps its literals. */
  evaluateForName(cursor: Cursor): unknown {
    return mapLeaves(cursor, (leaf) =>
      hasPlaceholder(leaf.value) ? this.interpolate(leaf.value, leaf) : scalarAt(leaf),
    );
  }

  lookUp(name: string, cursor: Cursor): unknown {
    if (!NAME.test(name)) throw this.failure(cursor, `'${name}' is not a variable's name`);
    return withoutLiterals(this.follow(name, cursor));
  }

  /** Undefined if nothing has that name. A variable that is called `forloop` hides the loop's. */
  find(name: string): unknown {
    const value = this.findDeclared(name);
    return value === undefined && name === 'forloop' ? this.forloop() : value;
  }

  /** Follows a dotted name. A field of a secret is a secret. */
  follow(expression: string, cursor: Cursor): unknown {
    const [name = '', ...fields] = expression.split('.');
    let value = this.find(name);
    if (value === undefined)
      throw this.failure(
        cursor,
        `there is no variable '${name}'`,
        didYouMean(name, this.visible()) ?? this.globals.hintAboutData(),
      );
    let secret = false;
    for (const [index, field] of fields.entries()) {
      if (isSensitive(value)) [secret, value] = [true, value.__pvalue];
      const holder: object = typeof value === 'object' && value !== null && !(value instanceof Literal) ? value : {};
      // A fact that is read only when used is not enumerable.
      const isThere = Object.hasOwn(holder, field) && !(Array.isArray(holder) && field === 'length');
      if (!isThere || (holder as Mapping)[field] === undefined) {
        const names = Array.isArray(holder) ? Object.keys(holder) : Object.getOwnPropertyNames(holder);
        const known = names.filter((each) => each !== field);
        const hint =
          didYouMean(field, known) ?? (known.length > 0 ? `it has: ${known.slice(0, 16).join(', ')}` : undefined);
        throw this.failure(cursor, `'${[name, ...fields.slice(0, index)].join('.')}' has no field '${field}'`, hint);
      }
      value = (holder as Mapping)[field];
    }
    return secret ? markSensitive(isBlank(value) ? null : value) : value;
  }

  private resultOf(expression: string, cursor: Cursor): unknown {
    if (NAME.test(expression)) {
      try {
        return this.follow(expression, cursor);
      } catch (error) {
        if (!MAY_BE_LIQUID.test(expression)) throw error;
      }
    }
    return this.globals.templates.evaluate(expression, cursor, this);
  }

  private interpolate(text: string, cursor: Cursor): unknown {
    const substitute = (expression: string): unknown => {
      const value = this.resultOf(expression.trim(), cursor);
      this.globals.charge(withoutLiterals(value), () => this.locate(cursor));
      return value;
    };
    const alone = aloneIn(text);
    if (alone !== undefined) return substitute(alone);
    let secret = false;
    const result = text.replace(PLACEHOLDER, (found, expression?: string) => {
      if (found === '$${{') return '${{';
      if (expression === undefined) throw this.failure(cursor, "a '${{' is not closed", 'for a literal ${{ write $${{');
      let value = withoutLiterals(substitute(expression));
      if (holdsMissingSecret(value))
        throw this.failure(cursor, `the secret '${expression.trim()}' was not supplied`, SUPPLY_IT);
      while (isSensitive(value)) [secret, value] = [true, value.__pvalue];
      if (typeof value !== 'object') return String(value);
      const kind = value === null ? 'empty' : Array.isArray(value) ? 'a list' : 'a mapping';
      throw this.failure(cursor, `'${expression.trim()}' is ${kind}, so it cannot be part of a text`);
    });
    return secret ? markSensitive(result) : result;
  }

  private forloop(): Mapping | undefined {
    if (!this.position) return undefined;
    const { index0, length } = this.position;
    const parentloop = this.outer?.forloop();
    const numbers = Object.entries({ index: index0 + 1, index0, length }).map(([key, each]) => [
      key,
      new Literal(String(each)),
    ]);
    return {
      ...Object.fromEntries(numbers),
      first: index0 === 0,
      last: index0 === length - 1,
      ...(parentloop && { parentloop }),
    };
  }

  private findDeclared(name: string): unknown {
    if (this.names && Object.hasOwn(this.names, name)) return this.names[name];
    return this.outer ? this.outer.findDeclared(name) : this.globals.get(name);
  }

  private visible(): string[] {
    return [...Object.keys(this.names ?? {}), ...(this.outer?.visible() ?? this.globals.names())];
  }
}
