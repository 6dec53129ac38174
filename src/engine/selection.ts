import type { Graph } from '../graph/build.ts';
import type { Resource } from '../sdk/contract.ts';
import type { Schedules } from './schedules.ts';

/** Which resources a run applies, and which it only simulates. Both pass from containers to their contents. */
export class Selection {
  /** Tags that were asked for, and that no resource has. */
  readonly unmatched: Set<string>;
  private readonly noop = new Set<Resource>();
  private readonly wanted = new Set<Resource>();
  /** Each with the tag that it is skipped for. */
  private readonly unwanted = new Map<Resource, string>();

  constructor(
    { order, containers, catalog }: Graph,
    private readonly tags: string[],
    skipTags: string[],
    readonly schedules: Schedules,
    private readonly isNoopByDefault = false,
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
      const givers = (!resource.tags && holders) || [];
      const isOwn = (tag: string): boolean => own.includes(tag.toLowerCase());
      if (tags.some(isOwn) || givers.some((holder) => this.wanted.has(holder))) this.wanted.add(resource);
      const skipped = skipTags.find(isOwn) ?? givers.flatMap((holder) => this.unwanted.get(holder) ?? [])[0];
      if (skipped !== undefined) this.unwanted.set(resource, skipped);
    }
  }

  includes(resource: Resource): boolean {
    const isWanted = this.tags.length === 0 || this.wanted.has(resource) || resource.provider?.judgesRun === true;
    const isTagged = isWanted && !this.unwanted.has(resource);
    return isTagged && !resource.leftOut && this.schedules.holdingBack(resource) === undefined;
  }

  /** For a resource that tags leave out. */
  whyUntagged(resource: Resource): string {
    const tag = this.unwanted.get(resource);
    return tag === undefined
      ? `left alone, because it has no tag of --tags ${this.tags.join(',')}`
      : `left alone, because --skip-tags has its tag '${tag}'`;
  }

  whyNoop({ meta }: Resource): string {
    const marked = meta.noop ? 'it' : this.isNoopByDefault ? 'this host' : 'what contains it';
    return `only checked, because ${marked} is marked noop`;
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
