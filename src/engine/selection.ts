import type { Graph } from '../graph/build.ts';
import type { Resource } from '../sdk/contract.ts';
import type { Schedules } from './schedules.ts';

/** Which resources a run applies, and which it only simulates. Both pass from containers to their contents. */
export class Selection {
  /** Tags that were asked for, and that no resource has. */
  readonly unmatched: Set<string>;
  private readonly noop = new Set<Resource>();
  private readonly wanted = new Set<Resource>();
  private readonly unwanted = new Set<Resource>();

  constructor(
    { order, containers, catalog }: Graph,
    private readonly tags: string[],
    skipTags: string[],
    readonly schedules: Schedules,
    isNoopByDefault = false,
  ) {
    this.unmatched = new Set([...tags, ...skipTags].map((tag) => tag.toLowerCase()));
    const hasNoop = isNoopByDefault || catalog.resources.some(({ meta }) => meta.noop);
    if (tags.length + skipTags.length === 0 && !hasNoop) return;
    // In run order, a container comes before what it holds.
    for (const { resource, role } of order.steps) {
      if (role !== 'main' && role !== 'start') continue;
      const holders = containers.get(resource);
      // A check changes nothing, and has to judge what is enforced.
      const byDefault = isNoopByDefault && !resource.provider?.judgesRun;
      const inheritsNoop = holders?.length ? holders.some((holder) => this.noop.has(holder)) : byDefault;
      if (resource.meta.noop ?? inheritsNoop) this.noop.add(resource);
      if (tags.length === 0 && skipTags.length === 0) continue;
      const own = tagsOf(resource);
      for (const tag of own) this.unmatched.delete(tag);
      // A compiler has already passed tags down, by its own rules.
      const inherits = (set: Set<Resource>): boolean => !resource.tags && !!holders?.some((holder) => set.has(holder));
      if (tags.some((tag) => own.includes(tag.toLowerCase())) || inherits(this.wanted)) this.wanted.add(resource);
      if (skipTags.some((tag) => own.includes(tag.toLowerCase())) || inherits(this.unwanted))
        this.unwanted.add(resource);
    }
  }

  includes(resource: Resource): boolean {
    const isWanted = this.tags.length === 0 || this.wanted.has(resource) || resource.provider?.judgesRun === true;
    const isTagged = isWanted && !this.unwanted.has(resource);
    return isTagged && !resource.leftOut && this.schedules.holdingBack(resource) === undefined;
  }

  get hasNoop(): boolean {
    return this.noop.size > 0;
  }

  isNoop(resource: Resource): boolean {
    return this.noop.has(resource);
  }
}

/** `a::b` also carries the tags `a` and `b`. */
function tagsOf({ type, title, tags, meta }: Resource): string[] {
  const declared = [...(meta.tag ?? []), type, ...(/^\w[\w:.-]*$/.test(title) ? [title] : [])];
  return [...(tags ?? []), ...declared.flatMap((tag) => [tag, ...tag.split('::')])].map((tag) =>
    String(tag).toLowerCase(),
  );
}
