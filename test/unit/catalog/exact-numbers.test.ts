import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseJson } from '../../../src/catalog/json.ts';
import { parseExactJson, stringifyExactJson } from '../../../src/common/exact-numbers.ts';

const KEPT_AS_TEXT = ['2.0', '-0', '1e3', '1.50', '-1E-2', '12345678901234567890', '0.0000001'];
const ORDINARY = ['0', '-7', '1.5', '1234567890123456'];

/** Pairs of JSON text, and the value that it must give. */
const { value: pairs } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(...KEPT_AS_TEXT).map((text) => [text, text]),
    fc.constantFrom(...ORDINARY).map((text) => [text, Number(text)]),
    tie('text').map((text) => [JSON.stringify(text), text]),
    tie('list'),
    fc
      .tuple(tie('text'), tie('value'))
      .map(([key, [text, value]]) => [`{${JSON.stringify(key)}: ${text}}`, { [key]: value }]),
  ),
  list: fc
    .tuple(fc.array(tie('value'), { maxLength: 4 }), fc.constantFrom(',', ' ,\n '))
    .map(([items, comma]) => [`[${items.map(([text]) => text).join(comma)}]`, items.map(([, value]) => value)]),
  text: fc.array(fc.constantFrom('"', '\\', ':2.0,', '[1e3]', 'é'), { maxLength: 4 }).map((pieces) => pieces.join('')),
}));

test('a number keeps its spelling, and text that only looks like one is left alone', () => {
  fc.assert(
    fc.property(pairs, ([text, value]) => {
      expect(parseJson({ file: 'f', text: `[${text}]` }).document.value).toEqual([value]);
    }),
    { numRuns: 1000 },
  );
});

test('numbers are written back as they were read, with or without indentation', () => {
  for (const text of KEPT_AS_TEXT) {
    expect(stringifyExactJson(parseExactJson(text))).toBe(text);
    expect(stringifyExactJson(parseExactJson(`{"a":${text}}`), undefined, 2)).toBe(`{\n  "a": ${text}\n}`);
  }
});

test.for(['[1.2.0]', '[01.0]', '["a, 2.0]', '[2.0'])('%s is no JSON', (text) => {
  expect(() => parseExactJson(text)).toThrow(SyntaxError);
});
