import { problemFrom } from '../common/problem.ts';
import { EXIT } from './exit-codes.ts';
import { normalizeArguments } from './flags.ts';
import { terminalReporter } from './machine.ts';
import { buildProgram } from './program.ts';

function die(error: unknown): never {
  terminalReporter().problem(problemFrom(error));
  if (process.env.CATALOG_AGENT_DEBUG) console.error(error);
  process.exit(EXIT.refused);
}

// The result of a run must not depend on the umask of whoever started it.
process.umask(0o022);
process.on('uncaughtException', die);
// All output is synchronous, so exiting outright loses nothing, and no abandoned child can hold the run.
buildProgram(process.exit, process.argv[2]).parseAsync(normalizeArguments(process.argv)).catch(die);
