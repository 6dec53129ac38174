import { Failure, problemFrom } from '../common/problem.ts';
import { EXIT } from '../report/exit-codes.ts';
import { takeLostOutput } from '../report/stdio.ts';
import { terminalReporter } from '../report/terminal.ts';
import { normalizeArguments, refuseMistakenFlags } from './arguments.ts';
import { buildProgram } from './program.ts';
import { settingsAsFlags } from './puppet-flags.ts';

const { exit } = process;

/** All output is synchronous, so exiting outright loses nothing, and no abandoned child can hold the run. */
function end(code: number): never {
  const lost = takeLostOutput();
  const isSuccess = code === EXIT.ok || code === EXIT.changed;
  if (lost && isSuccess) terminalReporter().problem(lost);
  return exit(lost && isSuccess ? EXIT.refused : code);
}

function die(error: unknown): never {
  terminalReporter().problem(problemFrom(error));
  return exit(EXIT.refused);
}

async function main(argv: string[]): Promise<void> {
  const program = buildProgram(end, argv[0]);
  const pull = argv[0] === 'pull' && program.commands.find((command) => command.name() === 'pull');
  const respelt = pull ? settingsAsFlags(pull, argv) : argv;
  refuseMistakenFlags(program, respelt);
  await program.parseAsync(respelt, { from: 'user' });
}

export function start(): void {
  // A plug-in's exit would pass for the result of the run.
  process.exit = (): never => {
    throw new Failure('a plug-in, or a library that it uses, has called process.exit');
  };
  process.on('uncaughtException', die);
  main(normalizeArguments(process.argv.slice(2))).catch(die);
}
