// Load, validate, graph: the steps that every command with a catalog shares.
import { providers } from '../../providers/index.ts';
import { type DeclaredCatalog, UnsupportedValue } from '../catalog/declaration.ts';
import { loadCatalog } from '../catalog/load.ts';
import { readVariables, unusedVariables } from '../catalog/written/variables.ts';
import { Failure, type Problem, problemFrom } from '../common/problem.ts';
import { buildGraph, type Graph } from '../graph/build.ts';
import { CatalogIndex } from '../graph/catalog-index.ts';
import { readFacts } from '../host/facts.ts';
import type { Host } from '../host/host.ts';
import type { Survey } from '../provider/contract.ts';
import { METAPARAMETERS } from '../provider/metaparameters.ts';
import { builtInTypes, validate } from '../provider/validate.ts';
import type { Reporter } from '../report/reporter.ts';
import { type CatalogFlags, settingsFrom } from './flags.ts';

const MOST_PROBLEMS_SHOWN = 200;

export interface Prepared {
  declared: DeclaredCatalog;
  graph: Graph;
}

/** Reports every problem, and returns nothing if one is an error. Without a host, there are no automatic edges. */
export function prepare(file: string, flags: CatalogFlags, reporter: Reporter, host?: Host): Prepared | undefined {
  const problems: Problem[] = [];
  const isSound = (): boolean => problems.every(({ severity }) => severity !== 'error');
  let prepared: Prepared | undefined;
  try {
    const variables = readVariables(flags.vars ?? [], flags.var ?? []);
    const metaparameters = Object.keys(METAPARAMETERS);
    const declared = loadCatalog(
      file,
      { types: builtInTypes(providers), metaparameters, variables, facts: readFacts },
      problems,
    );
    // A resource that could not be read would make every reference to it look like a second mistake.
    const complete = isSound();
    problems.push(...unusedVariables(flags.var ?? [], declared));
    const resources = validate(declared, providers, flags.skipUnsupported === true, problems);
    for (const { index, sensitive, provider } of resources.filter((resource) => resource.sensitive.length > 0)) {
      for (const name of sensitive) {
        const value = declared.resources[index]?.parameters[name];
        if (value instanceof UnsupportedValue) continue;
        reporter.addSecret([value, provider?.parameters[name]?.secretsIn?.(String(value))]);
      }
    }
    const catalog = new CatalogIndex(resources, providers, host, problems);
    const survey = host && isSound() ? { catalog, host, settings: settingsFrom(flags) } : undefined;
    if (complete) prepared = { declared, graph: buildGraph(catalog, declared, survey, problems) };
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
export function emptySurvey(host: Host, flags: CatalogFlags): Survey {
  return { catalog: new CatalogIndex([], providers, host, []), host, settings: settingsFrom(flags) };
}
