import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatEntry, parseFstab, withEntry } from '../../../src/host/mounts/fstab.ts';
import { parseMountinfo, visibleStacks } from '../../../src/host/mounts/mountinfo.ts';
import { execute, withFiles } from '../../support/scratch.ts';

const field = fc.string({ unit: fc.constantFrom(...'ab/:=,"#\\ \t\n01é'), minLength: 1, maxLength: 8 });
const entry = fc.record({
  source: field,
  target: field,
  type: field,
  options: field,
  dump: fc.nat(2),
  pass: fc.nat(2),
});
const word = fc.constantFrom(
  '/dev/a',
  'h:/',
  '/m\\040n',
  '/x\\134\\043',
  'LABEL="a',
  'b"',
  'ext4',
  'a#b',
  '#',
  'ro,x="1,2"',
  '0',
  '2',
  '-1',
  '1x',
  '\\04',
);
const roughLine = fc
  .tuple(
    fc.constantFrom('', ' ', '\t'),
    fc.array(fc.tuple(word, fc.constantFrom(' ', '\t', '  ')), { maxLength: 8 }),
    fc.constantFrom('\n', '\r\n'),
  )
  .map((parts) => parts.flat(2).join(''));
const roughTable = fc.array(roughLine).map((lines) => lines.join(''));

test('any entry is written as one line, and reads back the same', () => {
  fc.assert(
    fc.property(
      entry,
      (wanted) => void expect(parseFstab(formatEntry(wanted)).map((line) => line.entry)).toEqual([wanted]),
    ),
  );
});

test('adding an entry and removing it again leaves every other byte', () => {
  fc.assert(
    fc.property(roughTable, entry, (text, wanted) => {
      const added = parseFstab(withEntry(parseFstab(text), [], wanted, () => false));
      const ours = added.filter((line) => line.text === `${formatEntry(wanted)}\n`);
      expect(ours).toHaveLength(1);
      expect(withEntry(added, ours, undefined, () => false)).toBe(text);
    }),
  );
});

test('a line lands below what it needs and above what needs it, and lines that were in order stay so', () => {
  // Each needs some of those with a lower number, so that a right order exists.
  const needs = fc.array(fc.uniqueArray(fc.nat(6), { maxLength: 2 }), { minLength: 7, maxLength: 7 });
  const order = fc.shuffledSubarray([0, 1, 2, 3, 4, 5, 6], { minLength: 7 });
  fc.assert(
    fc.property(needs, order, (needed, added) => {
      const precedes = (first, second) => first.pass < second.pass && needed[second.pass].includes(first.pass);
      let text = '# kept\n';
      for (const pass of added) {
        const wanted = { source: 'a', target: `/${pass}`, type: 'ext4', options: 'defaults', dump: 0, pass };
        text = withEntry(parseFstab(text), [], wanted, precedes);
      }
      const lines = parseFstab(text).filter((line) => line.entry);
      expect(lines.map((line) => line.entry.pass).sort()).toEqual(added.toSorted());
      for (const [index, line] of lines.entries()) {
        expect(lines.slice(index).filter((later) => precedes(later.entry, line.entry))).toEqual([]);
        expect(withEntry(lines, [line], line.entry, precedes)).toBe(text.replace('# kept\n', ''));
      }
    }),
    { numRuns: 500 },
  );
});

test('fstab is read as findmnt reads it', async () => {
  const table = [
    ...fc.sample(roughLine, 1500),
    ...fc.sample(entry, 300).map((each) => `${formatEntry({ ...each, type: 'ext4' })}\n`),
  ].join('');
  const args = ['--tab-file', 'table', '--json', '--list', '-v', '-o', 'SOURCE,TARGET,FSTYPE,OPTIONS,FREQ,PASSNO'];
  const { stdout: output } = await withFiles({ table }, (cwd) => execute('findmnt', args, { cwd }));
  const theirs = JSON.parse(output).filesystems.map(({ source, target, fstype, options, freq, passno }) => [
    source,
    target,
    fstype,
    options ?? 'defaults',
    freq,
    passno,
  ]);
  const ours = parseFstab(table).flatMap((line) => (line.entry ? [Object.values(line.entry)] : []));
  expect(ours.length).toBeGreaterThan(400);
  expect(ours).toEqual(theirs);
});

test('mountinfo gives back any target and source, whatever optional fields come between', () => {
  const escaped = (text) =>
    text.replace(/[ \t\n\\]/g, (found) => `\\${found.charCodeAt(0).toString(8).padStart(3, '0')}`);
  fc.assert(
    fc.property(
      field,
      fc.oneof(field, fc.constant('')),
      fc.subarray(['shared:1', 'master:2', 'unbindable']),
      (name, source, optional) => {
        const line = [
          '7 1 0:5 /',
          escaped(`/${name}`),
          'rw',
          ...optional,
          '- tmpfs',
          escaped(source),
          'rw,size=4k',
        ].join(' ');
        expect(parseMountinfo(`${line}\n`)).toMatchObject([
          { target: `/${name}`, source, type: 'tmpfs', superOptions: ['rw', 'size=4k'] },
        ]);
      },
    ),
  );
});

test('stacked mounts are in order, and those beneath a later mount are hidden', () => {
  const lines = [
    [1, 0, '/'],
    [2, 1, '/a/hidden'],
    [4, 3, '/a'],
    [3, 1, '/a'],
    [5, 3, '/a/covered'],
    [6, 4, '/a/seen'],
  ];
  const stacks = visibleStacks(
    parseMountinfo(lines.map(([id, parent, target]) => `${id} ${parent} 0:1 / ${target} rw - tmpfs x rw`).join('\n')),
  );
  expect([...stacks].map(([target, stack]) => [target, stack.map(({ id }) => id)])).toEqual([
    ['/', [1]],
    ['/a', [3, 4]],
    ['/a/seen', [6]],
  ]);
});
