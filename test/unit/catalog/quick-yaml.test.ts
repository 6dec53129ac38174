// Large files go to another parser, which must read them as the usual one does.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { stringify } from 'yaml';
import { documentFrom, parseYaml } from '../../../src/catalog/yaml/index.ts';
import { quickNodes } from '../../../src/catalog/yaml/quick-parser.ts';
import { thoroughNodes } from '../../../src/catalog/yaml/thorough-parser.ts';

/** Each value with its line, and whether it was typed as a number. */
function described(document, value = document.value) {
  if (typeof value !== 'object' || value === null) return value;
  return Object.keys(value).map((key) => {
    const member = Array.isArray(value) ? Number(key) : key;
    const isLiteral = document.literals.get(value)?.has(member) ?? false;
    return [key, document.locate(value, member).line, isLiteral, described(document, value[key])];
  });
}

function expectAgreement(text) {
  const source = { file: 'site.yaml', text };
  const [quick, thorough] = [() => quickNodes(text), () => thoroughNodes(source)].map((parse) =>
    described(documentFrom(source, parse)),
  );
  expect(quick).toEqual(thorough);
}

const text = fc.string({ unit: fc.constantFrom(...'ab01. \n\t:#-"\'\\é{['), maxLength: 30 });
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    text,
    fc.constantFrom(null, true, 80, 1.5),
    fc.array(tie('value'), { maxLength: 3 }),
    fc.dictionary(fc.stringMatching(/^[a-z ]{1,6}$/), tie('value'), { maxKeys: 3 }),
  ),
}));
const style = fc.record({
  collectionStyle: fc.constantFrom('block', 'flow'),
  defaultStringType: fc.constantFrom('PLAIN', 'QUOTE_SINGLE', 'QUOTE_DOUBLE', 'BLOCK_LITERAL', 'BLOCK_FOLDED'),
  defaultKeyType: fc.constant('PLAIN'),
  lineWidth: fc.constantFrom(20, 80),
});

test('both parsers give the same values and lines', () => {
  fc.assert(
    fc.property(value, style, (content, options) => {
      const written = stringify({ content, last: 1 }, options);
      fc.pre(typeof quickNodes(written) === 'function');
      expectAgreement(written);
    }),
    { numRuns: 1000 },
  );
});

test('and the same for anchors, merges, secrets and empty values', () => {
  expectAgreement('base: &b { mode: 0640, port: &p 80 }\nown:\n  <<: *b\n  again: *p\n  none:\n  key: !sensitive x\n');
});

test.for(['k: "\\\n\n  -"\n', 'k: |2\n    a\n    \nl: 1\n', 'k: >+\n\n  ', 'k: !!binary YQ==\n'])(
  'a large file that has %j is read as a small one is',
  (text) => {
    const [small, large] = [text, `# ${'x'.repeat(300_000)}\n${text}`].map((each) =>
      parseYaml({ file: 'f', text: each }),
    );
    expect(large.value).toEqual(small.value);
  },
);

test('a mistake in a large file is explained as in a small one', () => {
  const source = { file: 'site.yaml', text: `# ${'x'.repeat(300_000)}\na:\n  b: 1\n\tc: 2\n` };
  expect(() => parseYaml(source)).toThrow('indented with a tab');
});

test.for(['k: !sensitive admin: hunter2\n', 'k: &a b: c\n'])(
  'a large file that has %j is refused as a small one is',
  (text) => {
    expect(() => parseYaml({ file: 'f', text: `# ${'x'.repeat(300_000)}\n${text}` })).toThrow('Nested mappings');
  },
);

test('the text of a block does not send a file to the slow parser', () => {
  expectAgreement('a: |\n  ? shows help\n  make \\\n\n  all\nb: 1\n');
  expect(quickNodes('a: |\n  ? shows help\n? b\n')).toEqual({ offset: 20 });
});
