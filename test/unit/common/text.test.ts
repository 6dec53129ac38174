import fc from 'fast-check';
import { expect, test } from 'vitest';
import { rubyRegExp } from '../../../providers/shared/ruby-regexp.ts';
import { bytesToText, textToBytes } from '../../../src/common/bytes.ts';
import { hasMoreLinesThan, joinLines, splitLines } from '../../../src/common/lines.ts';
import { isBeneath } from '../../../src/common/paths.ts';
import { didYouMean } from '../../../src/common/suggest.ts';
import { wildcardToRegExp } from '../../../src/common/wildcard.ts';

test('any bytes survive being read as lines of text', () => {
  const piece = fc.oneof(
    fc.uint8Array({ maxLength: 4 }),
    fc.string({ unit: 'binary', maxLength: 3 }),
    fc.constant('\n'),
  );
  fc.assert(
    fc.property(fc.array(piece), (pieces) => {
      const bytes = Buffer.concat(pieces.map((each) => Buffer.from(each)));
      expect(textToBytes(joinLines(splitLines(bytesToText(bytes))))).toEqual(bytes);
    }),
  );
});

test('paths are compared by component', () => {
  expect(['/srv/a/b', '/srv/ab', '/srv/a'].map((path) => isBeneath(path, '/srv/a'))).toEqual([true, false, false]);
});

test('a suggestion is near, or there is none', () => {
  expect(didYouMean('onwer', ['group', 'owner'])).toContain('owner');
  expect(didYouMean('colour', ['group', 'owner'])).toBeUndefined();
});

test.for([
  ['*.conf', 'a.conf', 'a.confx'],
  ['[!a-c]?', 'dx', 'bx'],
  ['[[:digit:]]*', '1a', 'a1'],
  ['a\\*(+)', 'a*(+)', 'ab(+)'],
  ['[', '[', 'a'],
])('the wildcard %s', ([pattern, hit, miss]) => {
  expect([hit, miss].map((name) => wildcardToRegExp(pattern).test(name))).toEqual([true, false]);
});

test.for([
  ['\\A# memory\\Z', '# memory\n', 'A# memoryZ'],
  ['^x=[[:digit:]]+$', 'x=12\r\n', 'x=1a\n'],
  ['(?i)^port\\s', 'Port\n', 'ports\n'],
  ['^$', '\n', 'a\n'],
  ['(?-mix:^a\\h{,2}$)', 'aF0\n', 'ah\n'],
  ['[$]', '$\n', 'a\n'],
  ['/^a\\/b/', 'a/b\n', '/a/b/\n'],
  ['/(?i)^a/', 'A\n', 'ba\n'],
  ['/(a|b$)/', 'b\n', 'bc\n'],
  ['/usr/', '/usr/\n', 'usr\n'],
  ['/a\\$/', '/a$/\n', 'a$\n'],
])('the Ruby pattern %s', ([pattern, hit, miss]) => {
  expect([hit, miss].map((line) => rubyRegExp(pattern).test(line))).toEqual([true, false]);
});

test('Ruby syntax that would be misread is refused', () => {
  expect(['a\\Kb', '\\p{Alpha}', 'a++', '(?x) a', '('].map(rubyRegExp)).toEqual(Array(5).fill(undefined));
});

test('a wildcard matches what the plain translation of it does', () => {
  const textOf = (...characters) => fc.string({ unit: fc.constantFrom(...characters), maxLength: 9 });
  fc.assert(
    fc.property(textOf('a', '1', '/', '*', '?'), textOf('a', '1', '/'), (pattern, name) => {
      const plain = new RegExp(`^${pattern.replaceAll('*', '[^/]*').replaceAll('?', '[^/]')}$`);
      expect(wildcardToRegExp(pattern).test(name)).toBe(plain.test(name));
    }),
    { numRuns: 5000 },
  );
});

test('a wildcard with many stars gives an answer', () => {
  expect(wildcardToRegExp(`${'*a'.repeat(30)}*b`).test('a'.repeat(200))).toBe(false);
});

test.for([
  ['', false],
  ['a\nb\n', false],
  ['\n\n\n', true],
  ['a\nb\nc', true],
])('whether %j has more than two lines', ([text, expected]) => {
  expect(hasMoreLinesThan(2, Buffer.from(text))).toBe(expected);
});
