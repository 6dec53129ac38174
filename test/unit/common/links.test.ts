import { mkdirSync, readlinkSync, realpathSync, symlinkSync } from 'node:fs';
import fc from 'fast-check';
import { expect } from 'vitest';
import { followLinks } from '../../../src/common/links.ts';
import { test } from '../../support/directory.ts';

const attempt = (work) => {
  try {
    return work();
  } catch {
    return undefined;
  }
};

test('a path leads where the kernel says that it does', ({ directory }) => {
  mkdirSync(`${directory}/a/b`, { recursive: true });
  const links = { up: 'a/b/..', deep: `${directory}/a/b`, 'a/up': '..', 'a/b/deep': '../../up/up/deep' };
  for (const [name, target] of Object.entries(links)) symlinkSync(target, `${directory}/${name}`);
  const linkAt = (path) => attempt(() => ({ target: readlinkSync(path) }));
  const paths = fc
    .array(fc.constantFrom('a', 'b', 'up', 'deep', '..', '.'), { maxLength: 5 })
    .map((names) => names.join('/'));
  fc.assert(
    fc.property(paths, (path) => {
      const real = attempt(() => realpathSync.native(`${directory}/${path}`));
      fc.pre(real !== undefined);
      expect(followLinks(directory, path, { linkAt })).toBe(real);
    }),
  );
});

test('a loop of links ends, and after a stop the rest stays as it is written', () => {
  expect(followLinks('/', '/loop/x', { linkAt: (path) => (path === '/loop' ? { target: 'loop' } : undefined) })).toBe(
    '/loop/x',
  );
  expect(followLinks('/', '/a/../b', { linkAt: () => 'stop' })).toBe('/a/../b');
});
