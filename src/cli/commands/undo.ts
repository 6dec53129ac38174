import { undoAfterAsking } from '../../features/ask/undo.ts';
import { undoRun } from '../../features/rollback/by-hand.ts';
import { askingFrom, outputFor, type RunFlags, runOptionsFrom, stopOnSignals } from '../run-flags.ts';

export async function undoCommand(run: number | undefined, flags: RunFlags & { downgrade?: boolean }): Promise<number> {
  const asking = askingFrom(flags);
  const controller = new AbortController();
  stopOnSignals(controller);
  const options = runOptionsFrom({ ...flags, showDiff: flags.showDiff ?? (flags.noop || undefined) });
  const request = { ...options, run, mayDowngrade: flags.downgrade, stop: controller.signal };
  const output = outputFor(flags);
  return (await (asking ? undoAfterAsking(request, asking, output) : undoRun(request, output))).exitCode;
}
