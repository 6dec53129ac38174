// Commands that a catalog spells out, as opposed to the system's tools.

import * as v from 'valibot';
import { type Command, REDACTED, type Resource } from '../../../src/sdk/index.ts';
import * as p from '../../../src/sdk/parameters.ts';

/** Text, or a program and its arguments. */
export type CommandLine = string | string[];

export const SHELL_WORD =
  /^([.:!]|alias|bg|break|case|cd|chdir|command|continue|do|done|elif|else|esac|eval|exec|exit|export|fc|fg|fi|for|getopts|hash|if|in|jobs|local|read|readonly|return|set|shift|then|times|trap|type|ulimit|umask|unalias|unset|until|wait|while)$/;
const SHELL_SYNTAX = /[*?{}[\]<>()~&|\\$;'`"\n#]|^\s*[^\s/]*=/;
/** What the shell has built in, and a host need not have as a program. */
export const ALSO_BUILT_IN = /^(echo|false|kill|printf|pwd|test|true)$/;

export const commandText = p.matching(
  'text',
  /^\s*[^\s\0][^\0]*$/,
  'must not be empty or hold a NUL character',
)('').schema;
export const wordList = v.pipe(v.array(p.text('').schema), v.minLength(1));

export const oneCommand = v.union([commandText, wordList], 'must be a command: text, or a list of words');
export const commandLine = p.kind('a command line, or a list of words', oneCommand);

export function programOf(line: CommandLine): string {
  if (typeof line !== 'string') return line[0] ?? '';
  const [, double, single, bare] = /^\s*(?:"([^"]+)"|'([^']+)'|([^\s;|&<>]*))/.exec(line) ?? [];
  return double ?? single ?? bare ?? '';
}

/** As in Ruby, a line that needs no shell gets none, so that `pgrep -f` does not find its own text in the shell's. */
function argvOf(line: CommandLine, viaShell: boolean): string[] {
  if (typeof line !== 'string') return line;
  const words = line.split(/[ \t]+/).filter(Boolean);
  const [program] = words;
  const needsShell = viaShell || program === undefined || SHELL_SYNTAX.test(line) || SHELL_WORD.test(program);
  return needsShell ? ['/bin/sh', '-c', line] : words;
}

/** If the resource has a secret, neither the command nor its output is shown. */
export function catalogCommand(
  resource: Pick<Resource, 'sensitive'>,
  line: CommandLine,
  { viaShell = programOf(line) === 'kill', ...options }: Partial<Command> & { viaShell?: boolean } = {},
): Command {
  const secret = resource.sensitive.length > 0;
  return {
    ...options,
    argv: argvOf(line, viaShell),
    label: secret ? REDACTED : [line].flat().join(' '),
    fromCatalog: true,
    showOutput: secret ? 'never' : options.showOutput,
  };
}

export function shellQuote(text: string): string {
  return /^[\w@%+=:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}
