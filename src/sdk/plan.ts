// What a plan is given, and what it yields.
import type { Action } from '../host/actions.ts';
import type { Entry } from '../host/files/disk.ts';
import type { Host } from '../host/host.ts';
import type { Catalog, Resource } from './catalog.ts';

/** One thing that differs, and how to put it right. */
export interface Change {
  /** The parameter or aspect. If that parameter is sensitive, `from`, `to` and `detail` are hidden. */
  what: string;
  from?: string;
  to?: string;
  /** Free text, for what `from` and `to` cannot say. */
  detail?: string;
  /** The entry concerned, where the resource covers several. */
  path?: string;
  actions: Action[];
  /** Whether what it writes is worth a diff. `false` also marks those files secret. */
  showDiff?: boolean;
  /** Text from the file that it writes. It stands in for the values above only where a diff of that file would show. */
  excerpt?: Pick<Change, 'from' | 'to' | 'detail'>;
  /** When something outside the catalog that the wanted value comes from last changed. */
  inputChangedAt?: number;
  /** Where that cannot be known: when what is there now last changed. */
  foundChangedAt?: number;
  /** In a batch: whose change this is. */
  resource?: Resource;
  /** In a real run, called once the change is made and reported. It throws unless the change had its effect. */
  verify?(): Promise<void>;
}

/** Actions that serve another change, or keep a record. They are not reported, and refresh nothing. */
export interface Unreported {
  unreported: Action[];
}

/** Lets a plan that cannot wait do so, for something that it must read. A dry run waits too. */
export interface Wait {
  waitFor(): Promise<void>;
}

export type Yielded = Change | Unreported | (Change | Unreported)[] | Wait;

/**
 * The engine applies (or predicts) each change before it asks for the next, so a plan sees its own
 * effects; a failure is thrown back in at the `yield`. Changes yielded as a list count as made only
 * once all of them are.
 */
export type Plan = SyncPlan | AsyncGenerator<Yielded, void, void>;

/** A plan, or part of one, that waits only by yielding a `Wait`. */
export type SyncPlan<Result = void> = Generator<Yielded, Result, void>;

export interface ReadContext {
  catalog: Catalog;
  host: Host;
  /** The values of providers' flags, by name. `agent pull` sets `server`, and `libdir` to where its plug-ins are. */
  settings: Record<string, string[] | undefined>;
}

export interface NewEntry {
  /** As it was made. */
  entry: Entry;
  maker: Resource;
}

export type Outcome = 'pending' | 'applied' | 'failed' | 'skipped' | 'simulated';

export interface PlanContext extends ReadContext {
  warn(message: string, hint?: string): void;
  /** Shown with `--verbose`. */
  note(message: string): void;
  /** Fails the resource, but lets the plan go on with the rest of its work. */
  fail(error: unknown, about?: string): void;
  /** The same context, with its warnings and failures reported on another resource. */
  onBehalfOf(resource: Resource): PlanContext;
  /** Whether the content at this real path must not be quoted. With its `text`, keys and hashes in that count too. */
  isSecret(path: string, text?: string): boolean;
  /** Says that what is at one real path comes from another, so that it is as secret. */
  noteCopy(source: string, copy: string, isDirectory: boolean): void;
  /** Asks for one more turn after all the other steps, if the run has changed anything. */
  planAgainAtEnd(): void;
  /** Leaves some work until after even those turns. It is done if the run has changed anything, and this has not failed. */
  finishAtEnd(remainder: () => Plan): void;
  /** Fills, as the run goes on, with what is made beneath a real path. Commands are not seen. */
  newEntriesIn(directory: string): ReadonlyMap<string, NewEntry>;
  outcomeOf(resource: Resource): Outcome;
  /** Whether it has been applied, or still may be: selected, not marked noop, neither failed nor skipped. */
  willApply(resource: Resource): boolean;
}
