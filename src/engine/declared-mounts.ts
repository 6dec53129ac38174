import { getOrCompute } from '../common/collections.ts';
import type { Graph } from '../graph/build.ts';
import type { Step } from '../graph/step.ts';
import type { Claim } from '../sdk/contract.ts';
import type { RequiredMount } from './applier.ts';

/**
 * The declared filesystems that a step must not write beneath while they are not mounted. Order and skipping
 * see to most of this; the guard covers the rest, such as one left out by `--tags` or reached through a new link.
 */
export class DeclaredMounts {
  private readonly filesystems: Claim[];
  private readonly downstream = new Map<Step, Set<Step>>();

  constructor(private readonly graph: Graph) {
    this.filesystems = graph.catalog.paths.all.filter((claim) => claim.kind === 'mounts' && !claim.absent);
  }

  requiredFor(step: Step): RequiredMount[] {
    return this.filesystems.map(({ path, resource }) => ({
      path,
      source: `see ${resource.ref}`,
      isWaived: () => this.isDeclaredBefore(step, this.graph.mainStep(resource)),
    }));
  }

  /** The catalog's own order wins. */
  private isDeclaredBefore(step: Step, other: Step): boolean {
    const reached = getOrCompute(this.downstream, step, () => {
      const found = new Set([step]);
      for (const each of found) for (const { to, dropRank } of each.out) if (dropRank === 0) found.add(to);
      return found;
    });
    return reached.has(other);
  }
}
