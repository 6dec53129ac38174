import type { DeclaredCatalog } from '../catalog/declaration.ts';
import { unique } from '../common/collections.ts';
import { Failure } from '../common/problem.ts';
import type { Graph } from '../graph/build.ts';
import type { Disk } from '../host/disk.ts';
import { isRoot } from '../host/environment.ts';
import type { LiveHost } from '../host/live-host.ts';
import { PredictedHost } from '../host/predicted-host.ts';
import type { Survey } from '../provider/contract.ts';
import type { Reporter } from '../report/reporter.ts';
import { type BackupLimits, Backups } from './backups.ts';
import { Drift } from './drift.ts';
import { Ledger } from './ledger.ts';
import { Leftovers } from './leftovers.ts';
import { Performer } from './performer.ts';
import { Refreshes } from './refreshes.ts';
import { Run } from './run.ts';
import { SecretFiles } from './secret-files.ts';
import { Selection } from './selection.ts';
import type { State, StateDirectory } from './state.ts';

export interface Machine {
  disk: Disk;
  host: LiveHost;
  directory: StateDirectory;
  state: State;
  stop: AbortSignal;
  interrupt(reason: string): void;
}

export interface RunOptions {
  noop: boolean;
  showDiff: boolean;
  tags: string[];
  skipTags: string[];
  settings: Survey['settings'];
  backupLimits: BackupLimits;
}

/** Applies a checked catalog. Throws only if nothing was applied. */
export async function converge(
  declared: DeclaredCatalog,
  graph: Graph,
  { disk, host, directory, state, stop }: Machine,
  options: RunOptions,
  reporter: Reporter,
): Promise<Ledger> {
  const { resources } = graph.catalog;
  const selection = new Selection(graph, options.tags, options.skipTags);
  if (!options.noop && !isRoot()) refuseWithoutRoot(graph, selection);
  for (const tag of selection.unmatched)
    reporter.problem({ severity: 'warning', message: `no resource has the tag '${tag}'` });

  const ledger = new Ledger(resources, reporter);
  const backups = new Backups(directory.path, disk, host.files, options.backupLimits);
  const leftovers = new Leftovers(directory);
  const refreshes = new Refreshes(state, declared.file);
  const drift = new Drift(directory, state, graph.catalog, declared.stamp);
  const secretFiles = new SecretFiles(directory);
  const performer = new Performer(backups, leftovers, stop);
  let predicted: PredictedHost | undefined;
  const simulated = (): PredictedHost => {
    predicted ??= new PredictedHost(disk, state, stop);
    // In a real run the machine has moved on since it was last looked at.
    if (!options.noop) predicted.forget();
    return predicted;
  };

  if (selection.hasNoop) host.afterAction = (action) => predicted?.giveWayTo(action);
  leftovers.clear(host.writer);
  for (const ref of refreshes.resume(resources)) {
    reporter.problem({ severity: 'warning', message: `${ref} was owed a refresh, but is no longer in the catalog` });
  }
  secretFiles.markDeclared(graph.catalog);
  const dry = options.noop ? new PredictedHost(disk, state, stop) : undefined;
  if (dry && selection.hasNoop) dry.follower = simulated();
  const hosts = { main: dry ?? host, simulated };
  const services = { reporter, performer, secretFiles, refreshes, drift, stop, showDiff: options.showDiff };
  await new Run(graph, selection, hosts, options.settings, ledger, services).execute();

  refreshes.save();
  secretFiles.save();
  leftovers.close();
  directory.attempt(() => backups.prune());
  if (!options.noop) drift.record(resources, (resource) => ledger.outcomeOf(resource) === 'applied');
  if (ledger.denied && !isRoot()) {
    reporter.problem({
      severity: 'warning',
      message: 'this run is not root, which is probably why access was denied',
      hint: 'run it with sudo',
    });
  }
  return ledger;
}

function refuseWithoutRoot({ catalog }: Graph, selection: Selection): void {
  const needing = catalog.resources.filter(
    (resource) => resource.provider?.needsRoot && selection.includes(resource) && !selection.isNoop(resource),
  );
  if (needing.length === 0) return;
  throw new Failure(
    `only root can apply this catalog, because it has ${unique(needing.map(({ type }) => type)).join(', ')} resources`,
    {
      hint: 'run it with sudo; --noop and validate need no root',
    },
  );
}
