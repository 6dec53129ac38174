import { undo as undoRun } from '../../features/undo/index.ts';
import { outputFor, type RunFlags, runOptionsFrom, stopOnSignals } from '../run-flags.ts';

export async function undoCommand(run: number | undefined, flags: RunFlags): Promise<number> {
  const controller = new AbortController();
  stopOnSignals(controller);
  const options = runOptionsFrom({ ...flags, showDiff: flags.showDiff ?? (flags.noop || undefined) });
  return (await undoRun({ ...options, run, stop: controller.signal }, outputFor(flags))).exitCode;
}
