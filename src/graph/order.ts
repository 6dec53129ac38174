import type { Edge, Step } from './step.ts';

export interface Order {
  steps: Step[];
  /** By step id: how many steps had run when it became ready. */
  readyAt: Int32Array;
}

/** Kahn's algorithm. Steps on or behind a cycle are left out. */
export function orderSteps(steps: readonly Step[]): Order {
  const waiting = new Int32Array(steps.length);
  const count = ({ to }: Edge): void => {
    waiting[to.id] = (waiting[to.id] ?? 0) + 1;
  };
  for (const step of steps) step.out.forEach(count);
  const ready = new StepHeap();
  for (const step of steps) if (waiting[step.id] === 0) ready.push(step);
  const order: Order = { steps: [], readyAt: new Int32Array(steps.length) };
  for (let step = ready.pop(); step; step = ready.pop()) {
    order.steps.push(step);
    for (const { to } of step.out) {
      const left = (waiting[to.id] ?? 0) - 1;
      waiting[to.id] = left;
      if (left > 0) continue;
      order.readyAt[to.id] = order.steps.length;
      ready.push(to);
    }
  }
  return order;
}

class StepHeap {
  private readonly steps: Step[] = [];

  push(step: Step): void {
    const { steps } = this;
    let at = steps.length;
    while (at > 0) {
      const parent = steps[(at - 1) >> 1];
      if (!parent || parent.priority <= step.priority) break;
      steps[at] = parent;
      at = (at - 1) >> 1;
    }
    steps[at] = step;
  }

  pop(): Step | undefined {
    const { steps } = this;
    const first = steps[0];
    const last = steps.pop();
    if (!last || steps.length === 0) return first;
    let at = 0;
    for (let child = 1; child < steps.length; child = at * 2 + 1) {
      if ((steps[child + 1]?.priority ?? Infinity) < (steps[child]?.priority ?? Infinity)) child++;
      const smaller = steps[child];
      if (!smaller || smaller.priority >= last.priority) break;
      steps[at] = smaller;
      at = child;
    }
    steps[at] = last;
    return first;
  }
}
