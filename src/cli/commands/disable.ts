import { Failure, reasonOf } from '../../common/problem.ts';
import { isRoot } from '../../host/own-process.ts';
import { EXIT } from '../../report/exit-codes.ts';
import { print, printable } from '../../report/stdio.ts';
import { terminalReporter } from '../../report/terminal.ts';
import { disableRuns, enableRuns } from '../../store/disable.ts';
import { clearRejections } from '../../store/rejections.ts';
import { type HostFlags, NOT_ROOT, stateDirectoryFrom } from '../flags.ts';

/** Disables runs with a reason, or enables them without one. */
export function setDisabled(reason: string | undefined, flags: HostFlags): number {
  const directory = stateDirectoryFrom(flags);
  try {
    if (reason !== undefined) disableRuns(directory, reason);
    else {
      enableRuns(directory);
      clearRejections(directory);
    }
  } catch (error) {
    throw new Failure(`cannot write in ${directory}: ${reasonOf(error)}`, {
      hint: isRoot() ? undefined : 'run it as root',
    });
  }
  print(reason === undefined ? 'Runs are enabled' : printable(`Runs are disabled: ${reason}`));
  if (!isRoot() && !flags.stateDir) terminalReporter().warn(`only your own runs are affected: ${NOT_ROOT}`);
  return EXIT.ok;
}
