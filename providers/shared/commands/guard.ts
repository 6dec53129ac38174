import { type Command, type Host, Missing, outputOf, Unpredictable } from '../../../src/sdk/index.ts';

/** The shell's statuses for a program that it could not run. */
const CANNOT_RUN = new Map([
  [126, 'a program could not be executed'],
  [127, 'a program was not found'],
]);
/** In dash these answer "no" with 127 too. */
const LOOKUP = /(?:^|[\s;&|(])(?:command\s+-p?[vV]|type)\s+([^\s;&|<>)]+)/g;
const SHELL_COMPLAINT = /: \d+: .*(not found|Permission denied)/;

/** The exit status of a command that a catalog asks a question with. One that could not run has given no answer. */
export async function guardStatus(command: Command, host: Host): Promise<number> {
  const result = await host.query(command);
  const cause = CANNOT_RUN.get(result.status);
  const line = command.argv.join(' ');
  if (!cause) return result.status;
  const directories = (command.env?.PATH?.split(':') ?? host.agent.searchPath()).filter((each) => each.startsWith('/'));
  const sought = [...line.matchAll(LOOKUP)].map(([, name = '']) => name);
  if (sought.some((name) => !host.which(name, directories)) && !SHELL_COMPLAINT.test(result.stdout))
    return result.status;
  const isStillToCome = (word: string): boolean => {
    const program = host.which(word, directories);
    return program !== undefined && !host.isOnDisk(host.files.resolve(program));
  };
  if (line.match(/[\w./+@-]+/g)?.some(isStillToCome))
    throw new Unpredictable('its check needs a program that this run would write first');
  throw new Missing(`the check '${command.label}' gave no answer: it returned ${result.status}, so ${cause}`, {
    output: outputOf(command, result),
  });
}
