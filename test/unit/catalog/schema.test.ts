import { readdirSync, readFileSync } from 'node:fs';
import Ajv from 'ajv';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { providers } from '../../../providers/index.ts';
import { catalogSchema } from '../../../src/catalog/schema/json-schema.ts';
import { referencePage } from '../../../src/catalog/schema/reference-page.ts';
import { said, yaml } from '../../support/catalogs.ts';
import { ROOT } from '../../support/scratch.ts';

const accepts = new Ajv({ strict: false }).compile(catalogSchema(providers.all()));
const read = (path) => readFileSync(`${ROOT}/${path}`, 'utf8');

test('docs/types.md is current; `npm run docs` rewrites it', () => {
  expect(read('docs/types.md')).toBe(`${referencePage(providers.all())}\n`);
});

test.for(
  readdirSync(`${ROOT}/examples`, { recursive: true }).filter((name) =>
    /^(?!fleet\/(data|facts)).*\.(yaml|json)$/.test(name),
  ),
)('the JSON Schema accepts %s', (name) => {
  expect(accepts(parse(read(`examples/${name}`), { logLevel: 'error' })), JSON.stringify(accepts.errors)).toBe(true);
});

test.for([{ onwer: 'a' }, { ensure: 'mountd' }, { remounts: 'perhaps' }, { options: ['a'] }])(
  'the JSON Schema refuses a mount with %j',
  (parameters) => {
    expect(accepts({ resources: [{ type: 'Mount', title: '/a', parameters }] })).toBe(false);
  },
);

test('every catalog in the docs is valid', async () => {
  // Those of these pages need other files, and test/host/manual.test.ts applies them.
  const pages = [
    'README.md',
    ...readdirSync(`${ROOT}/docs`, { recursive: true })
      .filter((name) => name.endsWith('.md') && !['plugins.md', 'ruby.md', 'templates.md'].includes(name))
      .map((name) => `docs/${name}`),
  ];
  const blocks = pages.flatMap((page) => [...read(page).matchAll(/```yaml\n(.*?)```/gs)].map(([, text]) => text));
  expect(blocks.length).toBeGreaterThan(5);
  for (const text of blocks) expect(said(await yaml(text)), text).toEqual([]);
});
