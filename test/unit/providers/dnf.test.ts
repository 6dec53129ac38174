import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseUpdates } from '../../../providers/package/dnf-offers.ts';
import { satisfiesRpm } from '../../../providers/package/rpm-version.ts';
import { RepoFile } from '../../../providers/yumrepo/repo-file.ts';
import { anyRepoText } from '../../support/repo-files.ts';

test.each([
  ['2:1.5-1.el9', '1.5', true],
  ['2:1.5-1.el9', '1.5-1.el9', true],
  ['2:1.5-1.el9', '1.5-1.el9.x86_64', true],
  ['2:1.5-1.el9', '1.5-1', false],
  ['2:1.5-1.el9', '0:1.5', false],
  ['1.5-1', '0:1.5-1', true],
  ['1.5.2-1', '1.5', false],
  ['2:1.5.2-1', '1.5*', true],
  ['1.5-1', '1.5-2*', false],
  ['2:1.5-1', '<2.0', false],
  ['2.0~rc1-1', '>=1.0 <2.0', true],
  ['1.0-1; 2.0-1', '1.0', true],
])('%s against %s: %s', (installed, wanted, fits) => {
  expect(satisfiesRpm(installed, wanted)).toBe(fits);
});

test("dnf's list of updates is read across broken lines, and up to the next heading", () => {
  const text = `
tool.noarch      2:1.5-1.el9     base
a-very.long-name.x86_64
                 1.0-2           updates
Security: kernel-5.14.0-1.x86_64 is an installed security update
Obsoleting Packages
newer.noarch     3-1             base
    older.noarch 1-1             @System
`;
  expect(parseUpdates(text)).toEqual([
    { name: 'tool', architecture: 'noarch', version: '2:1.5-1.el9' },
    { name: 'a-very.long-name', architecture: 'x86_64', version: '1.0-2' },
  ]);
});

const repoText = anyRepoText.filter((text) => new RepoFile(text).unreadable === undefined);
const comments = (text) => text.match(/^[#;].*/gm);

test("an edit sets one repository's setting, and leaves the others and the comments", () => {
  fc.assert(
    fc.property(
      repoText,
      fc.constantFrom('x', 'new'),
      fc.constantFrom('5', 'p\nq=1', undefined),
      (text, key, value) => {
        const [before, file] = [new RepoFile(text), new RepoFile(text)];
        expect(before.toString()).toBe(text);
        file.set('a', key, value);
        const after = new RepoFile(file.toString());
        const wanted = before.settingsOf('a');
        if (value === undefined) wanted.delete(key);
        else wanted.set(key, value);
        expect(after.settingsOf('a')).toEqual(wanted);
        expect(after.settingsOf('b')).toEqual(before.settingsOf('b'));
        expect(comments(file.toString())).toEqual(comments(text));
      },
    ),
  );
});

test('removing a repository leaves the settings of the others', () => {
  fc.assert(
    fc.property(repoText, (text) => {
      const file = new RepoFile(text);
      file.remove('b');
      expect(file.names).toEqual(['a']);
      expect(file.settingsOf('a')).toEqual(new RepoFile(text).settingsOf('a'));
    }),
  );
});
