import { runChecked } from '../host/commands/command.ts';
import type { Reporter } from '../report/reporter.ts';

const LATE_POSTRUN_SECONDS = 60;

/** Runs a command that puppet.conf puts before or after each run. */
export async function runSiteCommand(
  label: 'prerun_command' | 'postrun_command',
  command: string | undefined,
  { noop, stop }: { noop: boolean; stop: AbortSignal },
  reporter: Reporter,
): Promise<void> {
  if (command === undefined) return;
  if (noop) return reporter.emit({ kind: 'note', message: `a dry run does not run ${label}` });
  // It may be what undoes prerun_command.
  const isLate = stop.aborted && label === 'postrun_command';
  const run = {
    argv: ['/bin/sh', '-c', command],
    label,
    fromCatalog: true,
    timeoutSeconds: isLate ? LATE_POSTRUN_SECONDS : 0,
  };
  await runChecked(run, isLate ? new AbortController().signal : stop);
}
