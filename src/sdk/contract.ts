// Resources, providers and plans. Each of these types refers to the others, so they share one file.
import type { Mapping } from '../common/collections.ts';
import type { Place, Problem } from '../common/problem.ts';
import type { Action } from '../host/actions.ts';
import type { Host } from '../host/host.ts';
import type { SourceRequest } from '../host/web/file-server.ts';
import type {
  Described,
  Entrant,
  IsDue,
  Phase,
  PurgeRule,
  RubyNeed,
  UndoCircumstances,
  ValidationIssue,
  WarningKind,
} from './capabilities.ts';
import type { PathClaim } from './claims.ts';
import type { Metaparameters } from './metaparameters.ts';
import type { ParameterTable } from './parameters.ts';

/** A resource type. The first four members are all that it needs; the rest are capabilities that it may take up. */
export interface Provider<Params = object> {
  /** Capitalised as in references. */
  type: string;
  summary: string;
  parameters: ParameterTable;
  plan(resource: Resource<Params>, context: PlanContext): Plan;

  /** Whether only root can change resources of this type. */
  needsRoot?: boolean;
  /** Its name is one that sites use for types of their own, so a define or a plug-in of that name takes its place. */
  yieldsName?: boolean;
  /** It stands in for a module's type, so a resource that uses anything it lacks is Ruby's. */
  standsIn?: boolean;
  naming?: Naming<Params>;
  validation?: Validation<Params>;
  /** The parameters that a dry run lists where it cannot predict the resource. `content` is that of the file of its name. */
  outline?: readonly string[];
  /** Likewise, for a file that is made of others: how to name its sources, and its content as far as it can be read now. */
  outlineContent?(
    resource: Resource<Params>,
    context: ReadContext,
  ): { sources: string[]; content?: Buffer | { file: string }; parts?: string[] };

  /**
   * Whether the plan of the whole run rests on a parameter, so that its Deferred function cannot wait for the resource's
   * turn. By default that is so of `path` and `target`. It always is of the name and of `provider`.
   */
  isNeededEarly?(parameter: string): boolean;

  /** The paths that a resource owns, edits, mounts, copies, reads or purges. */
  footprint?(resource: Resource<Params>): Footprint;
  /** Other resources whose parameters it applies. They count as its own for drift, secrecy and the final look. */
  builtFrom?(resource: Resource<Params>, catalog: Catalog): readonly Resource[];
  /** A digest of what it copies from outside the catalog, so that a rejected catalog is tried again once that changes. */
  sourceStamp?(resource: Resource<Params>, context: ReadContext): Promise<string | undefined>;
  /** What its plan is sure to ask a Puppet server first, so that a pull can ask ahead. */
  servedRequest?(resource: Resource<Params>, settings: ReadContext['settings']): SourceRequest | undefined;
  relations?(resource: Resource<Params>, context: ReadContext): readonly Relation[];
  /** The resources that must fail before the first change because of this one, each with its reason. */
  dooms?(resource: Resource<Params>, context: ReadContext): { other: Resource; message: string; hint?: string }[];

  /** Whether the resource takes access away, which what another resource has `notDone` must not hold back. */
  revokes?(resource: Resource<Params>, host: Host): boolean;

  phase?: Phase;
  steps?(resource: Resource<Params>, context: ReadContext): ExtraStep[];
  /** One step for the whole type, after the final look. It is queued once a resource of the type has had a turn. */
  lastStep?(context: PlanContext): Plan;
  /** Its last step judges the whole run. That comes after all others, in a watcher's repairs too, and nothing may follow it. */
  judgesRun?: boolean;
  batching?: Batching<Params>;
  /**
   * Names the file that its plan reads only with `linesOf` and changes with `editLines`. Neighbours that give the same
   * name share one write. Its plan may be run and dropped, so it must not use `warnOnce`.
   */
  sharedFile?(resource: Resource<Params>, host: Host): string | undefined;
  /** Its plan is no comparison of a state, so the final look does not run it again. */
  isStateless?: boolean;
  /** Whether a change comes with time or with every run, as an upgrade to the latest version does, and so is no drift. */
  isRoutine?(resource: Resource<Params>, change: Change): boolean;
  /** Runs after `plan` when a refresh is owed. `changes` are those that the plan just made. */
  refresh?(resource: Resource<Params>, context: PlanContext, changes: readonly Change[]): Plan;
  /** Asked after each turn of a resource: whether no other may start, as before a reboot. */
  stopsRun?(): boolean;

