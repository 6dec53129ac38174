import { createPatch } from 'diff';
import { expect, test } from 'vitest';
import { unifiedDiff } from '../../../src/common/unified-diff.ts';
import { credentialsInUrls, redactUrlCredentials, redactUrls } from '../../../src/common/urls.ts';

test.for([
  ['http://TOKEN@h/p?sig=Q', 'http://*@h/p?*', 'http://*@h/p?*', ['TOKEN']],
  ['https://me:a/b@c@h/p', 'https://*@h/p', 'https://*@h/p', ['a/b@c']],
  ['https://TOKEN:@h', 'https://*@h', 'https://*@h', ['TOKEN']],
  ["get 'http://h:80/a@b?arch=x' now", "get 'http://h:80/a@b?*' now", "get 'http://h:80/a@b?arch=x' now", []],
  ['ssh://git@h/r', 'ssh://git@h/r', 'ssh://git@h/r', []],
  ['*?k=1', '*?*', '*?k=1', []],
] as const)('the secrets of %s', ([given, read, usable, credentials]) => {
  const spelt = (text: string): string => text.replaceAll('*', '[redacted]');
  expect(redactUrls(spelt(given))).toBe(spelt(read));
  expect(redactUrlCredentials(spelt(given))).toBe(spelt(usable));
  expect(credentialsInUrls(given)).toEqual(credentials);
});

test.for(['xbcdefghi', 'abcdxyfghi', 'abcdefgh', 'abcdefghix', 'xabcdefghi', 'abcdeefghi', 'axcdefgyi', 'x'])(
  "the diff to %s is the library's",
  (letters) => {
    const [old, wanted] = ['abcdefghi', letters].map((each) => each.replace(/./g, '$&\n')) as [string, string];
    const hunks = (text: string): string => text.slice(text.indexOf('@@')).trimEnd();
    expect(hunks(unifiedDiff('f', old, wanted))).toBe(hunks(createPatch('f', old, wanted, '', '', { context: 3 })));
  },
);
