import fc from 'fast-check';
import { expect, test } from 'vitest';
import { exportCatalog } from '../../../src/catalog/export.ts';
import { parseYaml } from '../../../src/catalog/yaml/index.ts';
import { parseExactJson, stringifyExactJson } from '../../../src/common/exact-numbers.ts';
import { load, said, yaml } from '../../support/catalogs.ts';

const RULES = 'variables:\n  rules: { b: 1.0, 80: "2", 22: { 9: p, 1: q } }\n';
const AS_JSON = '{"b":1.0,"80":"2","22":{"9":"p","1":"q"}}';
const printing = (expression) =>
  `resources:\n  - { type: file, title: /a, parameters: { content: '\${{ ${expression} }}' } }`;
const contentOf = (result) => result.params['File[/a]']?.content ?? said(result);

test.for([
  ['rules | json', AS_JSON],
  ['rules | yaml', 'b: 1.0\n"80": "2"\n"22":\n  "9": p\n  "1": q'],
  ['rules | keys | join: ","', 'b,80,22'],
  ['rules | default: 0 | json', AS_JSON],
])('%s keeps the written order', async ([expression, expected]) => {
  expect(contentOf(await yaml(RULES + printing(expression)))).toBe(expected);
});

test('for_each keeps it', async () => {
  const loop = 'resources:\n  - { type: notify, title: "${{ rule.key }}", for_each: { rule: "${{ rules }}" } }';
  expect((await yaml(RULES + loop)).order).toEqual(['Notify[b]', 'Notify[80]', 'Notify[22]']);
});

test('data files add their keys after those that they merge into', async () => {
  const result = await load({
    'site.yaml': `data: [a.json, b.yaml]\n${RULES}${printing('rules | keys | join: ","')}`,
    'a.json': '{"rules": {"7": 1, "3": 1, "80": 1}}',
    'b.yaml': 'rules: { 6: !sensitive x, 5: 1 }',
  });
  expect(contentOf(result)).toBe('b,80,22,6,5,7,3');
});

test('merged keys stand where << does', async () => {
  const text = `x-base: &base { 9: a, c: 1.0, 2: a }\nvariables:\n  m: { z: b, <<: *base, 1: b, 9: b }\n`;
  expect(contentOf(await yaml(text + printing('m | json')))).toBe('{"z":"b","9":"b","c":1.0,"2":"a","1":"b"}');
});

test('an exported catalog keeps it', async () => {
  const { declared } = await yaml(
    `${RULES}resources:\n  - { type: notify, title: a, parameters: { message: "\${{ rules.22 }}" } }`,
  );
  expect(JSON.stringify(exportCatalog(declared))).toContain('{"9":"p","1":"q"}');
});

test('both readers keep any keys in any order', () => {
  const keys = fc.uniqueArray(fc.oneof(fc.nat(30).map(String), fc.constantFrom('a', '01', '-1', '__proto__', ',"1":')));
  fc.assert(
    fc.property(keys, keys, (outer, inner) => {
      const mapping = (names, value) => `{${names.map((name) => `${JSON.stringify(name)}:${value}`)}}`;
      const text = mapping(outer, `[${mapping(inner, JSON.stringify('{"2":'))}]`);
      expect(stringifyExactJson(parseExactJson(text))).toBe(text);
      expect(JSON.stringify(parseYaml({ file: 'a.yaml', text }).value)).toBe(text);
    }),
    { seed: 1 },
  );
});
