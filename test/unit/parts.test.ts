import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { providers } from '../../providers/index.ts';

test('each type is listed under its own name', () => {
  expect(providers.all().map(({ type }) => type)).toEqual(providers.types);
});

test('no module exports a variable, since other parts of the bundle would not see it change', () => {
  const files = ['src', 'providers'].flatMap((top) =>
    readdirSync(top, { recursive: true, encoding: 'utf8' }).map((name) => `${top}/${name}`),
  );
  const exporting = (file: string): boolean => /^export (let|var) /m.test(readFileSync(file, 'utf8'));
  expect(files.filter((file) => file.endsWith('.ts') && exporting(file))).toEqual([]);
});
