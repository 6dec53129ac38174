// The tests in a collector's `where`. One that cannot be made would match nothing, and nobody would know.
import { isMapping, type Mapping } from '../../common/collections.ts';
import { didYouMean } from '../../common/suggest.ts';
import { BOUND_NAMES, isOn, type Scale } from './comparisons.ts';
import { CONDITION_HINT } from './conditions.ts';
import { revealed } from './where.ts';

export interface Mistake {
  message: string;
  hint?: string;
}

/** Each field that a `where` asks about, with its test. */
export function testsOf(where: unknown): [field: string, test: unknown][] {
  if (Array.isArray(where)) return where.flatMap(testsOf);
  if (!isMapping(where)) return [];
  return Object.entries(where).flatMap(([name, test]) =>
    name === 'not' || name === 'any' ? testsOf(test) : [[name, test]],
  );
}

/** Where the field `mayHaveMembers`, a key that resembles no comparison is taken for a member's name. */
export function mistakesIn(given: unknown, mayHaveMembers: boolean): Mistake[] {
  const test = revealed(given);
  if (Array.isArray(test)) return test.flatMap((each) => mistakesIn(each, mayHaveMembers));
  if (!isMapping(test)) return [];
  return Object.entries(test).flatMap(([key, inner]) => {
    if (key === 'not' || key === 'any') return mistakesIn(inner, mayHaveMembers);
    if (BOUND_NAMES.includes(key)) return mistakesInBounds({ [key]: inner }, 'number');
    if (key === 'version' && isMapping(inner)) return mistakesInBounds(inner, 'version');
    const hint = didYouMean(key, BOUND_NAMES);
    if (mayHaveMembers && !hint) return mistakesIn(inner, true);
    if (key === 'version')
      return { message: "'version' needs bounds", hint: 'write { version: { at_least: VERSION } }' };
    return { message: `a condition has no '${key}'`, hint: hint ?? CONDITION_HINT };
  });
}

function mistakesInBounds(bounds: Mapping, scale: Scale): Mistake[] {
  return Object.entries(bounds).flatMap(([key, bound]) => {
    if (!BOUND_NAMES.includes(key))
      return { message: `a condition has no '${key}'`, hint: didYouMean(key, BOUND_NAMES) ?? CONDITION_HINT };
    const hint = scale === 'number' ? `for versions, write { version: { ${key}: VERSION } }` : undefined;
    return isOn(scale, revealed(bound)) ? [] : { message: `'${key}' needs a ${scale}`, hint };
  });
}
