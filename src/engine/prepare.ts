// Load, validate, graph: the steps that every command with a catalog shares.
import { type DeclaredCatalog, UnsupportedValue } from '../catalog/declaration.ts';
import { loadCatalog } from '../catalog/load.ts';
import { readSource, type Source } from '../catalog/source.ts';
import { builtInTypes, validate } from '../catalog/validate.ts';
import { readVariables, unusedVariables } from '../catalog/written/variables.ts';
import type { Mapping } from '../common/collections.ts';
import { Failure, type Problem, problemFrom } from '../common/problem.ts';
import { buildGraph, type Graph } from '../graph/build.ts';
import { CatalogIndex } from '../graph/catalog-index.ts';
import { readFacts } from '../host/facts.ts';
import type { Host } from '../host/host.ts';
import type { Reporter } from '../report/reporter.ts';
import type { Provider } from '../sdk/contract.ts';
import { METAPARAMETERS } from '../sdk/metaparameters.ts';
import type { ReadContext } from '../sdk/plan.ts';
import { missingSchedules } from './schedules.ts';

const MOST_PROBLEMS_SHOWN = 200;

export interface CatalogOptions {
  providers: readonly Provider[];
  /** The values of the providers' flags, by name. */
  settings: ReadContext['settings'];
  /** For a written catalog: files of variables, then `name=value` texts, then plain values. Later ones win. */
  variableFiles?: string[];
  assignments?: string[];
  variables?: Mapping;
  skipUnsupported?: boolean;
}

export interface Prepared {
  declared: DeclaredCatalog;
  graph: Graph;
  settings: ReadContext['settings'];
}

/** Reports every problem, and returns nothing if one is an error. Without a host, there are no automatic edges. */
export function prepare(
  input: string | Source,
  options: CatalogOptions,
  reporter: Reporter,
  host?: Host,
): Prepared | undefined {
  const { providers, settings, variableFiles = [], assignments = [] } = options;
  const problems: Problem[] = [];
  const isSound = (): boolean => problems.every(({ severity }) => severity !== 'error');
  let prepared: Prepared | undefined;
  try {
    const variables = new Map([
      ...readVariables(variableFiles, assignments),
      ...Object.entries(options.variables ?? {}),
    ]);
    const metaparameters = Object.keys(METAPARAMETERS);
    const declared = loadCatalog(
      typeof input === 'string' ? readSource(input) : input,
      { types: builtInTypes(providers), metaparameters, variables, facts: readFacts },
      problems,
    );
    // A resource that could not be read would make every reference to it look like a second mistake.
    const complete = isSound();
    problems.push(...unusedVariables(assignments, declared));
    const resources = validate(declared, providers, options.skipUnsupported === true, problems);
    for (const { index, sensitive, provider } of resources.filter((resource) => resource.sensitive.length > 0)) {
      for (const name of sensitive) {
        const value = declared.resources[index]?.parameters[name];
        if (value instanceof UnsupportedValue) continue;
        reporter.addSecret([value, provider?.parameters[name]?.secretsIn?.(String(value))]);
      }
    }
    const catalog = new CatalogIndex(resources, providers, host, problems);
    if (complete) problems.push(...missingSchedules(catalog));
    const context = host && isSound() ? { catalog, host, settings } : undefined;
    if (complete) prepared = { declared, settings, graph: buildGraph(catalog, declared, context, problems) };
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    problems.push(problemFrom(error));
  }
  for (const problem of problems.slice(0, MOST_PROBLEMS_SHOWN)) reporter.problem(problem);
  if (problems.length > MOST_PROBLEMS_SHOWN) {
    reporter.problem({
      severity: isSound() ? 'warning' : 'error',
      message: `and ${problems.length - MOST_PROBLEMS_SHOWN} more problems`,
    });
  }
  return isSound() ? prepared : undefined;
}

/** For commands that look at the host without a catalog. */
export function contextWithoutCatalog(host: Host, { providers, settings }: CatalogOptions): ReadContext {
  return { catalog: new CatalogIndex([], providers, host, []), host, settings };
}
