// `when` and `virtual`. An expression outside `${{ }}`, read as a value, would always be true, so it is refused.

import { BOOLEAN_WORD } from '../../common/booleans.ts';
import { isMapping } from '../../common/collections.ts';
import { didYouMean } from '../../common/suggest.ts';
import { BOUND_NAMES, isOn, type Scale } from './comparisons.ts';
import type { Cursor } from './cursor.ts';
import { aloneIn } from './placeholders.ts';
import type { Scope } from './scope.ts';
import { isTruthy, matchesWhere, revealed } from './where.ts';

export const CONDITION_HINT = 'a condition has not, any, above, at_least, at_most, below and version';
const COMPARISON = /^\s*(==|!=|[=!]~|[<>]=?)\s*[\w'"$/-]/;
const PATTERN = /^(![a-z]\w*|\/\^.*\/|\w+(\|\w+)+)$/i;
/** For a parameter, whose value may well be `<html>` or a version range. */
const SURE_COMPARISON = /^\s*((==|!=|[=!]~)\s*\S|[<>]=?\s*-?\d+$)/;

/** A mapping written in place is a `where` over variables; anything else is a value. */
export function conditionHolds(when: Cursor, scope: Scope): boolean {
  const { value } = when;
  if (value === undefined) return true;
  const cursor = isMapping(value) && Object.keys(value).join() === 'where' ? when.at('where') : when;
  if (!isMapping(cursor.value)) return valueHolds(cursor, 'when', scope);
  const where = scope.evaluate(cursor);
  checkWhere(cursor, scope, (name) => scope.lookUp(name, cursor));
  return isMapping(where) && matchesWhere(where, (name) => scope.lookUp(name, cursor));
}

export function valueHolds(cursor: Cursor, key: string, scope: Scope): boolean {
  const value = scope.evaluate(cursor);
  requireTruthValue(cursor, key, scope);
  return isTruthy(value);
}

/** `actual` gives a field's value, where that is known. */
export function checkWhere(where: Cursor, scope: Scope, actual?: (field: string) => unknown): void {
  if (!isMapping(where.value)) return;
  for (const [name, cursor] of where.members('a condition')) {
    if (name === 'not' || name === 'any') {
      for (const each of cursor.items()) {
        if (isMapping(each.value)) checkWhere(each, scope, actual);
        else requireTruthValue(each, name, scope);
      }
    } else if (conditionTexts(cursor.value).some((text) => isComparison(text, name, actual))) {
      throw scope.failure(cursor, `'${name}' cannot be compared in this way`, CONDITION_HINT);
    } else if (actual && isMapping(cursor.value)) {
      checkTest(cursor, name, revealed(actual(name)), 'number', scope);
    }
  }
}

/** A comparison that cannot be made would count as false, and nobody would know. */
function checkTest(test: Cursor, name: string, value: unknown, scale: Scale, scope: Scope): void {
  if (!isMapping(test.value)) return;
  for (const [key, cursor] of test.members('a condition')) {
    if (isMapping(value) && Object.hasOwn(value, key)) {
      checkTest(cursor, `${name}.${key}`, revealed(value[key]), scale, scope);
    } else if (BOUND_NAMES.includes(key)) {
      const hint = scale === 'number' ? `for versions, write { version: { ${key}: VERSION } }` : undefined;
      if (!isOn(scale, value)) throw scope.failure(cursor, `'${name}' is not a ${scale}`, hint);
      if (!isOn(scale, revealed(scope.evaluate(cursor))))
        throw scope.failure(cursor, `'${key}' needs a ${scale}`, hint);
    } else if (scale === 'number' && key === 'version' && isMapping(cursor.value)) {
      checkTest(cursor, name, value, 'version', scope);
    } else if (scale === 'number' && (key === 'not' || key === 'any')) {
      for (const each of cursor.items()) checkTest(each, name, value, scale, scope);
    } else if (!key.startsWith('__p') && (isMapping(value) || value === null ? didYouMean(key, BOUND_NAMES) : true)) {
      throw scope.failure(test, `a condition has no '${key}'`, didYouMean(key, BOUND_NAMES) ?? CONDITION_HINT);
    }
  }
}

function conditionTexts(value: unknown): string[] {
  if (typeof value === 'object' && value !== null) return Object.values(value).flatMap(conditionTexts);
  return typeof value === 'string' ? [value] : [];
}

function isComparison(text: string, field: string, actual?: (field: string) => unknown): boolean {
  if (!actual) return field !== 'ensure' && SURE_COMPARISON.test(text);
  return (COMPARISON.test(text) || PATTERN.test(text)) && !conditionTexts(actual(field)).includes(text);
}

/** Only a boolean, something empty, or lookups with nothing around them can come out either way. */
function requireTruthValue(cursor: Cursor, key: string, scope: Scope): void {
  const { value } = cursor;
  if (!isTruthy(value) || value === true || String(value) === '1') return;
  if (typeof value === 'object') {
    const [kind, hint] = Array.isArray(value)
      ? ['list', 'all entries of one mapping must hold, or one of those under `any`']
      : ['mapping', 'write true, false or a variable'];
    throw scope.failure(cursor, `'${key}' is a ${kind}, which would always be true`, hint);
  }
  const text = String(value);
  if (BOOLEAN_WORD.test(text) || aloneIn(text) !== undefined || /^(\$\{\{[^{}]*\}\})+$/.test(text)) return;
  if (/^[A-Za-z_][\w.-]*$/.test(text))
    throw scope.failure(cursor, `'${key}' is plain text, which would always be true`, `write "\${{ ${text} }}"`);
  throw scope.failure(
    cursor,
    `'${key}' has no expression language`,
    'compare with a mapping, as in when: { stage: prod }, or put the whole comparison inside ${{ }}',
  );
}
