// Values on their way into Liquid and back. Filters know nothing of secrets, so whatever read one is secret as a whole.
import { getOrCompute } from '../../../common/collections.ts';
import { isSensitive } from '../../rich-data.ts';
import { Numeral } from '../numerals.ts';

export class Values {
  /** Set when Liquid reads a sensitive value. */
  sawSecret = false;
  private readonly views = new Map<object, object>();
  private readonly originals = new WeakMap<object, object>();

  toLiquid(value: unknown): unknown {
    if (typeof value !== 'object' || value === null) return value;
    if (value instanceof Numeral) return Number(value.text);
    if (!isSensitive(value)) return getOrCompute(this.views, value, () => this.viewOf(value));
    this.sawSecret = true;
    return this.toLiquid(value.__pvalue);
  }

  /** What Liquid passes through untouched keeps its own secrets, and is not secret as a whole. */
  fromLiquid(value: unknown): unknown {
    if (typeof value === 'number') return new Numeral(String(value));
    if (typeof value !== 'object' || value === null) return value ?? null;
    const original = this.originals.get(value);
    if (original) return original;
    if (Array.isArray(value)) return value.map((item) => this.fromLiquid(item));
    // Liquid's own `nil`, `empty` and `blank`.
    if (Object.getPrototypeOf(value) !== Object.prototype) return typeof value.valueOf() === 'string' ? '' : null;
    return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, this.fromLiquid(member)]));
  }

  /** Each member is fetched when it is read, so that a secret or a fact which is not used counts for nothing. */
  private viewOf(original: object): object {
    const view = Array.isArray(original) ? [] : {};
    for (const key of Object.keys(original))
      Object.defineProperty(view, key, { enumerable: true, get: () => this.toLiquid(Reflect.get(original, key)) });
    this.originals.set(view, original);
    return view;
  }
}
