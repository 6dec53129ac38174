import { remembered } from '../common/collections.ts';
import { isBeneath } from '../common/paths.ts';
import { Failure } from '../common/problem.ts';
import type { Graph } from '../graph/build.ts';
import type { Step } from '../graph/step.ts';
import type { Action } from '../host/actions.ts';
import type { Host } from '../host/host.ts';
import type { Claim } from '../provider/contract.ts';

/**
 * Refuses writes beneath a declared filesystem that is not mounted. Order and skipping see to most of
 * this; the guard covers the rest, such as one left out by `--tags` or reached through a new link.
 */
export class FilesystemGuard {
  private readonly filesystems: Claim[];
  private readonly downstream = new Map<Step, Set<Step>>();

  constructor(private readonly graph: Graph) {
    this.filesystems = graph.catalog.paths.all.filter((claim) => claim.kind === 'filesystem' && !claim.absent);
  }

  check(action: Action, step: Step, host: Host): void {
    if (action.kind === 'remember') return;
    for (const { path, resource } of this.filesystems) {
      const beneath =
        action.kind === 'run'
          ? action.writesIn?.some((directory) => isBeneath(`${directory}/.`, path))
          : isBeneath(action.path, path);
      if (!beneath || host.mounts.at(path) || this.isDeclaredBefore(step, this.graph.mainStep(resource))) continue;
      throw new Failure(`${path} is not mounted (see ${resource.ref}), so nothing is written beneath it`);
    }
  }

  /** The catalog's own order wins. */
  private isDeclaredBefore(step: Step, other: Step): boolean {
    const reached = remembered(this.downstream, step, () => {
      const found = new Set([step]);
      for (const each of found) for (const { to, yields } of each.out) if (yields === 0) found.add(to);
      return found;
    });
    return reached.has(other);
  }
}
