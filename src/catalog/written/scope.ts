import { MIB } from '../../common/bytes.ts';
import { isMapping, type Mapping } from '../../common/collections.ts';
import { Failure, type Location, REDACTED } from '../../common/problem.ts';
import { didYouMean } from '../../common/suggest.ts';
import { LIMITS } from '../declaration.ts';
import { isSensitive, markSensitive } from '../rich-data.ts';
import { sizeOf } from '../size.ts';
import { type Cursor, LimitExceeded } from './cursor.ts';

const PLACEHOLDER = /\$\$\{\{|\$\{\{(.*?)\}\}|\$\{\{/gs;
const ALONE = /^\$\{\{([^{}]*)\}\}$/;
const NAME = /^[A-Za-z_][\w-]*(\.[^\s.|()]+)*$/;

/** A value that overrides a sensitive one is sensitive too. */
function asSecretAs(declared: unknown, override: unknown): unknown {
  if (isSensitive(override) || typeof declared !== 'object' || declared === null) return override;
  if (!isSensitive(declared) && isMapping(declared) && isMapping(override))
    return Object.fromEntries(Object.entries(override).map(([key, value]) => [key, asSecretAs(declared[key], value)]));
  return [declared].flat().some(isSensitive) ? markSensitive(override) : override;
}

/** The catalog's variables. Each is worked out when first used, so they may use one another in any order. */
export class Globals {
  /** Whether anything from outside the catalog's own text was used. */
  usedOutside = false;
  readonly lookedUp = new Set<string>();
  readonly scope: Scope = new Scope(this);
  private readonly values = new Map<string, unknown>();
  private readonly underWay: string[] = [];
  private spent = 0;

  constructor(
    private readonly declared: () => Map<string, Cursor>,
    private readonly overrides: Map<string, unknown>,
    private readonly facts: () => Mapping,
  ) {}

  names(): string[] {
    return [...this.declared().keys(), ...this.overrides.keys(), 'facts'];
  }

  /** Undefined if there is no such variable. */
  get(name: string): unknown {
    if (this.values.has(name)) return this.values.get(name);
    this.lookedUp.add(name);
    const cursor = this.declared().get(name);
    let value: unknown;
    if (this.overrides.has(name) || (!cursor && name === 'facts')) {
      this.usedOutside = true;
      value = this.overrides.has(name) ? asSecretAs(cursor?.value, this.overrides.get(name)) : this.facts();
    } else if (cursor) {
      value = this.evaluate(name, cursor);
    }
    if (value !== undefined) this.values.set(name, value);
    return value;
  }

  /** Call when more files have been read, since they may override what was worked out. */
  reconsider(): void {
    this.values.clear();
  }

  /** Counts what lookups add to the catalog against its limits. */
  charge(value: unknown, where: () => Location): void {
    const { bytes, depth } = sizeOf(value);
    this.spent += bytes;
    if (this.spent <= LIMITS.bytes && depth <= LIMITS.nesting) return;
    const limit = depth > LIMITS.nesting ? `nesting limit of ${LIMITS.nesting}` : `limit of ${LIMITS.bytes / MIB} MiB`;
    throw new LimitExceeded(`variables expand past the ${limit}`, { location: where() });
  }

  private evaluate(name: string, cursor: Cursor): unknown {
    if (this.underWay.includes(name)) {
      throw cursor.failure(`the variable '${name}' depends on itself: ${[...this.underWay, name].join(' -> ')}`);
    }
    if (this.underWay.length >= LIMITS.nesting) {
      throw cursor.failure(`variables refer to one another deeper than the limit of ${LIMITS.nesting}`);
    }
    this.underWay.push(name);
    try {
      return this.scope.evaluate(cursor);
    } finally {
      this.underWay.pop();
    }
  }
}

/** The names visible at one point of the expansion, and how that point was reached. */
export class Scope {
  constructor(
    private readonly globals: Globals,
    private readonly names?: Mapping,
    /** Where other names are looked up. A define's body does not see its caller's. */
    private readonly outer?: Scope,
    private readonly origin?: () => string[],
  ) {}

  withLoopValue(name: string, value: unknown, shown: unknown): Scope {
    const describe = (): string => {
      const text = JSON.stringify(shown, (_, member: unknown) => (isSensitive(member) ? REDACTED : member));
      return `with ${name} = ${typeof shown === 'object' ? `${text.slice(0, 60)}` : shown}`;
    };
    return new Scope(this.globals, { [name]: value }, this, () => [describe(), ...this.trail()]);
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
    const { value } = cursor;
    if (typeof value === 'string') return value.includes('${{') ? this.interpolate(value, cursor) : value;
    if (Array.isArray(value)) return cursor.items().map((item) => this.evaluate(item));
    if (!isMapping(value)) return value;
    return Object.fromEntries(Object.keys(value).map((key) => [key, this.evaluate(cursor.at(key))]));
  }

  /** Follows a dotted name. A field of a secret is a secret. */
  lookUp(expression: string, cursor: Cursor): unknown {
    if (!NAME.test(expression)) {
      const hint = 'there is no expression language; for a literal ${{ write $${{';
      throw this.failure(cursor, `'${expression}' is not a variable's name`, hint);
    }
    const [name = '', ...fields] = expression.split('.');
    let value = this.find(name);
    if (value === undefined)
      throw this.failure(cursor, `there is no variable '${name}'`, didYouMean(name, this.visible()));
    let secret = false;
    for (const [index, field] of fields.entries()) {
      if (isSensitive(value)) [secret, value] = [true, value.__pvalue];
      const holder: object = typeof value === 'object' && value !== null ? value : {};
      if (!Object.prototype.propertyIsEnumerable.call(holder, field)) {
        const known = Object.keys(holder);
        const hint =
          didYouMean(field, known) ?? (known.length > 0 ? `it has: ${known.slice(0, 12).join(', ')}` : undefined);
        throw this.failure(cursor, `'${[name, ...fields.slice(0, index)].join('.')}' has no field '${field}'`, hint);
      }
      value = (holder as Mapping)[field];
    }
    return secret ? markSensitive(value) : value;
  }

  private interpolate(text: string, cursor: Cursor): unknown {
    const substitute = (expression: string): unknown => {
      const value = this.lookUp(expression.trim(), cursor);
      this.globals.charge(value, () => this.locate(cursor));
      return value;
    };
    const alone = ALONE.exec(text)?.[1];
    if (alone !== undefined) return substitute(alone);
    let secret = false;
    const result = text.replace(PLACEHOLDER, (found, expression?: string) => {
      if (found === '$${{') return '${{';
      if (expression === undefined) throw this.failure(cursor, "a '${{' is not closed", 'for a literal ${{ write $${{');
      let value = substitute(expression);
      while (isSensitive(value)) [secret, value] = [true, value.__pvalue];
      if (typeof value !== 'object') return String(value);
      const kind = value === null ? 'empty' : Array.isArray(value) ? 'a list' : 'a mapping';
      throw this.failure(cursor, `'${expression.trim()}' is ${kind}, so it cannot be part of a text`);
    });
    return secret ? markSensitive(result) : result;
  }

  private find(name: string): unknown {
    if (this.names && Object.hasOwn(this.names, name)) return this.names[name];
    return this.outer ? this.outer.find(name) : this.globals.get(name);
  }

  private visible(): string[] {
    return [...Object.keys(this.names ?? {}), ...(this.outer?.visible() ?? this.globals.names())];
  }
}
