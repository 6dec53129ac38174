import { type RunOptions, run } from '../../engine/run.ts';
import { fitHeapTo } from '../heap.ts';
import { outputFor, type RunFlags, runOptionsFrom, stopOnSignals } from '../run-flags.ts';

export async function apply(file: string, flags: RunFlags): Promise<number> {
  fitHeapTo(file);
  const controller = new AbortController();
  const options: RunOptions = {
    ...runOptionsFrom(flags),
    catalog: file,
    stop: controller.signal,
    // Only now, so that a wait for a catalog on stdin can still be broken off.
    onLoaded: () => stopOnSignals(controller),
  };
  return (await run(options, outputFor(flags))).exitCode;
}
