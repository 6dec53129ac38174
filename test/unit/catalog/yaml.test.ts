import fc from 'fast-check';
import { dump } from 'js-yaml';
import { expect, test } from 'vitest';
import { parseYaml } from '../../../src/catalog/yaml/index.ts';

const parse = (text, isSecret = false) => parseYaml({ file: 'site.yaml', text, isSecret });

function failureOf(text, isSecret = false) {
  try {
    parse(text, isSecret);
  } catch ({ message, details }) {
    return { message, ...details };
  }
}

const text = fc.string({ unit: fc.constantFrom(...'ab01. \n\t:#-"\'\\é{[]}'), maxLength: 30 });
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    text,
    fc.constantFrom(null, true),
    fc.array(tie('value'), { maxLength: 3 }),
    fc.dictionary(fc.stringMatching(/^[a-z ]{1,6}$/), tie('value'), { maxKeys: 3, noNullPrototype: true }),
  ),
}));

test('what is written in any style is read back', () => {
  const style = fc.record({ flowLevel: fc.constantFrom(-1, 1), lineWidth: fc.constantFrom(20, 80) });
  fc.assert(
    fc.property(value, style, (content, options) => {
      expect(parse(dump({ content }, options)).value).toEqual({ content });
    }),
    { numRuns: 500 },
  );
});

test('anchors, merges, secrets and empty values, each with its line', () => {
  const document = parse(
    'base: &b { mode: 0640, port: &p 80 }\nown:\n  <<: *b\n  again: *p\n  none:\n  key: !sensitive x\n',
  );
  const { own } = document.value;
  expect(own).toEqual({
    mode: '0640',
    port: '80',
    again: '80',
    none: null,
    key: { __ptype: 'Sensitive', __pvalue: 'x' },
  });
  expect(['mode', 'again', 'none', 'key'].map((key) => document.locate(own, key).line)).toEqual([1, 4, 5, 6]);
});

test('a closing bracket may stand under its key, and one in a block stays where it is', () => {
  const document = parse('a: [\n  b, # c\n]\nd: |\n  e {\n  }\nf:\n  g: {\n    h: "i\n    ]"\n  }\nj: k\n');
  expect(document.value).toEqual({ a: ['b'], d: 'e {\n}\n', f: { g: { h: 'i ]' } }, j: 'k' });
  expect(document.locate(document.value, 'j')).toMatchObject({ line: 12, text: 'j: k' });
});

test.for([
  ['a:\n  b: 1\n\tc: 2\n', 3, 'indented with a tab'],
  ['a: 1\nb\n\n# c\nd: 2\n', 2, "a key has no ': '"],
  ['a: 1\nb: [c\n', 2, 'still open'],
  ['a: 1\n---\nb: 2\n', 2, 'second document'],
  ['a: 1\nb: !sensitive admin: hunter2\n', 2, 'line of its key'],
  ['a: &b c: d\n', 1, 'line of its key'],
  ['a: 1\nb: \x1b[0m\n', 2, 'control character'],
])('%j is refused at line %i, at any size', ([text, line, cause]) => {
  for (const comment of ['#\n', `# ${'x'.repeat(300_000)}\n`])
    expect(failureOf(comment + text)).toMatchObject({
      message: expect.stringContaining(cause),
      location: { line: line + 1 },
    });
});

test('no mistake in a secret file is explained with its value', () => {
  const piece = fc.constantFrom(...'!&*%@`|>"\'\\[]{},:#<^ \n', 'hunter2', 'hunter2');
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 6 }), (pieces) => {
      const failure = failureOf(`password: ${pieces.join('')}\n`, true);
      fc.pre(failure !== undefined && !failure.message.includes('is repeated'));
      expect(failure.location.line).toBeGreaterThan(0);
      expect(JSON.stringify(failure)).not.toContain('hunter2');
    }),
    { numRuns: 2000 },
  );
});
