import { problemFrom } from '../common/problem.ts';
import { EXIT } from '../report/exit-codes.ts';
import { terminalReporter } from '../report/terminal.ts';
import { normalizeArguments, refuseMistakenFlags } from './arguments.ts';
import { buildProgram } from './program.ts';

function die(error: unknown): never {
  terminalReporter().problem(problemFrom(error));
  process.exit(EXIT.refused);
}

async function main(argv: string[]): Promise<void> {
  // All output is synchronous, so exiting outright loses nothing, and no abandoned child can hold the run.
  const program = buildProgram(process.exit, argv[0]);
  refuseMistakenFlags(program, argv);
  await program.parseAsync(argv, { from: 'user' });
}

process.on('uncaughtException', die);
main(normalizeArguments(process.argv.slice(2))).catch(die);
