import type { Step } from '../graph/step.ts';
import type { Resource } from '../provider/contract.ts';
import type { State } from './state.ts';

/** What one call to `owe` added, so that it can be taken back. */
export interface Promised {
  refs: string[];
  markers: Step[];
}

/** The refreshes that are owed. They are on disk before the change that causes them is made. */
export class Refreshes {
  /** Container markers already passed through, so that a class is walked once however much changes in it. */
  private readonly walked = new Set<Step>();
  private unsaved = false;

  constructor(
    private readonly state: State,
    private readonly catalogFile: string,
  ) {}

  isOwed(resource: Resource): boolean {
    return this.state.owed.has(resource.ref);
  }

  /** Records a refresh for everything that a change in these steps reaches. */
  owe(sources: Step[]): Promised {
    const promised: Promised = { refs: [], markers: [] };
    for (const source of sources) {
      const queue = [source];
      for (const step of queue) {
        for (const { to, refresh } of step.out) {
          if (!refresh || this.walked.has(to)) continue;
          if (to.resource.container) {
            this.walked.add(to);
            promised.markers.push(to);
            queue.push(to);
          } else if (to.resource.provider?.refresh && !this.isOwed(to.resource)) {
            const since = new Date().toISOString();
            this.state.owed.set(to.resource.ref, { cause: source.resource.ref, since, catalog: this.catalogFile });
            promised.refs.push(to.resource.ref);
          }
        }
      }
    }
    this.unsaved ||= promised.refs.length > 0;
    return promised;
  }

  /** For a change that turned out not to happen. */
  withdraw({ refs, markers }: Promised): void {
    for (const marker of markers) this.walked.delete(marker);
    this.drop(refs);
  }

  settle(resource: Resource): void {
    this.drop([resource.ref]);
  }

  /** Forgets those that this catalog file once owed to resources it no longer has. Another catalog's stay. */
  dropOrphans(resources: readonly Resource[]): string[] {
    if (this.state.owed.size === 0) return [];
    const present = new Set(resources.map((resource) => resource.ref));
    const orphans = [...this.state.owed].flatMap(([ref, { catalog }]) =>
      catalog === this.catalogFile && !present.has(ref) ? ref : [],
    );
    this.drop(orphans);
    return orphans;
  }

  /** Call before and after acting. Refreshes that pass without doing anything need no write each. */
  save(): void {
    if (this.unsaved) this.state.save();
    this.unsaved = false;
  }

  private drop(refs: string[]): void {
    for (const ref of refs) this.state.owed.delete(ref);
    this.unsaved ||= refs.length > 0;
  }
}
