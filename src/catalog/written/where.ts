import { booleanOf } from '../../common/booleans.ts';
import { isMapping, type Mapping } from '../../common/collections.ts';
import { isSensitive } from '../rich-data.ts';
import { isWithinBound } from './comparisons.ts';

export function revealed(value: unknown): unknown {
  return isSensitive(value) ? revealed(value.__pvalue) : value;
}

/** False, null and empty are not; nor is false as YAML or `--var` spells it. */
export function isTruthy(wrapped: unknown): boolean {
  const value = revealed(wrapped);
  if (typeof value === 'string') return value !== '' && booleanOf(value) !== false;
  if (typeof value === 'object') return value !== null && Object.keys(value).length > 0;
  return value !== false && value !== undefined;
}

/** Every entry of `where` must hold. `not` and `any` combine whole conditions here, and values below a field. */
export function matchesWhere(where: Mapping, field: (name: string) => unknown): boolean {
  const holds = (condition: unknown): boolean =>
    isMapping(condition) ? matchesWhere(condition, field) : isTruthy(condition);
  return Object.entries(where).every(([name, wanted]) => {
    if (name === 'not') return ![wanted].flat().some(holds);
    if (name === 'any') {
      const choices = isMapping(wanted)
        ? Object.entries(wanted).map(([key, value]) => ({ [key]: value }))
        : [wanted].flat();
      return choices.some(holds);
    }
    return matchesValue(field(name), wanted);
  });
}

function matchesValue(found: unknown, sought: unknown): boolean {
  const [actual, wanted] = [revealed(found), revealed(sought)];
  if (isMapping(wanted)) {
    return Object.entries(wanted).every(([key, inner]) => {
      if (key === 'not') return !matchesValue(actual, inner);
      if (key === 'any') return [inner].flat().some((choice) => matchesValue(actual, choice));
      if (isMapping(actual)) return matchesValue(actual[key], inner);
      if (key !== 'version') return isWithinBound('number', actual, key, revealed(inner));
      const bounds = Object.entries(isMapping(inner) ? inner : {});
      return (
        bounds.length > 0 && bounds.every(([name, bound]) => isWithinBound('version', actual, name, revealed(bound)))
      );
    });
  }
  if (Array.isArray(wanted)) {
    if (!Array.isArray(actual)) return wanted.some((choice) => matchesValue(actual, choice));
    return wanted.length === 0 ? actual.length === 0 : wanted.every((item) => matchesValue(actual, item));
  }
  if (Array.isArray(actual)) return actual.some((item) => matchesValue(item, wanted));
  return comparable(actual) === comparable(wanted);
}

/** The plain values that a field matches, each as `comparable` has it. */
export function valuesIn(found: unknown): unknown[] {
  const actual = revealed(found);
  return Array.isArray(actual) ? actual.flatMap(valuesIn) : [comparable(actual)];
}

export function comparable(value: unknown): unknown {
  if (value === undefined || value === null || typeof value === 'object') return value ?? null;
  const text = String(value);
  return booleanOf(text) ?? text;
}
