// Load, validate, graph: the steps that every command with a catalog shares.
import { type Declaration, type DeclaredCatalog, UnsupportedValue } from '../catalog/declaration.ts';
import { digestOf } from '../catalog/digest.ts';
import { Keyring, type KeyringOptions } from '../catalog/encrypted/keyring.ts';
import { loadCatalog } from '../catalog/load.ts';
import { readSource, type Source } from '../catalog/source.ts';
import { builtInTypes, validate } from '../catalog/validate.ts';
import { readVariables, unusedVariables } from '../catalog/written/variables.ts';
import type { Mapping } from '../common/collections.ts';
import { Failure, type Problem, problemFrom } from '../common/problem.ts';
import { withTimeLimit } from '../common/time-limit.ts';
import { factsOfThisHost } from '../facts/written.ts';
import { buildGraph, type Graph } from '../graph/build.ts';
import { CatalogIndex } from '../graph/catalog-index.ts';
import { directEdges } from '../graph/step.ts';
import { askToDecrypt } from '../host/decryption/ask.ts';
import type { Host } from '../host/host.ts';
import type { Reporter } from '../report/reporter.ts';
import type { ReadContext, Resource } from '../sdk/contract.ts';
import { METAPARAMETERS } from '../sdk/metaparameters.ts';
import type { Providers } from '../sdk/providers.ts';
import type { Delegate, DelegateSession, DueFunctions } from './delegate.ts';
import { originOf } from './refreshes.ts';
import type { RepairScope } from './repair-scope.ts';
import { missingSchedules } from './schedules.ts';
import type { Trial } from './trial.ts';
import type { Undone } from './undone.ts';
import { loadWhole } from './whole-inputs.ts';
import type { WriterGuard } from './writer-guard.ts';

const MOST_PROBLEMS_SHOWN = 200;
/** For whatever no nearer limit catches. The largest catalogs take a fraction of it. */
const LOAD_SECONDS = 300;

export interface CatalogOptions extends KeyringOptions {
  providers: Providers;
  /** The values of the providers' flags, by name. */
  settings: ReadContext['settings'];
  /** For a written catalog: files of variables, then `name=value` texts, then plain values. Later ones win. */
  variableFiles?: (string | Source)[];
  assignments?: string[];
  variables?: Mapping;
  /** In place of this host's. */
  facts?: Mapping;
  skipUnsupported?: boolean;
  /** It is only compared with another, so what a compiler declared needs no support. */
  isOnlyCompared?: boolean;
  /** Resources that flags add to any catalog. */
  additions?: Declaration[];
  /** Lets Ruby supply what the agent lacks. */
  ruby?: Delegate;
}

export interface Prepared {
  declared: DeclaredCatalog;
  graph: Graph;
  settings: ReadContext['settings'];
  /** As they were reported. */
  warnings?: readonly Problem[];
  /** For manifests: whose catalog was compiled. */
  compiledFor?: { node: string; environment: string };
  undoes?: Undone;
  trial?: Trial;
  /** Nobody has approved a change, so a resource that needs one fails. */
  forbidsChanges?: boolean;
  /** For a repair: the resources that it checks. */
  scope?: RepairScope;
  /** The watcher's own. */
  writerGuard?: WriterGuard;
  functions?: DueFunctions;
  /** What it was prepared with, for whoever prepares `declared` again. An undo has none. */
  options?: CatalogOptions;
  /** Ends Ruby, if it was started. */
  close?(): Promise<void>;
}

/** What a run adds to looking at a catalog. */
export interface Purpose {
  host?: Host;
  noop?: boolean;
  stop?: AbortSignal;
  /** Refuses a catalog if one of its files is still being written. */
  needsWhole?: boolean;
  appliesNothing?: boolean;
  /** The catalog has been prepared before, and its warnings have been reported. */
  isRepeat?: boolean;
}

/**
 * Reports every problem, and gives nothing if one is an error. Without a host, there are no automatic edges.
 * A promise only if the catalog needs Ruby.
 */
