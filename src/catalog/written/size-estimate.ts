// Expanding half a million resources takes seconds. Where the text alone shows that a catalog must pass
// the limit, it is refused before any are made.
import { isMapping, listOf } from '../../common/collections.ts';
import { canonicalType } from '../../common/type-names.ts';
import { LIMITS } from '../declaration.ts';
import { type Cursor, LimitExceeded } from './cursor.ts';
import { expressionsIn, mayUse, NAME, namesIn } from './placeholders.ts';
import type { Scope } from './scope.ts';

/** The fewest resources that entries can come to. Whatever depends on a loop or a parameter counts for none. */
export class SizeEstimate {
  private readonly byDefine = new Map<string, number>();

  constructor(
    private readonly defines: Map<string, Cursor>,
    private readonly globals: Scope,
  ) {}

  /** `local` are the names that hide the catalog's variables there. */
  fewest(entry: Cursor, local: string[] = [], depth = 0): number {
    const { value } = entry;
    if (!isMapping(value) || 'when' in value || typeof value.type !== 'string') return 0;
    const define = 'virtual' in value ? undefined : this.defines.get(canonicalType(value.type));
    // A plain resource at the top is counted soon enough.
    if (!define && depth === 0) return 0;
    const loops = isMapping(value.for_each) ? Object.keys(value.for_each) : [];
    const hidden = [...local, ...loops];
    const copies = loops.reduce((product, name) => product * this.sizeOf(entry.at('for_each').at(name), hidden), 1);
    // Instances that are the same merge and are expanded once, so only titles that differ each time multiply.
    const varies = (title: unknown): boolean =>
      expressionsIn(title).every((each) => NAME.test(each)) &&
      [...(depth > 0 ? ['title'] : []), ...loops].every((name) => namesIn(title).includes(name));
    const each = define && listOf(value.title).every(varies) ? 1 + this.perInstance(value.type, define, depth + 1) : 1;
    return copies * this.sizeOf(entry.at('title'), hidden) * each || 0;
  }

  private perInstance(type: string, define: Cursor, depth: number): number {
    const known = this.byDefine.get(type);
    if (known !== undefined || depth > LIMITS.nesting) return known ?? 0;
    // Met again inside itself it counts for none: an endless define is left to the nesting limit.
    this.byDefine.set(type, 0);
    const parameters = define.at('parameters').value;
    const local = ['title', ...Object.keys(isMapping(parameters) ? parameters : {})];
    const count = define
      .at('resources')
      .items()
      .reduce((sum, entry) => sum + this.fewest(entry, local, depth), 0);
    this.byDefine.set(type, count);
    return count;
  }

  private sizeOf(cursor: Cursor, hidden: string[]): number {
    const { value } = cursor;
    if (Array.isArray(value)) return cursor.items().reduce((sum, item) => sum + (isLookup(item.value) ? 0 : 1), 0);
    if (!isLookup(value)) return isMapping(value) ? Object.keys(value).length : 1;
    if (mayUse(value, hidden)) return expressionsIn(value)[0] === 'title' ? 1 : 0;
    try {
      const looked = this.globals.evaluate(cursor);
      return typeof looked === 'object' ? Object.keys(looked ?? {}).length : 1;
    } catch (error) {
      if (error instanceof LimitExceeded) throw error;
      // The expansion reports it, with its context.
      return 0;
    }
  }
}

function isLookup(value: unknown): boolean {
  return typeof value === 'string' && /^\$\{\{[^{}]*\}\}$/.test(value);
}
