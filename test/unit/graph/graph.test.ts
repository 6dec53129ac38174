import fc from 'fast-check';
import { expect, test } from 'vitest';
import { breakCycles, cycleIn, cyclicComponents } from '../../../src/graph/cycles.ts';
import { orderSteps } from '../../../src/graph/order.ts';
import { json, said } from '../../support/catalogs.ts';

const SIZE = 9;
const edges = fc.array(fc.tuple(fc.nat(SIZE - 1), fc.nat(SIZE - 1), fc.nat(3)), { maxLength: 25 });

function graphOf(list) {
  const steps = Array.from({ length: SIZE }, (_, id) => ({ id, priority: (id * 4) % SIZE, out: [] }));
  for (const [from, to, dropRank] of list) steps[from].out.push({ from: steps[from], to: steps[to], dropRank });
  return steps;
}

function reaches(from, to) {
  const seen = new Set([from]);
  for (const step of seen) for (const edge of step.out) seen.add(edge.to);
  return seen.has(to);
}

test('of the steps that are ready, the earliest always goes next', () => {
  fc.assert(
    fc.property(edges, (list) => {
      const steps = graphOf(list.filter(([from, to]) => from < to));
      const left = new Set(steps);
      for (const step of orderSteps(steps).steps) {
        const ready = [...left].filter((each) => ![...left].some(({ out }) => out.some(({ to }) => to === each)));
        expect(step.priority).toBe(Math.min(...ready.map(({ priority }) => priority)));
        left.delete(step);
      }
      expect(left.size).toBe(0);
    }),
  );
});

test('an automatic edge is dropped only if it would close a cycle, and a declared one never', () => {
  fc.assert(
    fc.property(edges, (list) => {
      const steps = graphOf(list.filter(([from, to, dropRank]) => dropRank > 0 || from < to));
      const before = steps.flatMap(({ out }) => out);
      breakCycles(steps);
      expect(orderSteps(steps).steps).toHaveLength(SIZE);
      for (const edge of before.filter((each) => !each.from.out.includes(each))) {
        expect(edge.dropRank).toBeGreaterThan(0);
        expect(reaches(edge.to, edge.from)).toBe(true);
      }
    }),
  );
});

test('every step on a cycle is found, and the path shown is a cycle', () => {
  fc.assert(
    fc.property(edges, (list) => {
      const steps = graphOf(list);
      const onCycle = steps.filter((step) => step.out.some(({ to }) => reaches(to, step)));
      expect(
        cyclicComponents(steps)
          .flat()
          .map(({ id }) => id)
          .sort(),
      ).toEqual(onCycle.map(({ id }) => id));
      for (const cycle of cyclicComponents(steps).map(cycleIn)) {
        expect(cycle.map(({ to }) => to.id)).toEqual([...cycle.slice(1), cycle[0]].map(({ from }) => from.id));
      }
    }),
  );
});

test('a chain of 100,000 is ordered, and a cycle of as many is reported', async () => {
  const count = 100_000;
  const chain = (closed) => ({
    resources: Array.from({ length: count }, (_, n) => ({
      type: 'Anchor',
      title: `a${n}`,
      parameters: n + 1 < count || closed ? { require: `Anchor[a${(n + 1) % count}]` } : {},
    })),
  });
  const { order } = await json(chain(false));
  expect([order.length, order[0], order.at(-1)]).toEqual([count, 'Anchor[a99999]', 'Anchor[a0]']);
  expect(said(await json(chain(true)))).toEqual([
    expect.stringMatching(/cycle: Anchor\[a0\] -> .*\(99960 more\) -> Anchor\[a0\]/),
  ]);
});
