import { expect, test } from 'vitest';
import { splitCredentials } from '../../src/host/commands/git.ts';

test.each([
  [' https://dev:hunter22@host/site.git\n', 'https://host/site.git'],
  ['ssh://git:hunter22@host:22/site.git', 'ssh://git@host:22/site.git'],
  ['git@host:ops/site.git', 'git@host:ops/site.git'],
  ['file:///srv/a:b@c', 'file:///srv/a:b@c'],
])('%j is shown as %s', (given, shown) => {
  expect(splitCredentials(given).url).toBe(shown);
});

test.each([
  'https://dev:123/hunter22@host/site.git',
  'https://dev:a@b/hunter22@host/site.git',
  'http::http://dev:hunter22@host/site.git',
  'ssh://dev:a/hunter22@host/site.git',
  'dev:hunter22@host/site.git',
])('%s is refused, and not quoted', (given) => {
  expect(() => splitCredentials(given)).toThrow(/^(?!.*hunter22).*seems to hold a password/);
});
