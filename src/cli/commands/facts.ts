import { isMapping } from '../../common/collections.ts';
import { parseExactJson, stringifyExactJson } from '../../common/exact-numbers.ts';
import { Failure } from '../../common/problem.ts';
import { allFactsAsJson } from '../../facts/written.ts';
import { gatherFacts } from '../../features/pull/facts/index.ts';
import { lastEnvironment } from '../../features/pull/puppet-state.ts';
import { EXIT } from '../../report/exit-codes.ts';
import { print } from '../../report/stdio.ts';
import { terminalReporter } from '../../report/terminal.ts';
import { type ServerFlags, settingsFrom } from '../server-flags.ts';

/** The facts as JSON. No server is asked, so modules' facts are those that the last pull synced. */
function factsForServer(flags: ServerFlags): Promise<string> {
  const settings = settingsFrom(flags);
  const { environment: configured } = settings.catalog;
  const environment = lastEnvironment(settings.puppetFiles.summary.path, configured) ?? configured;
  const { warn } = terminalReporter();
  const stop = new AbortController().signal;
  return gatherFacts(settings, { ...flags, environment, forRuby: settings.forRuby, stop, warn });
}

export async function facts(names: string[], flags: ServerFlags & { written?: boolean }): Promise<number> {
  const json = flags.written ? allFactsAsJson() : await factsForServer(flags);
  const all = parseExactJson(json);
  const chosen = names.length > 0 ? Object.fromEntries(names.map((name) => [name, lookUp(all, name)])) : all;
  const sorted = (_: string, value: unknown): unknown =>
    isMapping(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value;
  print(stringifyExactJson(chosen, sorted, 2));
  return EXIT.ok;
}

function lookUp(all: unknown, name: string): unknown {
  const member = (holder: unknown, key: string): unknown =>
    typeof holder === 'object' && holder !== null && Object.hasOwn(holder, key) ? Reflect.get(holder, key) : undefined;
  const value = member(all, name) ?? name.split('.').reduce(member, all);
  if (value === undefined) throw new Failure(`this host has no fact '${name}'`);
  return value;
}
