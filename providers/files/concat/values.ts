// Structured fragments as Ruby holds them, so that a file which Puppet has merged is not rewritten.
import { Failure } from '../../../src/sdk/index.ts';

/** YAML that Puppet would refuse to load, such as a date. It is written back as it was typed. */
export class Verbatim {
  constructor(readonly text: string) {}
}

/** Integers are `bigint` and floats `number`. A Map keeps its order even for keys that look like numbers. */
export type Value = null | boolean | bigint | number | string | Verbatim | Value[] | Map<Value, Value>;

/** As Ruby's `Float#to_s`, for a finite number. */
export function formatFloat(value: number): string {
  const size = Math.abs(value);
  if (size === 0) return Object.is(value, -0) ? '-0.0' : '0.0';
  const hasFraction = !Number.isInteger(value);
  if (size >= 1e-4 && (size < 1e15 || hasFraction)) return hasFraction ? String(value) : `${value}.0`;
  return value
    .toExponential()
    .replace(/^(-?\d)e/, '$1.0e')
    .replace(/(?<=e[-+])\d$/, '0$&');
}

/** Equal for values that Ruby's `uniq` takes for the same. */
function fingerprint(value: Value): string {
  if (Array.isArray(value)) return `[${value.map(fingerprint)}]`;
  if (value instanceof Map) return `{${[...value].map(fingerprint).sort()}}`;
  return typeof value === 'bigint' ? `${value}n` : typeof value === 'number' ? String(value) : JSON.stringify(value);
}

function isEmpty(value: Value): boolean {
  return value === null || (Array.isArray(value) && value.length === 0) || (value instanceof Map && value.size === 0);
}

export function mergeAll(values: Value[], force: boolean): Value {
  return values.reduce<Value>((merged, next) => {
    if (isEmpty(next)) return merged;
    return isEmpty(merged) ? next : merge(merged, next, force, '');
  }, new Map());
}

function merge(first: Value, second: Value, force: boolean, key: Value): Value {
  if (Array.isArray(first) && Array.isArray(second)) {
    if (first.length === 0 || second.length === 0) return [...first, ...second];
    const items = new Map<string, Value>();
    for (const item of [...first, ...second]) if (!items.has(fingerprint(item))) items.set(fingerprint(item), item);
    return [...items.values()];
  }
  if (first instanceof Map && second instanceof Map) {
    const merged = new Map(first);
    const names = new Map([...first.keys()].map((name) => [fingerprint(name), name]));
    for (const [given, value] of second) {
      const name = names.get(fingerprint(given)) ?? given;
      const earlier = first.get(name);
      merged.set(name, earlier === undefined ? value : merge(earlier, value, force, name));
    }
    return merged;
  }
  const isSameNumber =
    typeof first !== typeof second && [first, second].every(isNumber) && Number(first) === Number(second);
  if (force || isSameNumber || fingerprint(first) === fingerprint(second)) return first;
  if (first === null || second === null) return first ?? second;
  const name = key instanceof Verbatim ? key.text : key;
  throw new Failure(`two fragments give '${name}' different values`, { hint: "'force' keeps the first" });
}

function isNumber(value: Value): boolean {
  return typeof value === 'bigint' || typeof value === 'number';
}
