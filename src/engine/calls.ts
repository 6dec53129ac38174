// Deferred functions that are called in their resource's turn.
import { Failure, Interrupted, Unpredictable } from '../common/problem.ts';
import type { Graph } from '../graph/build.ts';
import type { Step } from '../graph/step.ts';
import { PredictedHost } from '../host/dry-run/predicted-host.ts';
import type { Host } from '../host/host.ts';
import type { Resource } from '../sdk/contract.ts';
import type { SecretFiles } from '../store/secret-files.ts';
import type { DueFunctions } from './delegate.ts';
import type { Results } from './results.ts';

export class Calls {
  /** What another resource is built from gets its values in that one's turn, even if it has had none itself. */
  private readonly parts: Set<Resource>;
  /** The steps that come after a change which has only been predicted, each with the resource that would make it. */
  private readonly afterPrediction = new Map<Step, Resource>();

  constructor(
    private readonly functions: DueFunctions,
    private readonly graph: Graph,
    private readonly results: Results,
    private readonly secretFiles: SecretFiles,
  ) {
    this.parts = new Set(graph.catalog.resources.flatMap((resource) => this.partsOf(resource)));
  }

  /** The resources whose functions are to be called in this step's turn. */
  dueIn({ resource, extra }: Step): Resource[] {
    if (extra || this.parts.has(resource)) return [];
    return [...this.partsOf(resource), resource].filter((each) => this.functions.has(each));
  }

  async make(due: Resource[], { resource }: Step, host: Host): Promise<void> {
    const { catalog } = this.graph;
    const noop = host instanceof PredictedHost;
    for (const each of due) {
      try {
        await this.functions.call(each, { noop, hasHostChanged: this.results.totals.changes > 0 });
      } catch (error) {
        if (!(error instanceof Failure) || error instanceof Interrupted) throw error;
        const message = each === resource ? error.message : `${each.ref}: ${error.message}`;
        // A function sees the real host.
        throw noop && host.hasPredictions ? new Unpredictable(message) : new Failure(message, error.details);
      }
      catalog.paths.renew(each);
    }
    this.secretFiles.markDeclared(catalog, catalog.paths.of(resource));
  }

  /** Call after the plan. A dry run cannot say that a resource is right if its function may yet give another value. */
  requireCertain(step: Step, host: Host): void {
    const earlier = this.afterPrediction.get(step);
    if (!earlier || !(host instanceof PredictedHost) || this.results.hasMark(step.resource, 'outOfSync')) return;
    throw new Unpredictable(`its function may give another value once ${earlier.ref} has changed`);
  }

  /** For each step, once it has had its turn or has been passed over. */
  passOn(step: Step): void {
    const earlier = this.results.hasMark(step.resource, 'wouldChange') ? step.resource : this.afterPrediction.get(step);
    if (earlier) for (const { to } of step.out) this.afterPrediction.set(to, earlier);
  }

  private partsOf(resource: Resource): Resource[] {
    return (resource.provider?.builtFrom?.(resource, this.graph.catalog) ?? []).filter(
      ({ index }) => index !== resource.index,
    );
  }
}