export function prepare(
  input: string | Source | DeclaredCatalog,
  options: CatalogOptions,
  reporter: Reporter,
  purpose: Purpose = {},
): Prepared | undefined | Promise<Prepared | undefined> {
  const preparation = new Preparation(options, reporter, purpose);
  try {
    return preparation.run(input);
  } catch (error) {
    return preparation.refuse(error);
  }
}

/** The same, for a command that applies nothing. */
export async function inspect(
  input: string | Source,
  options: CatalogOptions,
  reporter: Reporter,
  host?: Host,
): Promise<Prepared | undefined> {
  const prepared = await prepare(input, options, reporter, { host, appliesNothing: true });
  await prepared?.close?.();
  return prepared;
}

class Preparation {
  private readonly problems: Problem[] = [];
  /** A resource that could not be read would make every reference to it look like a second mistake. */
  private isComplete = false;

  constructor(
    private readonly options: CatalogOptions,
    private readonly reporter: Reporter,
    private readonly purpose: Purpose,
  ) {}

  run(input: string | Source | DeclaredCatalog): ReturnType<typeof prepare> {
    const { options, problems } = this;
    const { ruby, skipUnsupported = false } = options;
    const load = (): DeclaredCatalog => (typeof input === 'object' && 'resources' in input ? input : this.load(input));
    const declared = this.purpose.needsWhole ? loadWhole(load) : load();
    this.isComplete = this.isSound();
    const problemsOfLoading = problems.length;
    const resources = this.validate(declared);
    if (!ruby || !this.isComplete) return this.finish(declared, resources);
    const { host, noop = true, stop = new AbortController().signal } = this.purpose;
    const addSecret = (secret: unknown): void => this.reporter.addSecret(secret);
    const handover = ruby.takeOn(this.withAdditions(declared).resources, resources, {
      readsHost: host !== undefined,
      hasTurns: host !== undefined && !this.purpose.appliesNothing,
      noop,
      skipUnsupported,
      stop,
      addSecret,
      warn: this.reporter.warn,
      validate: (declaration) => this.validateOne(declaration, declared),
    });
    if (!handover) return this.finish(declared, resources);
    problems.length = problemsOfLoading;
    digestOf(declared);
    // A function may give another value each time.
    return this.finishWithRuby({ ...declared, stamp: undefined }, handover);
  }

  refuse(error: unknown): undefined {
    if (!(error instanceof Failure)) throw error;
    this.problems.push(problemFrom(error));
    this.report();
  }

  private load(input: string | Source): DeclaredCatalog {
    const { options, problems } = this;
    const { providers, variableFiles = [], assignments = [] } = options;
    const keyring = new Keyring(options, askToDecrypt);
    const variables = readVariables(variableFiles, assignments, options.variables ?? {}, keyring);
    const facts = (): Mapping => options.facts ?? factsOfThisHost();
    const metaparameters = Object.keys(METAPARAMETERS);
    const source = typeof input === 'string' ? readSource(input) : input;
    const expansion = { types: builtInTypes(providers), metaparameters, variables, keyring, facts };
    const tooSlow = (): Failure =>
      new Failure(`it takes longer to load than the limit of ${LOAD_SECONDS} s`, { location: { file: source.file } });
    const declared = withTimeLimit(LOAD_SECONDS, () => loadCatalog(source, expansion, problems), tooSlow);
    problems.push(...unusedVariables(assignments, declared), ...keyring.warnings());
    return keyring.unread.size > 0 ? { ...declared, undecrypted: keyring.unread } : declared;
  }

  private async finishWithRuby(declared: DeclaredCatalog, handover: DelegateSession): Promise<Prepared | undefined> {
    const close = (): Promise<void> => handover.close();
    let prepared: Prepared | undefined;
    try {
      await handover.callFunctions();
      const resources = this.validate(declared);
      await handover.delegate(resources, this.problems);
      prepared = this.finish(declared, resources);
      return prepared && { ...prepared, functions: handover.functions, close };
    } catch (error) {
      return this.refuse(error);
    } finally {
      if (!prepared) await close();
    }
  }