  /** The host's present state: one resource by name, or all that can be listed. */
  describe?(name: string | undefined, context: DescribeContext): Described[] | Promise<Described[]>;
  purge?: Purge;
  leftover?: Leftover<Params>;
  undo?: Undo;
  logins?: Logins;
  /** For the type that the `schedule` metaparameter refers to. Undefined if there is none of that name. */
  findSchedule?(name: string, catalog: Catalog): IsDue | undefined;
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
  /** Well-known names that are types too, which `agent resource` takes for names even on a host that lacks them. */
  namesLikeTypes?: string[];
}

/** What the schema alone cannot say about a declaration. */
export interface Validation<Params> {
  /** For a catalog that Puppet compiled: respells the values that mean something else there than in a written one. */
  fromPuppet?(parameters: Mapping): Mapping;
  /** Checks that span several parameters, or that depend on a setting. */
  check?(resource: Resource<Params>, settings: ReadContext['settings'], fromPuppet: boolean): ValidationIssue[];
  /** Like a provider's `dooms`, for what needs no host to tell, so that `agent validate` finds it too. */
  dooms?(resource: Resource<Params>, catalog: Catalog): { other: Resource; message: string; hint?: string }[];
  /**
   * For `agent validate` alone: the checks of its plan that need only the catalog and the checkout. It may throw, as the
   * plan would. The host is the one that validates, so nothing else may be read from it.
   */
  foresee?(resource: Resource<Params>, context: ReadContext): ValidationIssue[];
  /** Whether its values are lines of a file, which an error in the catalog must not quote. */
  editsLines?: boolean;
}

/** Work of a resource that needs its own place in the order, after the resource's `plan`. */
export interface ExtraStep {
  name: string;
  relations: readonly Relation[];
  plan(context: PlanContext): Plan;
  /** What depends on the resource waits for this step too. */
  completes?: boolean;
  phase?: Phase;
  /** Runs even if the resource's `plan` failed, though not if it was skipped. */
  despiteFailure?: boolean;
  /** It takes access away, so it runs even if the resource's `plan` was skipped for what another has `notDone`. */
  revokes?: boolean;
}

/** One call or write for neighbours that are ready at once. Each still gets its own plan, where a failure lands. */
export interface Batching<Params> {
  /** Only resources with the same key go together. */
  key(resource: Resource<Params>): string;
  /** Lets a batch have all that are ready, ahead of whatever stands between them. */
  reorders?: boolean;
  /** Picks those that join a batch ahead of what stands between. `following` is what comes after it, in order. */
  overtaking?(batch: Resource<Params>[], following: Iterable<Follower>, context: PlanContext): Promise<Resource[]>;
  plan(resources: Resource<Params>[], context: PlanContext): Plan;
}

export interface Follower {
  resource: Resource;
  /** It has the batch's type and key, and waits for nothing that is still to come. */
  mayJoin: boolean;
}

/** Removes what is on the host but not in the catalog, for a `resources` that names the type. */
export interface Purge {
  /** Where what it removes would appear, in the form that a `HostClaim` finds. */
  find(rule: PurgeRule, context: ReadContext): string[];
  plan(rule: PurgeRule, context: PlanContext): Plan;
}

/** For a resource that has left the catalog. By default it is sought at the path that it owns, or with `describe`. */
export interface Leftover<Params> {
  /** It lets someone in, so it is named however many have left. */
  isAccess?: boolean;
  /** What to declare to be rid of it; by default `ensure: absent`. */
  remedy?: string;
  /** What tells it from others on the host, where its name does not. It is stored. Undefined leaves it to the default. */
  clues?(resource: Resource<Params>): string[] | undefined;
  /** Where the clues point, such as `of ada`, for a resource that has kept its name and moved. */
  whereabouts?(clues: string[]): string;
  /** For a resource that manages a list and is still declared: the items that it had, and has no longer. */
  dropped?(before: string[], now: string[]): { clues: string[]; shownAs: string; remedy: string }[] | undefined;
  /** Asked for a resource that had clues. */
  isThere?(clues: string[], context: ReadContext): boolean | Promise<boolean>;
}

/** For `agent undo`, which sees to files itself. There is no catalog then. */
export interface Undo {
  /** For a command that had a `Reversal`. Throws if what it did has changed since. */
  takeBack(record: unknown, circumstances: UndoCircumstances, context: PlanContext): Plan;
  /** The real path of the tree that such a command worked on, where others may have put files since. */
  placeOf?(record: unknown): string;
  /** The last chance to see what is on a filesystem. Only for a type that has records. */
  beforeUnmount?(point: string, known: Pick<UndoCircumstances, 'places' | 'unrestored'>, context: ReadContext): void;
  /** Runs once the files are back and before any refresh, with the real paths that have been put back. */
  finish?(restored: ReadonlySet<string>, context: PlanContext): Plan;
}

