import type { RunStatus, Totals } from './events.ts';

export const EXIT = { ok: 0, refused: 1, changed: 2, failed: 4 };

export function outcomeOf(
  totals: Totals,
  run: { noop: boolean; interrupted: boolean; detailed: boolean; failed?: boolean },
): { status: RunStatus; exitCode: number } {
  const changed = (run.noop ? totals.wouldChange : totals.changed) > 0;
  const failed = totals.failed > 0 || run.interrupted || run.failed;
  const status = run.interrupted ? 'interrupted' : failed ? 'failed' : changed ? 'changed' : 'unchanged';
  return { status, exitCode: (failed ? EXIT.failed : 0) + (changed && run.detailed ? EXIT.changed : 0) };
}
