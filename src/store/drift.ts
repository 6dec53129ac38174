import { createHash, hash } from 'node:crypto';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { asInRealRun } from '../common/checkouts.ts';
import { getOrCompute, isMapping } from '../common/collections.ts';
import type { Catalog, Change, Resource } from '../sdk/contract.ts';
import { type AppliedCatalog, readApplied, type Trace, writeApplied } from './applied.ts';
import { REPORT_FILE } from './reports.ts';
import type { State, StateDirectory } from './state.ts';

const STAMP_KEY = 'applied catalog';
const MOST_PENDING = 200;

/** By reference, the resources that have yet to be applied as they now are, each with its stored trace. */
type Pending = Record<string, Trace | null>;

/** What is remembered is the stamp alone if nothing is pending. */
function pendingIn(remembered: unknown, stamp: string): Pending | undefined {
  if (remembered === stamp) return {};
  const fits = isMapping(remembered) && remembered.stamp === stamp && isMapping(remembered.pending);
  return fits ? (remembered.pending as Pending) : undefined;
}

/**
 * Tells what the catalog newly asks for, and what it no longer has, by a hash of each resource's
 * parameters as last applied. While the catalog's stamp is the same, and nothing new is applied, nothing is read or computed.
 */
export class Drift {
  private readonly stamp: string | undefined;
  /** Undefined unless the catalog is the same as in the last run. */
  private readonly pending: Pending | undefined;
  private readonly verdicts = new Map<Resource, boolean>();
  private stored: AppliedCatalog[] | undefined;
  private lastRunAt: number | undefined;

  constructor(
    private readonly directory: StateDirectory,
    private readonly state: State,
    private readonly catalog: Catalog & { resources: readonly Resource[] },
    stamp: string | undefined,
  ) {
    this.stamp = stamp && `${stamp} ${catalog.origin}`;
    this.pending = this.stamp === undefined ? undefined : pendingIn(state.recall(STAMP_KEY), this.stamp);
  }

  /** Whether an earlier run applied the same parameters, from the same sources. */
  wasAskedBefore(resource: Resource, { inputChangedAt, foundChangedAt }: Change): boolean {
    if (this.pending ? resource.ref in this.pending : !this.isAsLastApplied(resource)) return false;
    if (inputChangedAt === undefined) return true;
    this.lastRunAt ??= statSync(join(this.directory.path, REPORT_FILE), { throwIfNoEntry: false })?.mtimeMs ?? 0;
    return foundChangedAt === undefined ? inputChangedAt <= this.lastRunAt : foundChangedAt > this.lastRunAt;
  }

  /**
   * What has left this catalog, under a key that none of its resources has. `leftBehind` tells what a resource that is
   * still there no longer manages. What another catalog has taken over since does not count.
   */
  departed(
    wasApplied: (resource: Resource) => boolean,
    leftBehind: (resource: Resource, trace: Trace) => [string, Trace][],
  ): [string, Trace][] {
    const own = this.isRecorded(wasApplied) || this.catalog.origin === undefined ? undefined : this.own();
    if (!own?.traces) return [];
    const later = this.all().slice(0, this.all().indexOf(own));
    const present = new Map(this.catalog.resources.map((resource) => [resource.ref, resource]));
    return Object.entries(own.traces)
      .flatMap(([ref, trace]): [string, Trace][] => {
        const resource = present.get(ref);
        if (!resource) return [[ref, trace]];
        return wasApplied(resource) ? leftBehind(resource, trace) : [];
      })
      .filter(([key, { former }]) => !later.some(({ traces }) => traces?.[former?.ref ?? key]));
  }

  /** By reference, what the last run had and this one has otherwise, or not at all. */
  superseded(): [string, Trace][] {
    if (this.pending)
      return Object.entries(this.pending).flatMap(([ref, trace]): [string, Trace][] => (trace ? [[ref, trace]] : []));
    const present = new Map(this.catalog.resources.map((resource) => [resource.ref, resource]));
    return Object.entries(this.last()?.traces ?? {}).filter(([ref]) => {
      const resource = present.get(ref);
      return !resource || !this.isAsLastApplied(resource);
    });
  }

