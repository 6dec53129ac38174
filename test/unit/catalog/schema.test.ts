import { readdirSync, readFileSync } from 'node:fs';
import Ajv from 'ajv';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { providers } from '../../../providers/index.ts';
import { catalogSchema } from '../../../src/catalog/schema/json-schema.ts';
import { ROOT } from '../../support/scratch.ts';

const accepts = new Ajv({ strict: false }).compile(catalogSchema(providers.all()));
const read = (path) => readFileSync(`${ROOT}/${path}`, 'utf8');

test.for(
  readdirSync(`${ROOT}/examples`, { recursive: true }).filter((name) =>
    /^(?!compiled|fleet\/(data|facts)).*\.(yaml|json)$/.test(name),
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
