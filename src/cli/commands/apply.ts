import { fstatSync } from 'node:fs';
import { readSource, type Source } from '../../catalog/source.ts';
import { repositoryNames } from '../../common/checkouts.ts';
import { Failure } from '../../common/problem.ts';
import { type CatalogSource, fileSource } from '../../engine/catalog-source.ts';
import { type Asking, askingFirst } from '../../features/ask/index.ts';
import { fromPuppetConf, manifestSource } from '../../features/manifest/run.ts';
import type { Repository } from '../../features/repo/index.ts';
import { repositorySource } from '../../features/repo/source.ts';
import { performGuardedRun } from '../../features/rollback/index.ts';
import { catalogOptionsFrom } from '../flags.ts';
import { manifestsFrom } from '../manifest-flags.ts';
import { configuredBeforeCheckout, flagsInCheckout, type RepoFlags, repositoryFrom } from '../repo-flags.ts';
import { askingFrom, outputFor, runOptionsFrom, stopOnSignals } from '../run-flags.ts';

interface ApplyFlags extends RepoFlags {
  execute?: string;
  test?: boolean;
}

/** A path, or a manifest's code. As in Puppet, that is on stdin if nothing is named. */
function inputFrom(file: string | undefined, { execute }: ApplyFlags): string | Source {
  if (file !== undefined && execute !== undefined) throw new Failure('give a file or --execute, but not both');
  if (file !== undefined) return file;
  if (execute !== undefined) return { file: '<code>', text: execute };
  const stdin = fstatSync(0);
  if (stdin.isFIFO() || stdin.isFile()) return readSource('-');
  throw new Failure("missing required argument 'catalog'", { hint: '--help shows the usage' });
}

async function applyFromRepository(repository: Repository, flags: ApplyFlags, asking?: Asking): Promise<number> {
  const controller = new AbortController();
  const stop = controller.signal;
  stopOnSignals(controller);
  const given = { ...runOptionsFrom(flags), stop, shortenPaths: repositoryNames(repository.home) };
  const options = { ...given, ...(await configuredBeforeCheckout(repository, given, flags, stop)) };
  const sourceAt = (file: string, top: string): CatalogSource => {
    const own = flagsInCheckout(flags, top);
    const loading = { noop: options.noop, catalogOptions: () => catalogOptionsFrom(own) };
    const manifests = manifestsFrom(file, own, stop);
    return manifests ? manifestSource(manifests, loading) : fileSource(file, loading);
  };
  const source = askingFirst(repositorySource(repository, sourceAt, options.noop), options, asking);
  return (await performGuardedRun(source, options, outputFor(flags)).finally(() => repository.close())).exitCode;
}

export async function applyCommand(file: string | undefined, given: ApplyFlags): Promise<number> {
  const flags = given.test ? { detailedExitcodes: true, showDiff: true, ...given } : given;
  const asking = askingFrom(flags);
  const repository = repositoryFrom(file, flags);
  const input = inputFrom(file, flags);
  if (repository) return applyFromRepository(repository, flags, asking);
  const controller = new AbortController();
  const options = { ...runOptionsFrom(flags), stop: controller.signal };
  const manifests = manifestsFrom(input, flags, controller.signal);
  if (!manifests) {
    // Signals are caught only once it is loaded, so that a wait for a catalog on stdin can still be broken off.
    const source = fileSource(input, { ...options, onLoaded: () => stopOnSignals(controller) });
    return (await performGuardedRun(askingFirst(source, options, asking), options, outputFor(flags))).exitCode;
  }
  stopOnSignals(controller);
  const configured = { ...options, ...(await fromPuppetConf(options, flags, manifests)) };
  const source = askingFirst(manifestSource(manifests, configured), configured, asking);
  return (await performGuardedRun(source, configured, outputFor(flags))).exitCode;
}
