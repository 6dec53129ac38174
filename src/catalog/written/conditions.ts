// `when` and `virtual`. There are no expressions, and one read as a value would always be true, so it is refused.

import { BOOLEAN_WORD } from '../../common/booleans.ts';
import { isMapping } from '../../common/collections.ts';
import type { Cursor } from './cursor.ts';
import type { Scope } from './scope.ts';
import { isTruthy, matchesWhere } from './where.ts';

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
    } else if (textsIn(cursor.value).some((text) => isComparison(text, name, actual))) {
      throw scope.failure(cursor, `'${name}' can only be tested for being equal`, 'a condition has `not` and `any`');
    } else if (actual && isMapping(cursor.value) && /^(string|number|boolean)$/.test(typeof actual(name))) {
      const unknown = Object.keys(cursor.value).find((key) => !/^(not|any|__p\w+)$/.test(key));
      if (unknown) throw scope.failure(cursor, `a condition has no '${unknown}'`, 'it has `not` and `any`');
    }
  }
}

function textsIn(value: unknown): string[] {
  if (typeof value === 'object' && value !== null) return Object.values(value).flatMap(textsIn);
  return typeof value === 'string' ? [value] : [];
}

function isComparison(text: string, field: string, actual?: (field: string) => unknown): boolean {
  if (!actual) return field !== 'ensure' && SURE_COMPARISON.test(text);
  return (COMPARISON.test(text) || PATTERN.test(text)) && !textsIn(actual(field)).includes(text);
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
  if (BOOLEAN_WORD.test(text) || /^(\$\{\{[^{}]*\}\})+$/.test(text)) return;
  if (/^[A-Za-z_][\w.-]*$/.test(text))
    throw scope.failure(cursor, `'${key}' is plain text, which would always be true`, `write "\${{ ${text} }}"`);
  throw scope.failure(cursor, `'${key}' has no expression language`, 'compare with a mapping: when: { stage: prod }');
}
