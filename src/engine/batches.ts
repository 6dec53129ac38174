import { groupBy } from '../common/collections.ts';
import type { Order } from '../graph/order.ts';
import type { Step } from '../graph/step.ts';
import type { Resource } from '../sdk/contract.ts';

/** Picks the resources for each batch. None is offered twice. */
export class Batches {
  /** By `batchOf`, the steps that may be taken out of turn, earliest ready last. */
  private readonly waiting: Map<string, Step[]>;
  private offeredUpTo = 0;

  constructor(private readonly order: Order) {
    const { steps, readyAt } = order;
    const movable = steps.filter(({ role, resource }) => role === 'main' && resource.provider?.batching?.reorders);
    movable.sort((a, b) => (readyAt[b.id] ?? 0) - (readyAt[a.id] ?? 0) || b.priority - a.priority);
    this.waiting = groupBy(movable, (step) => batchOf(step.resource));
  }

  /** `resource` is the one at `position`. `isDue` tells whether one is still to be applied. */
  take(resource: Resource, position: number, isDue: (resource: Resource) => boolean): Resource[] {
    if (!resource.provider?.batching?.reorders) return this.neighbours(batchOf(resource), position, isDue);
    const waiting = this.waiting.get(batchOf(resource)) ?? [];
    const ready = waiting.splice(waiting.findLastIndex((step) => !this.isReady(step, position)) + 1);
    return ready
      .map((step) => step.resource)
      .filter(isDue)
      .sort((a, b) => a.index - b.index);
  }

  private neighbours(batch: string, position: number, isDue: (resource: Resource) => boolean): Resource[] {
    if (position < this.offeredUpTo) return [];
    const { steps } = this.order;
    const found: Resource[] = [];
    for (this.offeredUpTo = position; this.offeredUpTo < steps.length; this.offeredUpTo++) {
      const step = steps[this.offeredUpTo] as Step;
      const { resource } = step;
      if (resource.container) continue;
      if (step.role !== 'main' || batchOf(resource) !== batch || !this.isReady(step, position)) break;
      if (isDue(resource)) found.push(resource);
    }
    return found;
  }

  private isReady({ id }: Step, position: number): boolean {
    return (this.order.readyAt[id] ?? 0) <= position;
  }
}

export function batchOf(resource: Resource): string {
  return `${resource.type} ${resource.provider?.batching?.key(resource)}`;
}
