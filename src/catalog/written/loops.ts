import { LIMITS } from '../limits.ts';
import { isSensitive, markSensitive } from '../rich-data.ts';
import { type Cursor, LimitExceeded } from './cursor.ts';
import { hasMembers } from './literals.ts';
import { SUPPLY_IT } from './missing-secrets.ts';
import { mayUse } from './placeholders.ts';
import type { Scope } from './scope.ts';

export function runaway(scope: Scope, cursor: Cursor): LimitExceeded {
  const limit = LIMITS.resources.toLocaleString('en-US');
  return new LimitExceeded(`this expands to more than the limit of ${limit} resources`, {
    location: scope.locate(cursor),
  });
}

/** One scope for each combination of a `for_each`, the first name changing slowest. */
export function multiply(forEach: Cursor, scope: Scope, room: number): Scope[] {
  let scopes = [scope];
  const earlier: string[] = [];
  const loops = forEach.members("'for_each'");
  if (loops.length > LIMITS.nesting)
    throw scope.failure(forEach, `more loops than the nesting limit of ${LIMITS.nesting}`);
  for (const [name, cursor] of loops) {
    const dependent = mayUse(cursor.value, earlier);
    const shared = dependent || scopes.length === 0 ? undefined : loopValues(cursor, scope);
    if (shared && shared.length * scopes.length > room) throw runaway(scope, forEach);
    const next: Scope[] = [];
    for (const outer of scopes) {
      const values = shared ?? loopValues(cursor, outer);
      for (const [index0, [value, shown]] of values.entries())
        next.push(outer.withLoopValue(name, value, shown, { index0, length: values.length }));
      if (next.length > room) throw runaway(scope, forEach);
    }
    scopes = next;
    earlier.push(name);
  }
  return scopes;
}

/** Each value, and what messages show for it. */
function loopValues(cursor: Cursor, scope: Scope): [unknown, unknown][] {
  const evaluated = scope.evaluateForName(cursor);
  const secret = isSensitive(evaluated);
  if (secret && evaluated.__pvalue === null)
    throw scope.failure(cursor, 'this loop is over a secret that was not supplied', SUPPLY_IT);
  const values = (secret ? evaluated.__pvalue : evaluated) ?? [];
  const kept = (value: unknown): unknown => (secret ? markSensitive(value) : value);
  if (Array.isArray(values))
    return values.map((value, index) => [kept(value), hasMembers(value) ? `item ${index + 1}` : kept(value)]);
  if (hasMembers(values)) return Object.entries(values).map(([key, value]) => [{ key, value: kept(value) }, key]);
  const hint = 'write a list as [a, b], and a variable as ${{ name }}';
  throw scope.failure(cursor, 'a loop needs a list or a mapping, and this is a single value', hint);
}
