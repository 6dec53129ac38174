// Structured fragments as Ruby holds them, so that a file which Puppet has merged is not rewritten.
import { ExactNumber, Failure, type RubyValue, Verbatim } from '../../../src/sdk/index.ts';

/** Equal for values that Ruby's `uniq` takes for the same. */
function fingerprint(value: RubyValue): string {
  if (Array.isArray(value)) return `[${value.map(fingerprint)}]`;
  if (value instanceof Map) return `{${[...value].map(fingerprint).sort()}}`;
  return JSON.stringify(value);
}

function isEmpty(value: RubyValue): boolean {
  return value === null || (Array.isArray(value) && value.length === 0) || (value instanceof Map && value.size === 0);
}

export function mergeAll(values: RubyValue[], force: boolean): RubyValue {
  return values.reduce<RubyValue>((merged, next) => {
    if (isEmpty(next)) return merged;
    return isEmpty(merged) ? next : mergeTwo(merged, next, force, '');
  }, new Map());
}

function mergeTwo(first: RubyValue, second: RubyValue, force: boolean, key: RubyValue): RubyValue {
  if (Array.isArray(first) && Array.isArray(second)) {
    if (first.length === 0 || second.length === 0) return [...first, ...second];
    const items = new Map<string, RubyValue>();
    for (const item of [...first, ...second]) if (!items.has(fingerprint(item))) items.set(fingerprint(item), item);
    return [...items.values()];
  }
  if (first instanceof Map && second instanceof Map) {
    const merged = new Map(first);
    const names = new Map([...first.keys()].map((name) => [fingerprint(name), name]));
    for (const [given, value] of second) {
      const name = names.get(fingerprint(given)) ?? given;
      const earlier = first.get(name);
      merged.set(name, earlier === undefined ? value : mergeTwo(earlier, value, force, name));
    }
    return merged;
  }
  if (force || isIntegerAndItsFloat(first, second) || fingerprint(first) === fingerprint(second)) return first;
  if (first === null || second === null) return first ?? second;
  const name = key instanceof Verbatim ? key.text : key;
  throw new Failure(`two fragments give '${name}' different values`, { hint: "'force' keeps the first" });
}

/** In Ruby, 2 == 2.0. */
function isIntegerAndItsFloat(first: RubyValue, second: RubyValue): boolean {
  if (!(first instanceof ExactNumber && second instanceof ExactNumber)) return false;
  return `${first}${second}`.includes('.') && Number(`${first}`) === Number(`${second}`);
}
