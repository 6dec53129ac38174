import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { applyMode, SYMBOLIC_MODE, symbolicMode } from '../../../providers/files/tree/mode.ts';
import { formatMode } from '../../../src/common/modes.ts';

test('symbolic modes mean what they mean to Puppet', () => {
  const [, ...recorded] = readFileSync(new URL('puppet-modes.txt', import.meta.url), 'utf8')
    .trim()
    .split('\n');
  const ours = recorded.map((line) => {
    const [kind, before, spec] = line.split(' ');
    const after =
      SYMBOLIC_MODE.test(spec) && formatMode(applyMode(spec, Number.parseInt(before, 8), kind === 'directory'));
    return `${kind} ${before} ${spec} ${after}`;
  });
  expect(ours.length).toBeGreaterThan(200);
  expect(ours).toEqual(recorded);
});

test('a mode that is described symbolically gives that mode again', () => {
  fc.assert(
    fc.property(fc.nat(0o7777), fc.nat(0o777), (mode, other) => applyMode(symbolicMode(mode), other, true) === mode),
  );
});
