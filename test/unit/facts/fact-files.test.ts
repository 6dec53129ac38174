import { expect, test } from 'vitest';
import { type FactFileKind, factFilesIn, factsIn } from '../../../src/facts/fact-files.ts';

function read(text: string, kind: FactFileKind = 'lines') {
  const mistakes: (number | undefined)[] = [];
  const facts = factsIn({ file: 'f', text }, kind, {
    parse: (source) => JSON.parse(source.text),
    onMistake: (_, { line }) => void mistakes.push(line),
  });
  return { facts: Object.fromEntries(facts), mistakes };
}

test('hidden files and copies that were left behind give no facts', () => {
  const names = ['b.txt', '.a.txt', 'a', 'a~', 'a.bak', 'a.rpmnew', 'a.dpkg-old', 'a.exe'];
  expect(factFilesIn('/d', names)).toEqual(['/d/a', '/d/b.txt']);
});

test.for<[string, FactFileKind, object, number[]]>([
  ['Role=web\r\nrack = 4\n# old=1\n\nnone=\nsum=a=b', 'lines', { role: 'web', rack: '4', sum: 'a=b' }, []],
  ['a=1\nno fact\nb=2', 'lines', { a: '1', b: '2' }, [2]],
  ['{"Rack": {"Row": 4}}', 'program', { rack: { Row: 4 } }, []],
  ['note=see: this', 'program', { note: 'see: this' }, []],
  ['Warning: slow\na=1', 'program', { a: '1' }, [1]],
  ['{"cut": "sho', 'program', {}, [1]],
  ['', 'program', {}, []],
])('%j, read as %s', ([text, kind, facts, mistakes]) => {
  expect(read(text, kind)).toEqual({ facts, mistakes });
});

test('the value of a line is read back whole', () => {
  let seed = 1;
  const next = (below: number): number => {
    seed = (seed * 48_271) % 2_147_483_647;
    return seed % below;
  };
  const characters = [...'aZ0 \t=:#{}"\'\\$é☃'];
  for (let round = 0; round < 500; round++) {
    const value = Array.from({ length: 1 + next(12) }, () => characters[next(characters.length)]).join('');
    for (const kind of ['lines', 'program'] as const)
      expect(read(`name=${value}${next(2) ? '\r\n' : '\n'}`, kind)).toEqual({ facts: { name: value }, mistakes: [] });
  }
});
