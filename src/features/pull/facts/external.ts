// External facts, read as Facter reads them: data files and programs in facts.d, and FACTER_ variables.
import { readFileSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { isMapping, type Mapping } from '../../../common/collections.ts';
import { Failure, Interrupted, reasonOf } from '../../../common/problem.ts';
import { namesIn } from '../../../facts/system-files.ts';
import { runCommand } from '../../../host/commands/command.ts';
import { isRoot } from '../../../host/own-process.ts';

const SYSTEM_DIRECTORIES = ['/etc/puppetlabs/facter/facts.d', '/etc/facter/facts.d', '/opt/puppetlabs/facter/facts.d'];
const PROGRAM_SECONDS = 60;
/** A lone y or n, an exponent without both a dot and a sign, as in a commit's hash, and digits that are no octal. */
const TEXT_TO_RUBY = /^([yn]|[-+]?(\d*e[-+]?|[\d.]*e)\d+|0\d*[89]\d*)$/i;

export interface Gathering {
  stop: AbortSignal;
  warn(message: string): void;
  /** For facts that Puppet would have sent, and that the agent cannot. It may throw. */
  missing(problem: Failure): void;
}

/** Of two that give one fact, the earlier directory wins, and within it the later file. */
export async function externalFacts(synced: string, gathering: Gathering): Promise<Mapping> {
  const directories = [...(isRoot() ? SYSTEM_DIRECTORIES : [`${homedir()}/.facter/facts.d`]), synced];
  const files = directories
    .toReversed()
    .flatMap((directory) => namesIn(directory).flatMap((name) => (name.startsWith('.') ? [] : `${directory}/${name}`)));
  const facts: [string, unknown][] = [];
  for (const file of files) {
    try {
      facts.push(...Object.entries(await factsIn(file, gathering)));
    } catch (error) {
      if (error instanceof Interrupted) throw error;
      // Facter goes on without such a file too. The parser's message could quote a secret.
      if (!(error instanceof Failure))
        gathering.warn(`${file} gives no facts: ${'errno' in Object(error) ? reasonOf(error) : 'it cannot be parsed'}`);
      else gathering.missing(new Failure(`the facts of ${file} are missing: ${error.message}`));
    }
  }
  for (const [name, value] of Object.entries(process.env))
    if (/^facter_./i.test(name)) facts.push([name.slice('facter_'.length), value]);
  return Object.fromEntries(facts.map(([name, value]) => [name.toLowerCase(), value]));
}

async function factsIn(file: string, { stop, warn }: Gathering): Promise<Mapping> {
  const stats = statSync(file);
  if (!stats.isFile()) return {};
  if (/\.txt$/i.test(file)) return assignmentsIn(readFileSync(file, 'utf8'));
  if (/\.(json|yaml)$/i.test(file)) {
    const facts = structureIn(readFileSync(file, 'utf8'), /json$/i.test(file)) ?? {};
    if (!isMapping(facts)) throw new SyntaxError();
    return facts;
  }
  if ((stats.mode & 0o111) === 0 || /\.(bat|cmd|com|exe)$/i.test(file)) return {};
  // Through a shell, which also runs a script that has no #! line.
  const argv = ['/bin/sh', '-c', '"$0"', file];
  const { status, stdout } = await runCommand({ argv, label: file, timeoutSeconds: PROGRAM_SECONDS }, stop);
  if (status !== 0) warn(`the external fact ${file} returned ${status}`);
  try {
    const facts = /:(\s|$)|^\s*\{/.test(stdout) ? structureIn(stdout) : undefined;
    if (isMapping(facts)) return facts;
  } catch {
    // Then it is lines of name=value.
  }
  return assignmentsIn(stdout);
}

function assignmentsIn(text: string): Mapping {
  return Object.fromEntries([...text.matchAll(/^(.+?)=(.+)$/gm)].map(([, name, value]) => [name, value]));
}

/** YAML 1.1, as Ruby reads it, of which JSON is a part. */
function structureIn(text: string, isJson = false): unknown {
  const { parseDocument, visit }: typeof import('yaml') = require('yaml');
  const document = parseDocument(text, { version: '1.1', intAsBigInt: true, uniqueKeys: false });
  if (document.errors.length > 0) throw new SyntaxError();
  visit(document, {
    Scalar(key, node) {
      const { value, source = '' } = node;
      if (node.type !== 'PLAIN' || typeof value === 'symbol') return;
      if (key === 'key' || value instanceof Date || (!isJson && TEXT_TO_RUBY.test(source))) node.value = source;
      else if (/^[-+]?[1-9]\d*(,\d+)+$/.test(source)) node.value = BigInt(source.replaceAll(',', ''));
      // Ruby takes this for hours and minutes.
      else if (typeof value === 'bigint' && /^[^:]+:[^:]+$/.test(source)) node.value = value * 60n;
      else if (typeof value === 'number' && Number.isInteger(value) && Math.abs(value) < 1e21)
        node.value = new Spelled(value.toFixed(1));
    },
  });
  return document.toJS();
}

/** A number that JavaScript would write otherwise, such as 2.0. */
export class Spelled {
  constructor(readonly text: string) {}
}