/** For the one type that knows who can log in, so that an undo leaves a way in. */
export interface Logins {
  /** On a real or a predicted host. Throws if that cannot be told. */
  hasWayIn(context: ReadContext, who?: Entrant): boolean;
  /** Whether a path is likely to have a say in it, by its name alone. A run asks this for each file that it changes. */
  mayDecide(path: string): boolean;
  /** The files that have a say in it on this host, whether or not they exist. */
  decidingFiles(context: ReadContext): string[];
  /** For real paths that are to get these more writable modes: which of them would cost a declared way in, and how. */
  harmOfOpening?(modes: ReadonlyMap<string, number>, context: ReadContext): string | undefined;
  /**
   * For the files of one undo `group`, each with its content before the run: by real path, the change that takes out
   * what has been added, and brings back nothing that was revoked. Undefined if someone would then be locked out.
   */
  withoutAdditions(
    group: string,
    earlier: ReadonlyMap<string, Buffer>,
    context: ReadContext,
  ): Map<string, Change[]> | undefined;
}

/** A read-only subcommand that a type brings along. */
export interface ProviderCommand {
  usage: string;
  summary: string;
  /** `data` is what `--json` prints, and `lines` what people see. */
  run(names: string[], context: ReadContext, hasCatalog: boolean): { data: Mapping; lines: string[]; failed: boolean };
}

// The catalog, as providers see it.

/** A validated resource. */
export interface Resource<Params = object> {
  /** Its position in the catalog. */
  index: number;
  type: string;
  title: string;
  /** `Type[title]` */
  ref: string;
  /** Its name or path, normalised; by default the title. */
  name: string;
  params: Params;
  meta: Metaparameters;
  sensitive: readonly string[];
  tags: string[] | undefined;
  place: Place;
  /** Undefined for containers and unknown types. */
  provider: Provider | undefined;
  container: boolean;
  /** Why its type's own provider cannot apply it. It stays in the catalog, so that purges spare what it declares. */
  unsupported?: string;
  /** The parameters that are unsupported, and so missing from `params`. */
  unread?: string[];
  /** What Ruby supplies for it. If it is `unsupported` too, `provider` is then one that works through Ruby. */
  viaRuby?: RubyNeed;
  /** Its functions are called in its turn. Until then it is `unsupported`, and their parameters are `unread`. */
  isAwaiting?: boolean;
  /** Why it cannot be applied as declared. It has failed by the time that the first plan runs. */
  doomed?: Problem[];
  /** Why it is never applied. It is in the catalog only so that purges spare what it names. */
  leftOut?: string;
}

/** An automatic edge. It is dropped if it would close a cycle: `weak` ones first, `firm` ones last. */
export interface Relation {
  direction: 'after' | 'before';
  other: Resource;
  why: string;
  strength?: 'firm' | 'weak';
  /** A failure does not skip what comes after. */
  orderOnly?: boolean;
  /** A change in the earlier one refreshes the later. */
  refresh?: boolean;
  /** Removes any edge that the catalog declares between the two. */
  replacesDeclared?: boolean;
}

export type Footprint = (PathClaim | HostClaim)[];

/** Paths that only the host can tell, such as the key files that sshd reads. They give no order. */
export interface HostClaim {
  /** Purges spare what a resource `edits` or `copies`. A watcher watches all but what it `copies`. */
  kind: 'edits' | 'copies' | 'reads' | 'purges';
  /** A directory stands for its entries, and what is read or purged may have wildcards. */
  find(context: ReadContext): string[];
}

export interface Claim extends PathClaim {
  resource: Resource;
}

/** The footprints of a whole catalog. */
export interface PathIndex {
  /** With links resolved as the catalog will leave them; the last component only if `follow`. */
  resolve(path: string, follow?: boolean): string;
  /** A path, and the others that the same entry has through binds, or will have once the declared ones are mounted. */
  namesOf(path: string, host: Host): string[];
  /** The claims on a resolved path. */
  at(path: string): readonly Claim[];
  readonly all: readonly Claim[];
  of(resource: Resource): readonly Claim[];
  /** For a resource whose parameters have been filled in. */
  renew(resource: Resource): void;
  /** What the declared mounts are made from, such as the directory of a bind, each with its mount point. */
  declaredOrigins(): readonly { origin: string; point: string }[];
  /** What a resource's host claims of these kinds find now. One that fails finds nothing; the plan will report why. */
  foundFor(resource: Resource, kinds: readonly HostClaim['kind'][], context: ReadContext): string[];
  /** The real paths that resources copy from, and the links that lead to them. */
  copied(context: ReadContext): ReadonlySet<string>;
  /** Tells whether, under any of its names, a resource now needs a path or something beneath it. Purges spare those. */
  inUse(context: ReadContext): (path: string) => boolean;
}