  private withAdditions(declared: DeclaredCatalog): DeclaredCatalog {
    const { additions = [] } = this.options;
    return additions.length > 0 ? { ...declared, resources: [...declared.resources, ...additions] } : declared;
  }

  private validate(own: DeclaredCatalog): Resource[] {
    const declared = this.withAdditions(own);
    const resources = validate(declared, this.options.providers, this.options, this.problems);
    this.addSecrets(resources, declared);
    return resources;
  }

  private validateOne(declaration: Declaration, whole: DeclaredCatalog): Resource {
    const { providers, settings } = this.options;
    const declared = { ...whole, resources: [declaration] };
    const problems: Problem[] = [];
    const resource = validate(declared, providers, { settings, skipUnsupported: true }, problems)[0] as Resource;
    this.addSecrets([resource], declared);
    const problem = [...problems, ...(resource.doomed ?? [])].find(({ severity }) => severity === 'error');
    if (problem) throw new Failure(problem.message, { hint: problem.hint });
    if (resource.unsupported) throw new Failure(resource.unsupported);
    return resource;
  }

  private addSecrets(resources: Resource[], declared: DeclaredCatalog): void {
    for (const { index, sensitive, provider } of resources.filter((resource) => resource.sensitive.length > 0)) {
      for (const name of sensitive) {
        const value = declared.resources[index]?.parameters[name];
        if (value instanceof UnsupportedValue) continue;
        this.reporter.addSecret([value, provider?.parameters[name]?.secretsIn?.(String(value))]);
      }
    }
  }

  private finish(declared: DeclaredCatalog, resources: Resource[]): Prepared | undefined {
    const { problems, isComplete } = this;
    const { providers, settings } = this.options;
    const { host } = this.purpose;
    const catalog = new CatalogIndex(
      resources,
      providers,
      host,
      problems,
      declared.fromPuppet,
      originOf(declared.file),
    );
    if (isComplete) problems.push(...missingSchedules(catalog));
    const context = host && this.isSound() ? { catalog, host, settings } : undefined;
    const graph = isComplete ? buildGraph(catalog, declared, context, problems) : undefined;
    if (graph) problems.push(...stepsAfterJudges(graph));
    const warnings = this.report();
    return graph && this.isSound() ? { declared, settings, graph, warnings, options: this.options } : undefined;
  }

  private report(): Problem[] {
    const { problems, reporter } = this;
    if (this.purpose.isRepeat && this.isSound()) return [];
    const shown = problems.slice(0, MOST_PROBLEMS_SHOWN);
    if (problems.length > MOST_PROBLEMS_SHOWN) {
      shown.push({
        severity: this.isSound() ? 'warning' : 'error',
        message: `and ${problems.length - MOST_PROBLEMS_SHOWN} more problems`,
      });
    }
    for (const problem of shown) reporter.problem(problem);
    return shown;
  }

  private isSound(): boolean {
    return this.problems.every(({ severity }) => severity !== 'error');
  }
}

function stepsAfterJudges({ catalog, mainStep }: Graph): Problem[] {
  const judges = catalog.providers.types.flatMap((type) => {
    const all = catalog.all(type);
    return all.length > 0 && catalog.providers.find(type)?.judgesRun ? all : [];
  });
  return judges.flatMap((judge) =>
    directEdges(mainStep(judge))
      .filter(({ to }) => to.role !== 'end' && !to.resource.provider?.judgesRun)
      .map(({ to }): Problem => {
        const message = `it runs when all else is done, so ${to.resource.ref} cannot come after it`;
        const hint = "remove that relationship; an 'exec' can test something in the middle of a run";
        return { severity: 'error', resource: judge.ref, location: judge.place.locate(), message, hint };
      }),
  );
}

/** For commands that look at the host without a catalog. */
export function contextWithoutCatalog(host: Host, { providers, settings }: CatalogOptions): ReadContext {
  return { catalog: new CatalogIndex([], providers, host, []), host, settings };
}