  /** `unnamed` has left, and is kept for a run that can name it. */
  record(
    wasApplied: (resource: Resource) => boolean,
    traceOf: (resource: Resource) => Trace | undefined,
    unnamed: [string, Trace][],
  ): void {
    if (this.isRecorded(wasApplied)) return;
    const resources = this.catalog.resources.filter(({ container }) => !container);
    const [own, previous] = [this.own(), this.last()?.hashes ?? {}];
    const hashes = Object.fromEntries(unnamed.map(([ref]) => [ref, '']));
    const pending: string[] = [];
    let differs = !own?.traces || Object.keys(previous).length !== resources.length + unnamed.length;
    for (const resource of resources) {
      const { ref } = resource;
      if (pending.length <= MOST_PENDING && !wasApplied(resource) && !this.isAsLastApplied(resource)) pending.push(ref);
      hashes[ref] = wasApplied(resource) ? this.hashWithParts(resource) : (previous[ref] ?? '');
      differs ||= hashes[ref] !== previous[ref];
    }
    const traces = Object.fromEntries(unnamed);
    for (const resource of differs ? resources : []) {
      const trace = (wasApplied(resource) ? undefined : own?.traces?.[resource.ref]) ?? traceOf(resource);
      if (trace) traces[resource.ref] = trace;
    }
    const saved = !differs || this.store({ origin: this.catalog.origin, hashes, traces });
    const stamp = saved && unnamed.length === 0 && pending.length <= MOST_PENDING ? this.stamp : undefined;
    const stored = differs ? traces : own?.traces;
    const partly = { stamp, pending: Object.fromEntries(pending.map((ref) => [ref, stored?.[ref] ?? null])) };
    this.state.remember(STAMP_KEY, stamp && pending.length > 0 ? partly : stamp);
  }

  /** To apply these again will be no repair. */
  forget(refs: ReadonlySet<string>): void {
    for (const { hashes } of this.all()) for (const ref of refs) hashes[ref] &&= '';
    writeApplied(this.directory, this.all());
    this.state.remember(STAMP_KEY, undefined);
  }

  /** Whether the run has applied nothing that the record lacks. */
  private isRecorded(wasApplied: (resource: Resource) => boolean): boolean {
    if (!this.pending) return false;
    const refs = new Set(Object.keys(this.pending));
    return (
      refs.size === 0 || !this.catalog.resources.some((resource) => wasApplied(resource) && refs.has(resource.ref))
    );
  }

  private store(applied: AppliedCatalog): boolean {
    const others = this.all().filter(({ origin }) => origin !== applied.origin);
    // What another catalog wanted otherwise is no longer as that one applied it.
    for (const { hashes } of others)
      for (const [ref, now] of Object.entries(applied.hashes)) if (now && hashes[ref] !== now) hashes[ref] &&= '';
    return writeApplied(this.directory, [applied, ...others]);
  }

  /** Hashes a resource once, however many changes it makes. */
  private isAsLastApplied(resource: Resource): boolean {
    const last = this.last()?.hashes[resource.ref];
    return !!last && getOrCompute(this.verdicts, resource, () => last === this.hashWithParts(resource));
  }

  private hashWithParts(resource: Resource): string {
    return hashOf(resource, resource.provider?.builtFrom?.(resource, this.catalog));
  }

  private all(): AppliedCatalog[] {
    this.stored ??= readApplied(this.directory);
    return this.stored;
  }

  private own(): AppliedCatalog | undefined {
    return this.all().find(({ origin }) => origin === this.catalog.origin);
  }

  /** A catalog that is new here may be the last one under another name. */
  private last(): AppliedCatalog | undefined {
    return this.own() ?? this.all()[0];
  }
}

export function hashOf({ params }: Resource, parts?: readonly Resource[]): string {
  const text = asInRealRun(JSON.stringify(parts ? [params, parts.map((part) => [part.name, part.params])] : params));
  // The one-shot call, new in Node 20.12, leaves no native object behind for each resource.
  return (hash ? hash('sha1', text, 'base64') : createHash('sha1').update(text).digest('base64')).slice(0, 16);
}
