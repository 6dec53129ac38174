import { dirname, resolve } from 'node:path';
import { isMapping, type Mapping } from '../../common/collections.ts';
import type { Location, Place } from '../../common/problem.ts';
import { NO_SECRETS, type Reference } from '../declaration.ts';
import { isSensitive, markSensitive } from '../rich-data.ts';
import type { Cursor } from './cursor.ts';
import { hasMembers, withoutLiterals } from './literals.ts';
import { isBlank } from './missing-secrets.ts';
import type { Scope } from './scope.ts';

/** What the expansion needs to know of a built-in type. */
export interface BuiltInType {
  parameterNames: string[];
  yieldsName: boolean;
  /** Parameters whose relative paths start at the file that sets them. */
  localPaths: string[];
  /** The name it answers to, and the key that no two resources of the type may share. */
  identify(title: string, parameters: Mapping): { name: string; identity: string };
  normalizeName(name: string): string;
  /** In a form that is equal for two spellings of one meaning. */
  canonical(parameters: Mapping): Mapping;
}

export interface BuiltInTypes {
  names: string[];
  find(type: string): BuiltInType | undefined;
}

/** One resource during expansion. */
export class Item implements Place, Reference {
  readonly parameters: Mapping = {};
  /** For a define's instance: the parameters, as its body sees them. */
  readonly names: Mapping = {};
  /** The define instances that declare it; undefined stands for the top level. */
  readonly holders: (Item | undefined)[];
  applied = false;
  /** Whether it, or the instance that it is in, is marked `exported`. */
  exported: boolean;
  /** The parameters that its entry lists as sensitive. */
  secretNames: readonly string[] = NO_SECRETS;
  checkoutPaths: string[] | undefined;
  /** The mappings that its parameters came from, weakest first. */
  private readonly layers: Cursor[] = [];

  constructor(
    readonly type: string,
    readonly title: string,
    readonly entry: Cursor,
    readonly scope: Scope,
    readonly builtIn: BuiltInType | undefined,
    holder: Item | undefined,
  ) {
    this.holders = [holder];
    this.exported = holder?.exported === true || entry.at('exported').value === true;
  }

  get depth(): number {
    return this.holders[0] ? this.holders[0].depth + 1 : 1;
  }

  /** Sets the parameters in the mapping at `layer`, over any set before. */
  overlay(layer: Cursor, scope: Scope): void {
    if (!layer.isSet) return;
    const plain = isMapping(layer.value);
    const values = plain ? layer.value : scope.evaluateForName(layer);
    if (!hasMembers(values)) throw scope.failure(layer, 'parameters must be a mapping of names to values');
    if (plain) this.layers.push(layer);
    for (const name in values) {
      if (name === '__proto__') throw scope.failure(layer, "there is no parameter '__proto__'");
      const written = values[name];
      if (!this.builtIn) {
        this.set(name, plain ? scope.evaluateForName(layer.at(name)) : written);
        continue;
      }
      const literal = !plain || (typeof written === 'string' && !written.includes('${{'));
      const value = literal ? withoutLiterals(written) : scope.evaluate(layer.at(name));
      this.parameters[name] = this.builtIn.localPaths.includes(name) ? this.anchored(value, layer) : value;
    }
  }

  /** For a define's instance. Undefined takes the parameter away. */
  set(name: string, given: unknown): void {
    const isUnmarked = given !== undefined && given !== null && this.secretNames.includes(name) && !isSensitive(given);
    const value = isUnmarked ? markSensitive(isBlank(given) ? null : given) : given;
    this.names[name] = value;
    this.parameters[name] = withoutLiterals(value);
    if (value === undefined) for (const each of [this.names, this.parameters]) delete each[name];
  }

  /** For a define's instance: makes a relative path start at the file that sets it. */
  anchor(name: string): void {
    this.set(name, this.anchored(this.parameters[name], this.cursorOf(name)));
  }

  cursorOf(parameter?: string): Cursor {
    if (parameter === undefined) return this.entry;
    return (
      this.layers.map((layer) => layer.at(parameter)).findLast((cursor) => cursor.value !== undefined) ?? this.entry
    );
  }

  locate(parameter?: string): Location {
    const location = this.scope.locate(this.cursorOf(parameter));
    const marked = this.entry.at('sensitive_parameters').isSet;
    return marked || isSensitive(this.parameters[parameter ?? '']) ? { ...location, text: undefined } : location;
  }

  private anchored(value: unknown, cursor: Cursor): unknown {
    if (isSensitive(value)) return markSensitive(this.anchored(value.__pvalue, cursor));
    if (Array.isArray(value)) return value.map((item) => this.anchored(item, cursor));
    if (typeof value !== 'string' || value === '') return value;
    const isPassedOn = this.holders[0]?.checkoutPaths?.includes(value);
    if (!isPassedOn && /^(\/|[a-z][a-z0-9+.-]*:)/i.test(value)) return value;
    const path = resolve(dirname(cursor.document.source.file), value);
    this.checkoutPaths = [...(this.checkoutPaths ?? []), path];
    return path;
  }
}
