import fc from 'fast-check';

export const oneOf = (...values) => fc.constantFrom(...values.flat());

/** Each choice is `[weight, arbitrary]`. */
export const weighted = (...choices) => fc.oneof(...choices.map(([weight, arbitrary]) => ({ weight, arbitrary })));

/** Undefined, but for one time in `times`. */
export const oneIn = (times, arbitrary) => weighted([times - 1, fc.constant(undefined)], [1, arbitrary]);

export const upTo = (maxLength, arbitrary, minLength = 0) => fc.array(arbitrary, { minLength, maxLength, size: 'max' });

/** A tagged template whose holes are lists or arbitraries. */
export function text(strings, ...holes) {
  const filled = fc.tuple(...holes.map((hole) => (hole instanceof fc.Arbitrary ? hole : oneOf(hole))));
  return filled.map((values) => strings.reduce((built, part, index) => built + values[index - 1] + part));
}
