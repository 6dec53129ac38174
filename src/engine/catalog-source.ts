import type { Source } from '../catalog/source.ts';
import type { Failure } from '../common/problem.ts';
import type { Reporter } from '../report/reporter.ts';
import type { RunReport } from '../report/run-report.ts';
import type { RunEnvironment } from './environment.ts';
import { type CatalogOptions, type Prepared, prepare } from './prepare.ts';
import type { Results } from './results.ts';

/**
 * Where a run's catalog comes from: a file, a server, a journal or a watcher. It is called in this order, under the lock.
 * Any error that it reports fails the run.
 */
export interface CatalogSource {
  /** As messages name the catalog. */
  readonly file: string;
  /** For a real run: what it must wait for, as it does for the lock. */
  obstacle?(): Failure | undefined;
  /** For a real run: work that comes before the state is read. */
  makeWay?(reporter: Reporter): Promise<void>;
  /** Nothing is applied if this throws, or gives nothing because it has reported why. */
  prepare(environment: RunEnvironment, reporter: Reporter): Promise<Prepared | undefined>;
  /** What it does to the host before a catalog is applied, and would not do for one that is only looked at. */
  accept?(environment: RunEnvironment, reporter: Reporter): Promise<void>;
  conclude?(attempt: Attempt, environment: RunEnvironment, reporter: Reporter): Conclusion | Promise<Conclusion>;
  publish?(report: RunReport, attempt: Attempt, reporter: Reporter): Promise<void>;
}

export async function prepareAndAccept(
  source: CatalogSource,
  environment: RunEnvironment,
  reporter: Reporter,
): Promise<Prepared | undefined> {
  const prepared = await source.prepare(environment, reporter);
  try {
    if (prepared) await source.accept?.(environment, reporter);
    return prepared;
  } catch (error) {
    await prepared?.close?.();
    throw error;
  }
}

export interface Attempt {
  startedAt: Date;
  finishedAt?: Date;
  uptime?: RunReport['uptime'];
  prepared?: Prepared;
  /** Undefined if nothing was applied. */
  results?: Results;
  conclusion?: Conclusion;
}

export interface Conclusion extends Pick<RunReport, 'server' | 'rollback' | 'confirmSeconds'> {
  /** The run leaves the reports as they are, and prints no summary. */
  isSilent?: boolean;
}

/** It is called once the run has the lock, so that a plug-in that does not load is recorded like a catalog that does not. */
export type LazyCatalogOptions = () => CatalogOptions | Promise<CatalogOptions>;

interface FileSourceOptions {
  catalogOptions: LazyCatalogOptions;
  noop: boolean;
  /** Called once the catalog has been read, before anything changes. */
  onLoaded?(): void;
}

/** `catalog` is a path, `-` for stdin, or the text itself. */
export function fileSource(
  catalog: string | Source,
  { catalogOptions, noop, onLoaded }: FileSourceOptions,
): CatalogSource {
  return {
    file: typeof catalog === 'string' ? catalog : catalog.file,
    async prepare({ host, stop }, reporter) {
      const prepared = await prepare(catalog, await catalogOptions(), reporter, { host, noop, stop, needsWhole: true });
      onLoaded?.();
      return prepared;
    },
  };
}
