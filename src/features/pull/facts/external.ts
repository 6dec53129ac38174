// The external facts that Facter would send: those of its facts.d directories, and FACTER_ variables.
import { readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import type { Source } from '../../../catalog/source.ts';
import { isMapping, type Mapping } from '../../../common/collections.ts';
import { ExactNumber, parseExactJson } from '../../../common/exact-numbers.ts';
import { Failure, Interrupted, reasonOf } from '../../../common/problem.ts';
import { type RubyValue, Verbatim } from '../../../common/ruby-values.ts';
import { readRubyYaml } from '../../../common/ruby-yaml.ts';
import { commandForFacts, type FactReading, factFileKind, factFilesIn, factsIn } from '../../../facts/fact-files.ts';
import { listingOrNone } from '../../../facts/system-files.ts';
import { runCommand } from '../../../host/commands/command.ts';
import { isRoot } from '../../../host/own-process.ts';

const SYSTEM_DIRECTORIES = ['/etc/puppetlabs/facter/facts.d', '/etc/facter/facts.d', '/opt/puppetlabs/facter/facts.d'];
const PROGRAM_SECONDS = 60;

export interface Gathering {
  stop: AbortSignal;
  warn(message: string): void;
  /** Called for facts that Puppet would have sent, and that the agent cannot. It may throw. */
  missing(problem: Failure): void;
}

/** Of two files that give one fact, the earlier directory wins, and within it the later file. */
export async function externalFacts(synced: string, gathering: Gathering): Promise<Mapping> {
  const directories = [...(isRoot() ? SYSTEM_DIRECTORIES : [`${homedir()}/.facter/facts.d`]), synced];
  const files = directories.toReversed().flatMap((directory) => factFilesIn(directory, listingOrNone(directory)));
  const { warn, missing } = gathering;
  const reading: FactReading = {
    parse: parseAsRuby,
    onMistake: (message, { file, line }) => warn(`${file}${line ? `:${line}` : ''}: ${message}`),
  };
  const facts: [string, unknown][] = [];
  for (const file of files) {
    try {
      const kind = factFileKind(file, reading);
      if (kind === undefined) continue;
      const text = kind === 'program' ? await runFactProgram(file, gathering) : readFileSync(file, 'utf8');
      facts.push(...factsIn({ file, text }, kind, reading));
    } catch (error) {
      if (error instanceof Interrupted) throw error;
      // Facter goes on without such a file too. The parser's message could quote a secret.
      if (!(error instanceof Failure))
        warn(`${file} gives no facts: ${'errno' in Object(error) ? reasonOf(error) : 'it cannot be parsed'}`);
      else missing(new Failure(`the facts of ${file} are missing: ${error.message}`));
    }
  }
  for (const [name, value] of Object.entries(process.env))
    if (/^facter_./i.test(name)) facts.push([name.slice('facter_'.length).toLowerCase(), value]);
  return Object.fromEntries(facts);
}

async function runFactProgram(file: string, { stop, warn }: Gathering): Promise<string> {
  const command = { argv: commandForFacts(file), label: file, timeoutSeconds: PROGRAM_SECONDS };
  const { status, stdout } = await runCommand(command, stop);
  if (status !== 0) warn(`the external fact ${file} returned ${status}`);
  return stdout;
}

function parseAsRuby({ file, text }: Source): Mapping {
  const json = text.replace(/^\ufeff/, '');
  const isJson = /\.json$/i.test(file) && /\S/.test(json);
  const facts = (isJson ? parseExactJson(json) : asJsonValue(readRubyYaml(text, { keysAsText: true }))) ?? {};
  if (!isMapping(facts) || facts instanceof ExactNumber) throw new SyntaxError();
  return facts;
}

function asJsonValue(value: RubyValue): unknown {
  if (value instanceof Map) return Object.fromEntries([...value].map(([key, member]) => [key, asJsonValue(member)]));
  if (Array.isArray(value)) return value.map(asJsonValue);
  return value instanceof Verbatim ? value.text : value;
}
