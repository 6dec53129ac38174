// Values on their way into Liquid and back. Filters know nothing of secrets, so whatever read one is secret as a whole.

import { getOrCompute } from '../../../common/collections.ts';
import { inKeyOrder, mapMembers } from '../../../common/key-order.ts';
import { isSensitive } from '../../rich-data.ts';
import { Literal } from '../literals.ts';
import { revealed } from '../where.ts';

export class LiquidValues {
  /** Set when Liquid reads a sensitive value. */
  sawSecret = false;
  /** Set when that value was not supplied. */
  sawMissingSecret = false;
  private readonly views = new Map<object, object>();
  private readonly originals = new WeakMap<object, object>();

  toLiquid(value: unknown): unknown {
    if (typeof value !== 'object' || value === null) return value;
    if (value instanceof Literal) return String(Number(value.text)) === value.text ? Number(value.text) : value.text;
    if (!isSensitive(value)) return getOrCompute(this.views, value, () => this.viewOf(value));
    this.sawSecret = true;
    this.sawMissingSecret ||= value.__pvalue === null;
    return this.toLiquid(value.__pvalue);
  }

  /** What Liquid passes through untouched keeps its own secrets, and is not secret as a whole. */
  fromLiquid(value: unknown): unknown {
    if (typeof value === 'number') return new Literal(String(value));
    if (typeof value !== 'object' || value === null) return value ?? null;
    const original = this.originals.get(value);
    if (original) return original;
    if (Array.isArray(value)) return value.map((item) => this.fromLiquid(item));
    // Liquid's own `nil`, `empty` and `blank`.
    if (Object.getPrototypeOf(value) !== Object.prototype) return typeof value.valueOf() === 'string' ? '' : null;
    return mapMembers(value, (member) => this.fromLiquid(member));
  }

  /** For `user`, a filter or tag that would take an empty value without complaint. */
  refuseMissingSecret(value: unknown, user: string): void {
    if (value === null && this.sawMissingSecret) throw new Error(`'${user}' is given a secret that was not supplied`);
  }

  /** Whether a member that Liquid has as text was typed as a number or a boolean, such as 1.0 or False. */
  isLiteral(view: object, key: string): boolean {
    return revealed(Reflect.get(this.originals.get(view) ?? {}, key)) instanceof Literal;
  }

  /** Each member is fetched when it is read, so that a secret or a fact which is not used counts for nothing. */
  private viewOf(original: object): object {
    const view = Array.isArray(original) ? [] : {};
    const keys = Array.isArray(original) ? Object.keys(original) : Object.getOwnPropertyNames(original);
    for (const key of keys) {
      const enumerable = Object.prototype.propertyIsEnumerable.call(original, key);
      Object.defineProperty(view, key, { enumerable, get: () => this.toLiquid(Reflect.get(original, key)) });
    }
    // Liquid would give the number of fields for a `size` that is missing.
    if (!Array.isArray(view) && !keys.includes('size')) Object.defineProperty(view, 'size', { value: undefined });
    const ordered = Array.isArray(view) ? view : inKeyOrder(view, keys);
    this.originals.set(ordered, original);
    return ordered;
  }
}
