import fc from 'fast-check';
import { expect, test } from 'vitest';
import { IniFile } from '../../../providers/ini_setting/ini.ts';
import { crontabFormat } from '../../../providers/records/cron/crontab.ts';
import { aliasesFormat } from '../../../providers/records/mailalias/aliases.ts';
import { linesEqualTo, linesMatching } from '../../../providers/shared/line-search.ts';
import { requiredTexts, rubyRegExp } from '../../../providers/shared/ruby-regexp.ts';
import { splitLines } from '../../../src/common/lines.ts';
import { unifiedDiff } from '../../../src/common/unified-diff.ts';
import { fileOf } from '../../support/lines.ts';

const textOf = (samples, maxLength) =>
  fc.array(fc.constantFrom(...samples), { maxLength }).map((lines) => lines.map((line) => `${line}\n`).join(''));

/** Calls `check` before the first of some random edits, and after each. */
function whileEditing(samples, check) {
  const edits = fc.array(fc.array(fc.tuple(fc.nat(), textOf(samples, 3)), { maxLength: 3 }), { maxLength: 5 });
  fc.assert(
    fc.property(textOf(samples, 12), fc.boolean(), edits, (text, isEnded, all) => {
      const file = fileOf(isEnded ? text : text.slice(0, -1));
      check(file);
      for (const changes of all) {
        const edit = new Map(changes.map(([at, lines]) => [at % (file.lines.length + 1), lines]));
        const wanted = file.textWith(edit);
        file.apply(edit);
        expect(file.lines).toEqual(splitLines(wanted));
        check(file);
      }
    }),
    { numRuns: 40 },
  );
}

test.for([
  ['aliases', aliasesFormat, ['a: x', 'b: y,', '  z', '# note', '', 'junk']],
  ['crontab', crontabFormat, ['# Puppet Name: a', '# Puppet Name: b', 'A=b', '@daily x', '1 2 * * * y', '# note']],
])('the index of an edited %s has what the whole text gives', ([, format, samples]) => {
  whileEditing(samples, (file) => {
    const [index, all] = [file.indexedBy(format), format.parse(file.lines)];
    for (const key of ['a', 'b', '']) expect(index.find(key)).toEqual(all.filter(({ name = '' }) => name === key));
    expect(index.entries).toEqual(all);
  });
});

test('an edited INI file is edited further as its text would be', () => {
  const dialect = { separator: ' = ', prefix: '[', suffix: ']', indentCharacter: ' ' };
  const editsOf = (ini) =>
    ['', 'a', 'b'].flatMap((section) => [ini.setting(section, 'k', 'new'), ini.removing(section, 'k')]);
  whileEditing(['[a]', '[b]', '[]', 'k = 1', '  j = 2', '; k = 0', ''], (file) => {
    expect(editsOf(new IniFile(file, dialect))).toEqual(editsOf(new IniFile(fileOf(file.lines.join('')), dialect)));
  });
});

test('searches find the same lines once they have an index', () => {
  const patterns = ['^port =', '^#?\\s*ports? ', 'port = (1|2)$', 'host|port', 'hosts{0,1} =', '(?i)PORT', '\\x70ort'];
  whileEditing(['port = 1', '# ports = 2', 'host = port', 'PORT = 3', 'port = 1\r'], (file) => {
    const where = (fits) => file.lines.flatMap((line, at) => (fits(line) ? at : []));
    for (const pattern of Array(8).fill(patterns).flat())
      expect(linesMatching(pattern, file)).toEqual(where((line) => rubyRegExp(pattern).test(line)));
    expect(linesEqualTo('port = 1', file)).toEqual(where((line) => /^port = 1(\r?\n)?$/.test(line)));
  });
});

test.for([
  ['^net\\.ip\\s*=', ['net.ip', '=']],
  ['colou?r+s{2}', ['colo', 'r']],
  ['a(bc|d)?e[f|]g$', ['a', 'e', 'g']],
  ['one|two', []],
  ['a{x|b}', []],
  ['(a)\\1bc', []],
])('the texts that %s needs', ([pattern, texts]) => {
  expect(requiredTexts(pattern)).toEqual(texts);
});

test("the diff of an edit's stretch is that of the whole file", () => {
  const text = Array.from({ length: 30 }, (_, at) => `line ${at}\n`).join('');
  const changes = fc.array(fc.tuple(fc.nat(30), fc.constantFrom('x\n', 'y\nz\n')), { minLength: 1, maxLength: 3 });
  fc.assert(
    fc.property(changes, (each) => {
      const [file, edit] = [fileOf(text), new Map(each)];
      const { old, wanted, skipped } = file.stretchOf(edit, 3);
      expect(unifiedDiff('f', old, wanted, skipped)).toBe(unifiedDiff('f', text, file.textWith(edit)));
    }),
  );
});
