import type { Mapping } from '../common/collections.ts';
import type { Account } from '../host/accounts/formats.ts';
import type { Catalog, PathClaim, Relation, Resource, RubyNeed } from './catalog.ts';
import type { ParameterTable } from './parameters.ts';
import type { Change, Plan, PlanContext, ReadContext, SyncPlan } from './plan.ts';

/** Work of a resource that needs its own place in the order, after the resource's `plan`. */
export interface ExtraStep {
  name: string;
  relations: readonly Relation[];
  plan(context: PlanContext): Plan;
  /** What depends on the resource waits for this step too. */
  completes?: boolean;
  /** Runs only when nothing else is ready. */
  late?: boolean;
  /** Runs even if the resource's `plan` failed, though not if it was skipped. */
  despiteFailure?: boolean;
}

export type DescribeContext = ReadContext & Pick<PlanContext, 'isSecret'>;

export interface ValidationIssue {
  message: string;
  parameter?: string;
  hint?: string;
  /** Valid for Puppet, but not implemented here. */
  unsupported?: boolean;
  /** For what is unsupported: what Puppet's library could supply. */
  needs?: RubyNeed;
  /** The resource fails before the run's first change, and the rest of the catalog is applied. */
  doomed?: boolean;
}

export interface PurgeRule {
  /** Ids up to this one are spared; `true` stands for the system's own range. */
  spareUpTo?: number | boolean;
  spareIds: number[];
  locations: string[];
}

export interface Described {
  title: string;
  parameters: Mapping;
}

/** A read-only subcommand that a type brings along. */
export interface ProviderCommand {
  usage: string;
  summary: string;
  /** `data` is what `--json` prints, and `lines` what people see. */
  run(names: string[], context: ReadContext, hasCatalog: boolean): { data: Mapping; lines: string[]; failed: boolean };
}

/** How resources of the type are told apart. */
export interface Naming<Params> {
  /** The parameter that the title stands in for; by default `name`. Null if only the title names it. */
  parameter?: string | null;
  normalize?(name: string): string;
  /** The key that no two resources of the type may share; by default the name. */
  identity?(resource: Pick<Resource<Params>, 'name' | 'params' | 'unsupported'>): string;
  /** Types that people write when they mean this one, such as a Puppet module's define around it. */
  mistakenFor?: string[];
}

/** What the schema alone cannot say about a declaration. */
export interface Validation<Params> {
  /** For a catalog that Puppet compiled: respells the values that mean something else there than in a written one. */
  fromPuppet?(parameters: Mapping): Mapping;
  /** Checks that span several parameters, or that depend on a setting. */
  check?(resource: Resource<Params>, settings: ReadContext['settings']): ValidationIssue[];
  /** Whether its values are lines of a file, which an error in the catalog must not quote. */
  editsLines?: boolean;
}

/** What a resource touches and needs, from which the order of a run follows. */
export interface Dependencies<Params> {
  claims?(resource: Resource<Params>): PathClaim[];
  /** Real paths that it edits but that only the host can tell. Purges spare them. */
  editedPaths?(resource: Resource<Params>, context: ReadContext): string[];
  /**
   * What `agent watch` is to watch besides the claims; by default `editedPaths`. A directory stands for its entries,
   * and a path may have wildcards.
   */
  watchedPaths?(resource: Resource<Params>, context: ReadContext): string[];
  /** Other resources whose parameters it applies. They count as its own for drift and for secrecy. */
  builtFrom?(resource: Resource<Params>, catalog: Catalog): readonly Resource[];
  relations?(resource: Resource<Params>, context: ReadContext): readonly Relation[];
  /** The resources that must fail before the first change because of this one, each with its reason. */
  dooms?(resource: Resource<Params>, context: ReadContext): { other: Resource; message: string; hint?: string }[];
  extraSteps?(resource: Resource<Params>, context: ReadContext): ExtraStep[];
  /** Whether its own plan runs only when nothing else is ready. */
  late?: boolean;
  /** For a type that does no work: it runs as soon as it is ready, so that what waits for it keeps its own turn. */
  early?: boolean;
}

/** One call or write for neighbours that are ready at once. Each still gets its own plan, where a failure lands. */
export interface Batching<Params> {
  /** Only resources with the same key go together. */
  key(resource: Resource<Params>): string;
  /** Lets a batch have all that are ready, ahead of whatever stands between them. */
  reorders?: boolean;
  plan(resources: Resource<Params>[], context: PlanContext): Plan;
}

/** Plans for what happens elsewhere in a run. */
export interface Hooks<Params> {
  /** Runs after `plan` when a refresh is owed. `changes` are those that the plan just made. */
  refresh?(resource: Resource<Params>, context: PlanContext, changes: readonly Change[]): Plan;
  /** Runs once, after everything, if the catalog has the type. */
  finish?(context: PlanContext): Plan;
  /** Asked after each turn of a resource: whether no other may start, as before a reboot. */
  stopsRun?(): boolean;
  /** This and the next two are for what a type keeps for each account, whether or not the catalog has the type. */
  beforeAccountRemoval?(account: Account, context: PlanContext): SyncPlan;
  /** Throws if the new uid would keep the user out. */
  beforeUidChange?(before: Account, after: Account, context: PlanContext): SyncPlan;
  afterUidChange?(before: Account, after: Account, context: PlanContext): SyncPlan;
}

/** What is on the host, whether or not the catalog declares it. */
export interface Inventory {
  /** The host's present state: one resource by name, or all that can be listed. */
  describe?(name: string | undefined, context: DescribeContext): Described[] | Promise<Described[]>;
  /** Removes what is on the host but not in the catalog. */
  purge?(rule: PurgeRule, context: PlanContext): Plan;
  /** The same for one account: in the listed files, or with `true` wherever the type finds them. */
  purgeAccount?(name: string, files: true | string[], context: PlanContext): SyncPlan;
  /** Where what each of those two removes would appear, in the form of `watchedPaths`. */
  purgedPaths?(rule: PurgeRule, context: ReadContext): string[];
  purgedPathsOfAccount?(name: string, files: true | string[], context: ReadContext): string[];
}

export interface UndoCircumstances {
  /** From the start of the run to that of the undo, in milliseconds since 1970. */
  period: { from: number; to: number };
  /** Whether the run rewrote the file at this real path, and the undo cannot put it back. */
  stays(path: string): boolean;
}

/** For `agent undo`, which sees to files itself. There is no catalog then. */
export interface Undo {
  /** For a command that had a `Reversal`. Throws if what it did has changed since. */
  takeBack(record: unknown, circumstances: UndoCircumstances, context: PlanContext): SyncPlan;
  /** Runs last, with the real paths that have been put back. */
  finish?(restored: ReadonlySet<string>, context: PlanContext): SyncPlan;
}

export type IsDue = (lastApplied: Date | undefined, now: Date) => boolean;

/** A resource type. The first four members are all that it needs; the rest are capabilities that it may take up. */
export interface Provider<Params = object> {
  /** Capitalised as in references. */
  type: string;
  summary: string;
  parameters: ParameterTable;
  plan(resource: Resource<Params>, context: PlanContext): Plan;

  /** Whether only root can change resources of this type. */
  needsRoot?: boolean;
  naming?: Naming<Params>;
  validation?: Validation<Params>;
  dependencies?: Dependencies<Params>;
  batching?: Batching<Params>;
  hooks?: Hooks<Params>;
  inventory?: Inventory;
  undo?: Undo;
  /** For the type that the `schedule` metaparameter refers to. Undefined if there is none of that name. */
  findSchedule?(name: string, catalog: Catalog): IsDue | undefined;
}
