import { fileSource } from '../../engine/catalog-source.ts';
import { performGuardedRun } from '../../features/rollback/index.ts';
import { outputFor, type RunFlags, runOptionsFrom, stopOnSignals } from '../run-flags.ts';

export async function applyCommand(file: string, flags: RunFlags): Promise<number> {
  const controller = new AbortController();
  const options = { ...runOptionsFrom(flags), stop: controller.signal };
  // Signals are caught only once it is loaded, so that a wait for a catalog on stdin can still be broken off.
  const source = fileSource(file, { ...options, onLoaded: () => stopOnSignals(controller) });
  return (await performGuardedRun(source, options, outputFor(flags))).exitCode;
}
