import { undoRun } from '../../features/rollback/by-hand.ts';
import { outputFor, type RunFlags, runOptionsFrom, stopOnSignals } from '../run-flags.ts';

export async function undoCommand(run: number | undefined, flags: RunFlags & { downgrade?: boolean }): Promise<number> {
  const controller = new AbortController();
  stopOnSignals(controller);
  const options = runOptionsFrom({ ...flags, showDiff: flags.showDiff ?? (flags.noop || undefined) });
  const request = { ...options, run, mayDowngrade: flags.downgrade, stop: controller.signal };
  return (await undoRun(request, outputFor(flags))).exitCode;
}
