import type { Order } from '../graph/order.ts';
import type { Step } from '../graph/step.ts';
import type { Follower, PlanContext, Resource } from '../sdk/contract.ts';
import { batchOf } from './batches.ts';
import type { Queue } from './queue.ts';

/** Lets a type add later resources to a batch, where it knows that what stands between does not bear on them. */
export class Overtaking {
  /** If their call has failed, they are left to go in their turn. */
  private readonly tried = new Set<Resource>();

  /** `following` gives the steps after the one in hand, for as long as they are due. */
  constructor(
    private readonly order: Order,
    private readonly queue: Queue,
    private readonly following: () => Iterable<Step>,
  ) {}

  async joining(batch: Resource[], context: PlanContext): Promise<Resource[]> {
    const [first] = batch;
    if (!first || this.tried.has(first)) return [];
    const found = (await first.provider?.batching?.overtaking?.(batch, this.followers(first, batch), context)) ?? [];
    for (const resource of found) this.tried.add(resource);
    return found;
  }

  private *followers(first: Resource, batch: Resource[]): Generator<Follower> {
    const members = new Set(batch);
    for (const { id, resource } of this.following()) {
      if (members.has(resource)) continue;
      const isReady = (this.order.readyAt[id] ?? 0) <= (this.queue.position ?? 0);
      yield { resource, mayJoin: isReady && batchOf(resource) === batchOf(first) };
    }
  }
}
