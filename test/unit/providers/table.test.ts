import { expect, test } from 'vitest';
import { providers } from '../../../providers/index.ts';

test('each provider stands in the table under its own type', () => {
  expect(providers.all().map(({ type }) => type)).toEqual(providers.types);
});
