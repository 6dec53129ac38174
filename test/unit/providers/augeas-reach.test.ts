import fc from 'fast-check';
import { expect, test } from 'vitest';
import { reachOf } from '../../../providers/augeas/reach.ts';
import { scriptOf } from '../../../providers/augeas/schema.ts';

const reach = (changes, context) => reachOf(scriptOf({ changes: [changes].flat(), context }));

test.for([
  ['set /files/etc/hosts/1/ipaddr x', undefined, '/etc/hosts/1/ipaddr'],
  ['set etc/hosts/1 x', undefined, '/etc/hosts/1'],
  ['set A 1', 'etc/default/grub', '/etc/default/grub/A'],
  ["rm *[file = '/srv/../a|b']/opt[last()]", '/files/etc/fstab', '/etc/fstab/*'],
  ['rm /files/etc/default//DEBUG', undefined, '/etc/default'],
  ['rm /files/etc/hosts/descendant::alias', undefined, '/etc/hosts'],
  ['setm /files/etc/default two/DEBUG 0', undefined, '/etc/default'],
  ['set /files/etc/a\\ b/C 1', undefined, '/etc/a b/C'],
])('%s stays in the files that it names', ([change, context, prefix]) => {
  expect(reach(change, context)).toEqual({ prefixes: [prefix], climbs: false });
});

test('a variable stands for its path', () => {
  expect(reach(['defvar d /files/etc/default', 'set $d/two/A 1']).prefixes).toContain('/etc/default/two/A');
});

test.for([
  'set /files/etc/hosts/../environment/A 1',
  'rm /files/etc/hosts[../fstab]',
  'rm /files/etc/hosts[count(/files/etc/fstab) = 0]',
  'rm /files/etc/hosts/following-sibling::*',
  "rm '/files/etc/hosts | /files/etc/fstab'",
  'setm /files/etc/hosts ../environment/A 1',
])('%s loads every file, and keeps the one that it starts from', (change) => {
  expect(reach(change)).toEqual({ prefixes: ['/etc/hosts'], climbs: true });
});

test('any path with a step to a parent climbs, and no prefix has that step', () => {
  const steps = fc.array(fc.constantFrom('etc', '*', 'a.b', '1', 'x[y = "z"]', '.', '#comment'));
  fc.assert(
    fc.property(steps, steps, (before, after) => {
      const { prefixes, climbs } = reach(`rm ${['/files', ...before, '..', ...after].join('/')}`);
      return climbs && prefixes.every((prefix) => !prefix.includes('..'));
    }),
  );
});
