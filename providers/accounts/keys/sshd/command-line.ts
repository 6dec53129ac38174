// What sshd's command line says. Pure.
import { KEPT_KEYWORDS } from './keywords.ts';
import { splitWords } from './words.ts';

export interface CommandLine {
  /** From `-f`. */
  config: string | undefined;
  /** From `-o`, as lines of a config. Only those that have a say in whether a key gets in. */
  options: string[];
}

interface Flag {
  flag: string;
  words: string[];
}

/** Switches, then perhaps one flag that takes a value, as sshd's getopt(3) string has them. */
const FLAGS = /^-(?=.)([46DGQRTVdeiqrt]*)(?:([CEbcfghkopu])(.*))?$/s;
const ONLY_TESTS = /[GTVt]/;

/**
 * A process title has lost its quotes. sshd takes no operands, so a word that is no flag belongs to the value before it.
 * Undefined if such an sshd serves nobody.
 */
function flagsIn(text: string): Flag[] | undefined {
  const values: Flag[] = [];
  const words = text.split(/\s+/).filter(Boolean);
  for (const [index, word] of words.entries()) {
    const last = values.at(-1);
    const [found, switches = '', flag, attached] = FLAGS.exec(word) ?? [];
    // A command in an option has flags of its own.
    const isInCommand = last?.flag === 'o' && /^\w+command\b/i.test(last.words[0] ?? '');
    const endsCommand = flag === 'o' || (flag === 'f' && (attached || words[index + 1])?.startsWith('/'));
    if (!found || last?.words.length === 0 || (isInCommand && !endsCommand)) last?.words.push(word);
    else if (ONLY_TESTS.test(switches)) return undefined;
    else if (flag) values.push({ flag, words: attached ? [attached] : [] });
  }
  return values;
}

function valuesOf(wanted: string, flags: Flag[]): string[] {
  return flags.filter(({ flag }) => flag === wanted).map(({ words }) => words.join(' '));
}

export function parseCommandLine(text: string): CommandLine | undefined {
  const flags = flagsIn(text);
  const isKept = (option: string): boolean => KEPT_KEYWORDS.has(option.replace(/[ =].*/s, '').toLowerCase());
  return flags && { config: valuesOf('f', flags).at(-1), options: valuesOf('o', flags).filter(isKept) };
}

/** Every setting that the arguments make, as lines of a config. `ports` take the place of the config's. */
export function settingsInCommandLine(text: string): { lines: string[]; ports: string[] } {
  const flags = flagsIn(text) ?? [];
  const graceTimes = valuesOf('g', flags).map((time) => `LoginGraceTime ${time}`);
  return { lines: [...graceTimes.slice(-1), ...valuesOf('o', flags)], ports: valuesOf('p', flags) };
}

/** The arguments of a listening sshd. From 8.2 on they are part of its title. Undefined for a session's process. */
export function argumentsInTitle(argv: string[]): string | undefined {
  const title = argv.join(' ').replace(/ \[listener\].*/s, '');
  const [found, given = ''] = /^(?:sshd: )?\S*sshd(?: (-.*))?$/s.exec(title.trimEnd()) ?? [];
  return found === undefined ? undefined : given;
}

/** The arguments that a variable has in a file such as /etc/default/ssh. */
export function argumentsInVariable(name: string, text: string): string {
  const assignments = text.replaceAll('\\\n', '').matchAll(new RegExp(`^[ \\t]*(?:export[ \\t]+)?${name}=(.*)`, 'gm'));
  // One level of quotes is the file's. systemd removes another when it splits the value.
  const unquoted = (quoted: string): string => splitWords(quoted)?.join(' ') ?? quoted;
  return unquoted(unquoted([...assignments].at(-1)?.[1] ?? ''));
}
