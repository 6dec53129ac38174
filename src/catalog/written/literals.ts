// YAML's scalars are kept as text, so that 0640 and 1.10 survive. But to a template, and in the JSON that it writes,
// `80` is a number and `"80"` is not. So variables remember which they were, until they are given to a resource.

import { booleanOf } from '../../common/booleans.ts';
import { isMapping, type Mapping } from '../../common/collections.ts';
import { mapMembers } from '../../common/key-order.ts';
import type { Cursor } from './cursor.ts';

/** A number or a boolean, as it was typed. */
export class Literal {
  constructor(readonly text: string) {}

  toJSON(): number | boolean {
    return booleanOf(this.text) ?? Number(this.text);
  }
}

/** A mapping, which a literal only seems to be. */
export function hasMembers(value: unknown): value is Mapping {
  return isMapping(value) && !(value instanceof Literal);
}

/** Whether the value is a mapping, and no Sensitive or Binary value. */
export function isPlainMapping(value: unknown): value is Mapping {
  return hasMembers(value) && value.__ptype === undefined;
}

/** The value at `cursor`, with `leaf` applied to all that is neither a list nor a mapping. */
export function mapLeaves(cursor: Cursor, leaf: (cursor: Cursor) => unknown): unknown {
  const { value } = cursor;
  if (Array.isArray(value)) return cursor.items().map((item) => mapLeaves(item, leaf));
  if (!isMapping(value)) return leaf(cursor);
  return mapMembers(value, (_, key) => mapLeaves(cursor.at(key), leaf));
}

export function scalarAt(cursor: Cursor): unknown {
  return cursor.isLiteral ? new Literal(String(cursor.value)) : cursor.value;
}

const converted = new WeakMap<object, unknown>();

/** With each literal as the text that was typed. Parts that are shared stay shared. */
export function withoutLiterals(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (value instanceof Literal) return value.text;
  let plain = converted.get(value);
  if (plain === undefined) {
    plain = Array.isArray(value) ? value.map(withoutLiterals) : mapMembers(value, withoutLiterals);
    converted.set(value, plain);
  }
  return plain;
}