export interface ProviderTable {
  readonly scheduleType: string;
  readonly types: string[];
  find(type: string): Provider | undefined;
  all(): Provider[];
}

export interface Catalog {
  /** Whether Puppet compiled it. */
  readonly fromPuppet: boolean;
  /** What tells it from other catalogs between runs: its file's path, or a name in `<>`. Undefined if it was piped in. */
  readonly origin?: string;
  readonly paths: PathIndex;
  readonly providers: ProviderTable;
  /** By title, name or alias. */
  find<Params = object>(type: string, name: string): Resource<Params> | undefined;
  all<Params = object>(type: string): readonly Resource<Params>[];
  /** Works something out once for this catalog. */
  once<T>(key: string | object, compute: () => T): T;
}

// What a plan yields, and what it is given.

/** One thing that differs, and how to put it right. */
export interface Change {
  /** The parameter or aspect. If that parameter is sensitive, `from`, `to` and `detail` are hidden. */
  what: string;
  from?: string;
  to?: string;
  /** Free text, for what `from` and `to` cannot say. */
  detail?: string;
  /** What a reviewer must know of a thing that comes or goes. One that is named after a sensitive parameter is hidden. */
  properties?: Record<string, string | undefined>;
  /** The entry concerned, where the resource covers several. */
  path?: string;
  /** For a `what` that is a parameter: `absent` means that the whole entry is, so that it counts as created or removed. */
  isEntry?: true;
  actions: Action[];
  /** Whether what it writes is worth a diff. `false` also marks those files secret. */
  showDiff?: boolean;
  /** Text from the file that it writes. It stands in for the values above only where a diff of that file would show. */
  excerpt?: Pick<Change, 'from' | 'to' | 'detail'>;
  /** When something outside the catalog that the wanted value comes from last changed. */
  inputChangedAt?: number;
  /** Where that cannot be known: when what is there now last changed. */
  foundChangedAt?: number;
  /** `false` for bookkeeping that no subscriber could notice. */
  notifies?: false;
  /** In a batch: whose change this is. */
  resource?: Resource;
  /** In a real run, called once the change is made and reported. It throws unless the change had its effect. */
  verify?(): Promise<void>;
}

/** Actions that serve another change, or keep a record. They are not reported, and refresh nothing. */
export interface Unreported {
  unreported: Action[];
  /** In a batch: whose actions these are. */
  resource?: Resource;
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

export type Outcome = 'pending' | 'applied' | 'failed' | 'skipped' | 'simulated';

export interface PlanContext extends ReadContext {
  /**
   * Says that the host is not as the resource declares, and will stay so. The resource fails, and its plan goes on.
   * What the catalog orders after it is skipped, but for revocations. Throw instead if nothing may rely on it.
   */
  notDone(message: string, hint?: string): void;
  /** Only where the declared state holds. `kind` says why it does. */
  warn(kind: WarningKind, message: string, hint?: string): void;
  /** Shown with `--verbose`. */
  note(message: string): void;
  /** Says why it acts or is left alone. Only there with `--verbose`. */
  explain?(message: string, when?: 'unless refreshed'): void;
  /** Fails the resource as throwing the error would, but lets the plan go on with the rest of its work. */
  fail(error: unknown, about?: string): void;
  /** The same context, with its warnings and failures reported on another resource. */
  onBehalfOf(resource: Resource): PlanContext;
  /** Whether the content at this real path must not be quoted. With its `text`, keys and hashes in that count too. */
  isSecret(path: string, text?: string): boolean;
  /** Says that what is at one real path comes from another, so that it is as secret. */
  noteCopy(source: string, copy: string, isDirectory: boolean): void;
  /** A resource with something `notDone` has done the rest, and so is `applied`. */
  outcomeOf(resource: Resource): Outcome;
  /** Whether this run has given it a refresh, which it may have declined. */
  refreshOf(resource: Resource): 'made' | 'simulated' | undefined;
  /** Whether it has been applied, or still may be: selected, not marked noop, neither failed nor skipped. */
  willApply(resource: Resource): boolean;
  /** For a resource that `revokes`: the partial failure that would otherwise have skipped this turn. */
  overtaken(): string | undefined;
  /** In a watcher's repair: the only real paths at which the resource can have drifted, if that is known. */
  changedPaths?(): readonly string[] | undefined;
}

export interface DescribeContext extends ReadContext, Pick<PlanContext, 'isSecret'> {
  /** Names something on the host that the catalog will lack, and a purge would therefore take. */
  omit(what: string, why: string): void;
}
