import { fstatSync } from 'node:fs';
import { readSource, type Source } from '../../catalog/source.ts';
import { Failure } from '../../common/problem.ts';
import { fileSource } from '../../engine/catalog-source.ts';
import { askingFirst } from '../../features/ask/index.ts';
import { fromPuppetConf, manifestSource } from '../../features/manifest/run.ts';
import { performGuardedRun } from '../../features/rollback/index.ts';
import { type ManifestFlags, manifestsFrom } from '../manifest-flags.ts';
import { askingFrom, outputFor, type RunFlags, runOptionsFrom, stopOnSignals } from '../run-flags.ts';

interface ApplyFlags extends RunFlags, ManifestFlags {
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

export async function applyCommand(file: string | undefined, given: ApplyFlags): Promise<number> {
  const flags = given.test ? { detailedExitcodes: true, showDiff: true, ...given } : given;
  const asking = askingFrom(flags);
  const input = inputFrom(file, flags);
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
