import fc from 'fast-check';
import { expect, test } from 'vitest';
import { filesOf } from '../../../providers/augeas/files.ts';
import { parseCondition } from '../../../providers/augeas/onlyif.ts';
import { parseEdit } from '../../../providers/augeas/syntax.ts';
import { IniFile } from '../../../providers/ini_setting/ini.ts';
import { parseStatus } from '../../../providers/package/dpkg.ts';
import { crontabFormat, withJob } from '../../../providers/records/cron/crontab.ts';
import { normalField } from '../../../providers/records/cron/schedule.ts';
import { edited, entriesIn, fileOf } from '../../support/lines.ts';

const textOf = (...lines) =>
  fc.array(fc.constantFrom(...lines)).map((chosen) => chosen.map((line) => `${line}\n`).join(''));

test('a job that is added and removed again leaves every other byte of the crontab', () => {
  const job = {
    name: 'ours',
    environment: ['A=b c'],
    schedule: ['*/5', '*', '*', '*', '1-5'],
    command: 'echo "a  b" # c',
  };
  fc.assert(
    fc.property(
      textOf('# note', '', 'X = y', ' 1  2 * * *  /bin/a', '@daily b', '# Puppet Name: theirs\n0 0 * * * c', 'junk'),
      (rest) => {
        const text = `MAILTO=x\n${rest}`;
        const added = edited(text, (file) => withJob(file, [], job));
        const jobs = entriesIn(added, crontabFormat);
        expect(jobs.at(-1)).toMatchObject(job);
        expect(edited(added, (file) => withJob(file, jobs.slice(-1), undefined))).toBe(text);
      },
    ),
  );
});

test('cron fields are normalised, and those that cron would refuse are caught', () => {
  expect(['Mon-FRI', '07', 'sunday,3', '*/2', 'absent'].map((text) => normalField('weekday', text))).toEqual([
    '1-5',
    '7',
    '0,3',
    '*/2',
    '*',
  ]);
  expect(['60', '*/0', '5/2', 'mon', '1,', '* *'].map((text) => normalField('minute', text))).toEqual(
    Array(6).fill(undefined),
  );
});

test('setting an INI value adds one line at most to a section that exists, and it reads back', () => {
  const dialect = { separator: ' = ', prefix: '[', suffix: ']', indentCharacter: ' ' };
  fc.assert(
    fc.property(
      textOf('[a]', '[b]', '', ' x=1', '; k = 0', 'junk', 'y : 2'),
      fc.constantFrom('', 'a'),
      fc.constantFrom('', 'v', 'p = q', '[b]'),
      (rest, section, value) => {
        const text = edited(`[a]\n${rest}`, (file) => new IniFile(file, dialect).setting(section, 'k', value));
        expect(new IniFile(fileOf(text), dialect).values(section, 'k')).toEqual([value]);
        expect(text.replace(/^ *k = .*\n/m, '')).toBe(`[a]\n${rest}`);
      },
    ),
  );
});

test.for([
  ['set a/b "x \\" y"', 'set /files/f/a/b "x \\" y"'],
  ["set *[name = 'a b']/v 1", `set /files/f/*[name = 'a b']/v "1"`],
  ['remove "/files/my dir/x"', 'rm /files/my\\ dir/x'],
  ['insert n after $v', 'ins "n" "after" $v'],
  ['set a "1\nsave"', 'set /files/f/a "1\\nsave"'],
])('the Augeas command %s', ([command, line]) => {
  expect(parseEdit(command, '/files/f').line).toBe(line);
});

test.each([
  [{ changes: ['set etc/f/a\\ b 1', 'set /augeas/x 1', 'rm /files/etc/*/k[last()]/v'] }, ['/etc/f/a b', '/etc/*/k']],
  [{ changes: ['rm /files/etc//k'] }, ['/etc']],
  [{ changes: ['set k 1'], context: 'etc/f' }, ['/etc/f/k']],
  [{ changes: ['rm /files/\\.\\./\\.\\./etc/f'] }, ['/etc/f']],
])('the files of the Augeas script %j', (params, prefixes) => {
  expect(filesOf(params).prefixes.sort()).toEqual(prefixes.sort());
});

test.each([
  [{ changes: ['set k[last()+1] 1', 'rm *[name = "a"]/v'], context: '/files/etc/f' }, false],
  [{ changes: ['rm k[. = /files/etc/g/k][. != "/files/etc/h"]'], context: '/files/etc/f' }, true],
  [{ changes: ['rm k[count(../../g/k) = 0]'], context: '/files/etc/f' }, true],
  [{ changes: ['rm /files/etc/f/k[1]/../../g/k[../../h]'] }, true],
  [{ changes: ['rm /files/etc/f[following-sibling::g]/k[ancestor::etc/h]'] }, true],
  [{ changes: ['defvar v /files/etc/f', 'set $v/k 1', 'rm $v/../g/k'] }, true],
  [{ changes: ['setm /files/etc/f ../g/k 1'] }, true],
  [{ onlyif: 'match k|../g/k size > 0', context: '/files/etc/f' }, true],
  [{ changes: ["rm '/files/etc/f | /files/etc/g h/k'"] }, true],
  [{ changes: ['rm /files/etc/d/f//k/../../../g/k'] }, true],
  [{ changes: ['rm //k'] }, true],
])('whether the Augeas script %j climbs, and so loads every file', (params, climbs) => {
  expect(filesOf(params).climbs).toBe(climbs);
});

test('Augeas conditions compare numbers as numbers, and lists whole', () => {
  const nodes = [{ path: '/files/f/a', value: '10' }];
  const conditions = [
    'get a > 9',
    'get a =~ ^1',
    'match a size >= 1',
    "values a == ['10']",
    'match a include /files/f/a',
    'get a != 10',
    'match a == []',
  ];
  expect(conditions.map((text) => parseCondition(text, '/files/f').holds(nodes))).toEqual([
    true,
    true,
    true,
    true,
    true,
    false,
    false,
  ]);
});

test("dpkg's database: a foreign architecture and a half-installed package are not the package", () => {
  const stanza = (name, status, architecture) =>
    `Package: ${name}\nStatus: ${status}\nArchitecture: ${architecture}\nVersion: 1\nDescription: x\n Status: no\n`;
  const { packages } = parseStatus(
    [
      stanza('dpkg', 'hold ok installed', 'amd64'),
      stanza('a', 'install ok installed', 'i386'),
      stanza('b', 'install ok unpacked', 'all'),
    ].join('\n'),
  );
  expect(['dpkg', 'a', 'a:i386', 'b'].map((name) => packages.get(name)?.state)).toEqual([
    'installed',
    undefined,
    'installed',
    'broken',
  ]);
  expect(packages.get('dpkg').held).toBe(true);
});
