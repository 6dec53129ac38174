import type { Place } from '../catalog/declaration.ts';
import type { Mapping } from '../common/collections.ts';
import type { Action } from '../host/actions.ts';
import type { Host } from '../host/host.ts';
import type { Metaparameters } from './metaparameters.ts';
import type { ParameterTable } from './parameters.ts';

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
  /** Why it cannot be applied. It stays in the catalog, so that purges spare what it declares. */
  unsupported?: string;
}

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
  /** In `planTogether`: whose change this is. */
  resource?: Resource;
}

/**
 * The engine applies (or predicts) each change before it asks for the next, so a plan sees its own
 * effects; a failure is thrown back in at the `yield`. Changes yielded as a list count as made only
 * once all of them are. A change with an empty `what` is bookkeeping and is not reported.
 */
export type Plan = Steps | AsyncGenerator<Change | Change[], void, void>;

/** A plan, or part of one, that never waits. */
export type Steps<Result = void> = Generator<Change | Change[], Result, void>;

/** An automatic edge. It is dropped if it would close a cycle: `weak` ones first, `firm` ones last. */
export interface Relation {
  direction: 'after' | 'before';
  other: Resource;
  why: string;
  strength?: 'firm' | 'weak';
  /** A failure does not skip what comes after. */
  orderOnly?: boolean;
  /** Removes any edge that the catalog declares between the two. */
  replacesDeclared?: boolean;
}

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

/** What a resource does to a path. Other providers order themselves by it, and purges spare it. */
export interface PathClaim {
  path: string;
  /**
   * `entry`: owns the file, link or directory. `part`: edits part of a file. `home`: makes the
   * directory as a side effect. `filesystem`: mounts one there.
   */
  kind: 'entry' | 'part' | 'home' | 'filesystem';
  /** It takes the thing away. */
  absent?: boolean;
  linkTo?: string;
  /** It sets the whole content. */
  setsContent?: boolean;
  /** Text that it puts there, if that is known, or the sources that the text is copied from, or that a filesystem is made from. */
  text?: string;
  sources?: string[];
  /** No diff may show the content. That goes without saying if the resource has a sensitive parameter. */
  secret?: boolean;
  /** It reaches everything beneath too. */
  recursive?: boolean;
  /** For a filesystem: whether it will be mounted. Unless absent, nothing is written beneath it while it is not. */
  mounts?: boolean;
}

export interface Claim extends PathClaim {
  resource: Resource;
}

export interface PathIndex {
  /** With links resolved as the catalog will leave them; the last component only if `follow`. */
  resolve(path: string, follow?: boolean): string;
  /** The claims on a resolved path. */
  at(path: string): readonly Claim[];
  readonly all: readonly Claim[];
}

export interface Catalog {
  readonly paths: PathIndex;
  readonly providers: readonly Provider[];
  /** By title, name or alias. */
  find<Params = object>(type: string, name: string): Resource<Params> | undefined;
  all<Params = object>(type: string): readonly Resource<Params>[];
  /** Works something out once for this catalog. */
  once<T>(key: string | object, compute: () => T): T;
}

export interface Survey {
  catalog: Catalog;
  host: Host;
  /** The values of providers' flags, by name. */
  settings: Record<string, string[] | undefined>;
}

export type Outcome = 'pending' | 'applied' | 'failed' | 'skipped' | 'simulated';

export interface PlanContext extends Survey {
  warn(message: string, hint?: string): void;
  /** Shown with `--verbose`. */
  note(message: string): void;
  /** Fails the resource, but lets the plan go on with the rest of its work. */
  fail(error: unknown, about?: string): void;
  /** The same context, with its warnings and failures reported on another resource. */
  onBehalfOf(resource: Resource): PlanContext;
  /** Whether the content at this real path must not be quoted. */
  isSecret(path: string): boolean;
  /** Says that what is at one real path comes from another, so that it is as secret. */
  noteCopy(source: string, copy: string, isDirectory: boolean): void;
  outcomeOf(resource: Resource): Outcome;
  /** Whether it has been applied, or still may be: selected, not marked noop, neither failed nor skipped. */
  willApply(resource: Resource): boolean;
}

export type Inspection = Survey & Pick<PlanContext, 'isSecret'>;

export interface Complaint {
  message: string;
  parameter?: string;
  hint?: string;
  /** Valid for Puppet, but not implemented here. */
  unsupported?: boolean;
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
  run(names: string[], survey: Survey, hasCatalog: boolean): { data: Mapping; lines: string[]; failed: boolean };
}

export interface Provider<Params = object> {
  /** Capitalised as in references. */
  type: string;
  /** Types that people write when they mean this one, such as a Puppet module's define around it. */
  mistakenFor?: string[];
  summary: string;
  parameters: ParameterTable;
  /** The parameter that the title stands in for; by default `name`. Null if only the title names it. */
  nameParameter?: string | null;
  normalizeName?(name: string): string;
  /** The key that no two resources of the type may share; by default the name. */
  identity?(resource: Pick<Resource<Params>, 'name' | 'params' | 'unsupported'>): string;
  /** For a catalog that Puppet compiled: respells the values that mean something else there than in a written one. */
  fromPuppet?(parameters: Mapping): Mapping;
  /** Checks that span several parameters. */
  check?(resource: Resource<Params>): Complaint[];
  /** Repeatable flags of `apply`, by name. */
  flags?: Record<string, { value: string; help: string }>;
  command?: ProviderCommand;
  /** Whether its values are lines of a file, which an error in the catalog must not quote. */
  editsLines?: boolean;
  /** Whether only root can change resources of this type. */
  needsRoot?: boolean;

  claims?(resource: Resource<Params>): PathClaim[];
  /** Other resources whose parameters it applies. They count as its own for drift and for secrecy. */
  builtFrom?(resource: Resource<Params>, catalog: Catalog): readonly Resource[];
  /** Real paths that it edits but that only the host can tell. Purges spare them. */
  editedPaths?(resource: Resource<Params>, survey: Survey): string[];
  relations?(resource: Resource<Params>, survey: Survey): readonly Relation[];
  extraSteps?(resource: Resource<Params>, survey: Survey): ExtraStep[];
  /** Whether its own plan runs only when nothing else is ready. */
  late?: boolean;

  plan(resource: Resource<Params>, context: PlanContext): Plan;
  /** Runs after `plan` when a refresh is owed. `changes` are those that the plan just made. */
  refresh?(resource: Resource<Params>, context: PlanContext, changes: readonly Change[]): Plan;
  /** A shortcut for neighbours that are ready at once. Each still gets its own `plan`, which pins any failure. */
  planTogether?(resources: Resource<Params>[], context: PlanContext): Plan;
  /** Limits `planTogether` to resources with the same answer. */
  togetherBy?(resource: Resource<Params>): string;
  /** Lets `planTogether` have all that are ready, ahead of whatever stands between them. */
  togetherOutOfTurn?: boolean;
  /** Runs once, after everything, if the catalog has the type. */
  finish?(context: PlanContext): Plan;
  /** Removes what is on the host but not in the catalog. */
  purge?(rule: PurgeRule, context: PlanContext): Plan;
  /** The host's present state: one resource by name, or all that can be listed. */
  describe?(name: string | undefined, survey: Inspection): Described[] | Promise<Described[]>;
}
