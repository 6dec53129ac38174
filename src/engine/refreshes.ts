import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { asInRealRun } from '../common/checkouts.ts';
import type { Step } from '../graph/step.ts';
import type { Resource } from '../sdk/contract.ts';
import { hashOf } from '../store/drift.ts';
import type { OwedRefresh, State } from '../store/state.ts';
import { Unrecorded } from '../store/unrecorded.ts';

/** Names that say nothing of which catalog was read. */
const PIPE = /<(stdin|object|code)>$|^\/(dev\/(stdin$|fd\/)|proc\/)/;

const nameOf = (file: string): string => (/^<.*>$/.test(file) ? file : resolve(asInRealRun(file)));

export function originOf(catalogFile: string): string | undefined {
  return PIPE.test(catalogFile) ? undefined : nameOf(catalogFile);
}

/** What one call to `owe` added, so that it can be taken back. */
export interface NewlyOwed {
  refs: string[];
  markers: Step[];
}

/** The refreshes that one catalog is owed. They are on disk before the change that causes them is made. */
export class Refreshes {
  /** By reference. */
  private readonly owed = new Map<string, OwedRefresh[]>();
  /** Container markers already passed through, so that a class is walked once however much changes in it. */
  private readonly walked = new Set<Step>();
  private readonly catalog: string;
  private readonly resumed = new Set<OwedRefresh>();
  private readonly settled = new Set<Resource>();
  private unsaved = false;
  /** The refreshes that are owed, but not on disk. */
  private readonly unstored = new Set<string>();

  constructor(
    private readonly state: State,
    catalogFile: string,
  ) {
    this.catalog = nameOf(catalogFile);
  }

  /** Takes up what earlier runs of this catalog left. Forgets, and returns, those whose resource it no longer has. */
  resume(resources: readonly Resource[]): string[] {
    if (this.state.owed.size === 0) return [];
    const byRef = new Map(resources.map((resource) => [resource.ref, resource]));
    for (const refresh of [...this.state.owed].filter((each) => this.isOurs(each, byRef)))
      this.owed.set(refresh.resource, [...(this.owed.get(refresh.resource) ?? []), refresh]);
    for (const refresh of [...this.owed.values()].flat()) this.resumed.add(refresh);
    const orphans = [...this.owed.keys()].filter((ref) => !byRef.has(ref));
    this.drop(orphans);
    return orphans;
  }

  isOwed(resource: Resource): boolean {
    return this.owed.size > 0 && this.owed.has(resource.ref);
  }

  owedFromEarlier(resource: Resource): OwedRefresh[] {
    return this.owed.get(resource.ref)?.filter((refresh) => this.resumed.has(refresh)) ?? [];
  }

  /** Records a refresh for everything that a change in these steps reaches. */
  owe(sources: Step[]): NewlyOwed {
    const newlyOwed: NewlyOwed = { refs: [], markers: [] };
    for (const source of sources) {
      const queue = [source];
      for (const step of queue) {
        for (const { to, refresh } of step.out) {
          if (!refresh || this.walked.has(to)) continue;
          if (to.resource.container) {
            this.walked.add(to);
            newlyOwed.markers.push(to);
            queue.push(to);
          } else if (to.resource.provider?.refresh && !this.isOwed(to.resource)) {
            this.add(to.resource, source.resource);
            newlyOwed.refs.push(to.resource.ref);
          }
        }
      }
    }
    return newlyOwed;
  }

  /** Call when steps are to run after their turn, since what their containers reach may have been settled by then. */
  startAnotherPass(): void {
    this.walked.clear();
  }

  /** For a change that turned out not to happen. */
  withdraw({ refs, markers }: NewlyOwed): void {
    for (const marker of markers) this.walked.delete(marker);
    this.drop(refs);
  }

  settle(resource: Resource): void {
    this.drop([resource.ref]);
    this.settled.add(resource);
  }

  wasSettled(resource: Resource): boolean {
    return this.settled.has(resource) && !this.isOwed(resource);
  }

  /** For an undo, which has no catalog of its own. */
  forget(isMoot: (refresh: OwedRefresh) => boolean): void {
    for (const refresh of [...this.state.owed].filter(isMoot)) this.unsaved = this.state.owed.delete(refresh);
  }

  /** Call before and after acting. Refreshes that pass without doing anything need no write each. */
  save(): void {
    if (!this.unsaved || !this.state.save()) return;
    this.unsaved = false;
    this.unstored.clear();
  }

  /** Call after `save`. Throws if a change in these steps may owe a refresh that the next run would not know of. */
  requireStored(sources: Step[]): void {
    const [ref] = this.unstored;
    if (ref === undefined || !sources.some(({ out }) => out.some(({ refresh }) => refresh))) return;
    const { path, lastObstacle } = this.state.directory;
    throw new Unrecorded(`the refresh that ${ref} would be owed cannot be stored in ${path}`, lastObstacle);
  }

  /** A catalog may be piped in, or saved under a new name each time. Then two of three signs must agree. */
  private isOurs({ resource, cause, catalog, declaration }: OwedRefresh, byRef: Map<string, Resource>): boolean {
    if (catalog === this.catalog && !PIPE.test(catalog)) return true;
    const own = byRef.get(resource);
    if (!own) return false;
    const isGone = PIPE.test(catalog) || !existsSync(catalog);
    const isAlike = (declaration ?? hashOf(own)) === hashOf(own);
    return [isGone, isAlike, byRef.has(cause)].filter(Boolean).length >= 2;
  }

  private add(resource: Resource, cause: Resource): void {
    const refresh = {
      resource: resource.ref,
      cause: cause.ref,
      since: new Date().toISOString(),
      catalog: this.catalog,
      declaration: hashOf(resource),
    };
    this.owed.set(resource.ref, [refresh]);
    this.state.owed.add(refresh);
    this.unstored.add(resource.ref);
    this.unsaved = true;
  }

  private drop(refs: string[]): void {
    for (const ref of refs) {
      for (const refresh of this.owed.get(ref) ?? []) this.state.owed.delete(refresh);
      this.owed.delete(ref);
      this.unstored.delete(ref);
    }
    this.unsaved ||= refs.length > 0;
  }
}
