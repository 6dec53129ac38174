// Dry runs of a catalog that has been loaded once, and the real run that follows them.
import type { Declaration } from '../../catalog/declaration.ts';
import type { Attempt, CatalogSource, Conclusion } from '../../engine/catalog-source.ts';
import type { RunEnvironment } from '../../engine/environment.ts';
import { type CatalogOptions, type Prepared, prepare } from '../../engine/prepare.ts';
import type { Results } from '../../engine/results.ts';
import { Schedules } from '../../engine/schedules.ts';
import { Selection } from '../../engine/selection.ts';
import type { Graph } from '../../graph/build.ts';
import type { Step } from '../../graph/step.ts';
import type { Sink } from '../../report/events.ts';
import type { Reporter } from '../../report/reporter.ts';
import type { Resource } from '../../sdk/contract.ts';
import { ScheduleRecord } from '../../store/schedules.ts';
import { fingerprintOf } from '../rollback/fingerprint.ts';
import { type GuardedRunOptions, performGuardedRun } from '../rollback/index.ts';
import type { Proposal } from './approval.ts';
import { AS_PLAN, type Background } from './plan.ts';

/** Each run prepares the catalog anew, since a run leaves its traces in the graph and in Ruby. */
export class CatalogPlans {
  /** The plans' own. A function that is called in its turn leaves its value here, so all plans have the same. */
  private readonly planned: Declaration[];
  /** By index: the resources whose functions may give another value once earlier resources have changed. */
  private provisional = new Set<number>();

  constructor(
    private readonly loaded: Prepared,
    private readonly catalogOptions: CatalogOptions,
    private readonly options: GuardedRunOptions,
    private readonly reporter: Reporter,
  ) {
    this.planned = loaded.declared.resources.map((each) => ({ ...each, parameters: { ...each.parameters } }));
  }

  async dryRun(sink: Sink): ReturnType<Proposal['dryRun']> {
    let background: Background | undefined;
    const source: CatalogSource = {
      file: this.loaded.declared.file,
      prepare: (environment, reporter) => {
        reporter.addSecret(this.reporter.knownSecrets.slice());
        return this.prepare(this.planned, true, environment, reporter);
      },
      conclude: async (done, environment, reporter): Promise<Conclusion> => {
        // Some are known only to the function that has been called.
        if (this.loaded.functions) this.reporter.addSecret(reporter.knownSecrets.slice());
        if (!environment.stop.aborted) background = await this.backgroundOf(done, environment);
        return {};
      },
    };
    return { report: await performGuardedRun(source, { ...this.options, ...AS_PLAN }, sink), background };
  }

  /** With the functions' values that the plan has shown, but for the provisional ones. */
  prepareRealRun(environment: RunEnvironment): Promise<Prepared | undefined> {
    const { resources } = this.loaded.declared;
    const chosen = resources.map((each, index) => (this.provisional.has(index) ? each : (this.planned[index] ?? each)));
    return this.prepare(chosen, false, environment, this.reporter);
  }

  private async prepare(
    resources: Declaration[],
    noop: boolean,
    { host, stop }: RunEnvironment,
    reporter: Reporter,
  ): Promise<Prepared | undefined> {
    const { declared } = this.loaded;
    const purpose = { host, noop, stop, isRepeat: true };
    const prepared = await prepare({ ...declared, resources }, this.catalogOptions, reporter, purpose);
    // A catalog is known by what it declared before any function was called.
    return prepared && { ...prepared, declared };
  }

  private async backgroundOf(
    { prepared, results }: Attempt,
    { host, directory }: RunEnvironment,
  ): Promise<Background | undefined> {
    if (!prepared || !results) return undefined;
    const { graph } = prepared;
    const schedules = new Schedules(graph, new ScheduleRecord(directory), true);
    const selection = new Selection(graph, [], [], schedules, this.options.isNoopByDefault);
    const { resources } = graph.catalog;
    const { functions } = this.loaded;
    const provisional = functions ? afterChanges(graph, results).filter((each) => functions.has(each)) : [];
    this.provisional = new Set(provisional.map(({ index }) => index));
    return {
      simulated: new Set(resources.filter((each) => selection.isNoop(each)).map(({ ref }) => ref)),
      sources: results.totals.wouldChange > 0 ? (await fingerprintOf(prepared, host)).sources : {},
      provisional: new Set(provisional.map(({ ref }) => ref)),
    };
  }
}

/** The resources that the graph puts after one that would change, and what they are built from. */
function afterChanges({ order, catalog }: Graph, results: Results): Resource[] {
  const after = new Set<Step>();
  for (const step of order.steps)
    if (after.has(step) || (step.role === 'main' && results.hasMark(step.resource, 'wouldChange')))
      for (const { to } of step.out) after.add(to);
  return [...after]
    .filter(({ role }) => role === 'main')
    .flatMap(({ resource }) => [resource, ...(resource.provider?.builtFrom?.(resource, catalog) ?? [])]);
}
