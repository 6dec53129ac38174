import fc from 'fast-check';
import { expect, test } from 'vitest';
import { netChangesOf } from '../../../src/features/undo/net-changes.ts';

const ABSENT = { kind: 'absent' };
const state = fc.oneof(
  fc.constant(ABSENT),
  fc.record({ kind: fc.constant('file'), content: fc.constantFrom('a', 'b', 'c') }),
  fc.record({ kind: fc.constant('link'), target: fc.constantFrom('x', 'y') }),
  fc.constant({ kind: 'directory' }),
);
const PATHS = ['/a', '/b', '/c'];
const step = fc.record({ path: fc.constantFrom(...PATHS), after: state, fails: fc.boolean() });

test('taking the net changes back gives the starting state, and needs no content but the first', () => {
  fc.assert(
    fc.property(fc.tuple(state, state, state), fc.array(step), (states, steps) => {
      const start = new Map(PATHS.map((path, index) => [path, states[index]]));
      const disk = new Map(start);
      const lines = steps.flatMap(({ path, after, fails }) => {
        const before = disk.get(path);
        if (!fails) disk.set(path, after);
        const entry = { kind: 'entry', resource: 'File', path, place: path, mount: '/', before, after };
        return [entry, fails ? { kind: 'failed' } : { kind: 'done', after }];
      });
      for (const { path, before, left, earlier } of netChangesOf(lines).reversible.toReversed()) {
        expect(left).toEqual([disk.get(path)]);
        if (before.kind === 'file') expect(earlier).toEqual([]);
        disk.set(path, before);
      }
      expect(disk).toEqual(start);
    }),
  );
});

test('a run that was cut short may have left either of two states', () => {
  const [first, second] = ['a', 'b'].map((content) => ({ kind: 'file', content }));
  const entry = { kind: 'entry', resource: 'File', path: '/a', place: '/a', mount: '/' };
  const lines = [
    { ...entry, before: ABSENT, after: first },
    { kind: 'done', after: first },
    { ...entry, before: first, after: second },
  ];
  expect(netChangesOf(lines).reversible).toMatchObject([{ before: ABSENT, left: [second, first] }]);
});
