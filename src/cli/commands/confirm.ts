import { awaitConfirmation, confirmRun } from '../../features/rollback/confirm.ts';
import { isRoot } from '../../host/own-process.ts';
import { EXIT } from '../../report/exit-codes.ts';
import { print } from '../../report/stdio.ts';
import { TerminalSink, terminalReporter } from '../../report/terminal.ts';
import { environmentFrom, type HostFlags, NOT_ROOT, stateDirectoryFrom } from '../flags.ts';
import { assembleProviders } from '../providers.ts';

export async function confirm(flags: HostFlags): Promise<number> {
  const { warn, error } = terminalReporter();
  const run = await confirmRun(stateDirectoryFrom(flags), warn);
  if (run === undefined && !isRoot() && !flags.stateDir) {
    error(`no run of yours waits to be confirmed: ${NOT_ROOT}`);
    return EXIT.refused;
  }
  print(run === undefined ? 'No run waits to be confirmed' : `Run ${run} is confirmed, and stays`);
  return EXIT.ok;
}

export async function awaitConfirmationCommand(id: string, flags: HostFlags): Promise<number> {
  const options = { ...environmentFrom(flags), noop: false, showDiff: false, tags: [], skipTags: [] };
  return awaitConfirmation(id, options, await assembleProviders([]), new TerminalSink());
}
