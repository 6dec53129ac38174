// Facts from the host's Facter, by way of src/host/ruby/facts.rb.
import { closeSync, existsSync, openSync, readSync } from 'node:fs';
import { isMapping, type Mapping } from '../../../common/collections.ts';
import { Failure } from '../../../common/problem.ts';
import { type Command, outputOf, runCommand } from '../../../host/commands/command.ts';
import type { CommandResult } from '../../../host/commands/query.ts';
import { searchPath } from '../../../host/own-process.ts';
import { findRuby } from '../../../host/ruby/child.ts';
import type { Gathering } from './external.ts';

const PACKAGED_FACTER = '/opt/puppetlabs/puppet/bin/facter';
/** The build puts this script beside the agent. */
const SCRIPT = './facts.rb';
/** Facter's time limit, which includes its wait for the plug-ins. */
const FACTER_SECONDS = 1800;

/** The Ruby that Facter is installed for. Undefined if there is no Facter, or it has no Ruby left to run it. */
function findFacterRuby(): string | undefined {
  const facter = [PACKAGED_FACTER, ...searchPath().map((directory) => `${directory}/facter`)].find((path) =>
    existsSync(path),
  );
  if (facter === undefined) return undefined;
  const start = Buffer.alloc(256);
  const fd = openSync(facter, 'r');
  readSync(fd, start);
  closeSync(fd);
  const named = /^#!\s*(\S*\/ruby\S*)/.exec(start.toString())?.[1];
  return named !== undefined && existsSync(named) ? named : findRuby();
}

/** A Ruby that is reading Facter's core facts, and serves one request. */
export interface Facter {
  command: Command;
  ask(input: string): Promise<CommandResult>;
  /** Ends it without facts. */
  cancel(): Promise<void>;
}

/** Undefined if there is no Facter. The process waits until it is asked, or cancelled. */
export function startFacter(stop: AbortSignal): Facter | undefined {
  const ruby = findFacterRuby();
  if (ruby === undefined) return undefined;
  let send = (_input: string): void => {};
  const input = new Promise<string>((resolve) => {
    send = resolve;
  });
  const command = {
    argv: [ruby, '-EUTF-8', '-W0', '--disable=did_you_mean', require.resolve(SCRIPT)],
    label: 'facter',
    input,
    timeoutSeconds: FACTER_SECONDS,
  };
  const cancelling = new AbortController();
  const result = runCommand(command, AbortSignal.any([stop, cancelling.signal]));
  // The caller of `ask` gets the error.
  result.catch(() => {});
  return {
    command,
    ask(request) {
      send(request);
      return result;
    },
    async cancel() {
      cancelling.abort();
      await result.catch(() => {});
    },
  };
}

/** Facter's facts as JSON. `request` is what facts.rb reads. */
export async function facterFacts(
  { command, ask }: Facter,
  request: Mapping,
  { warn, missing }: Gathering,
): Promise<string> {
  const { status, stdout, stderr } = await ask(JSON.stringify(request));
  const [first = '', facts = ''] = stdout.split('\n');
  const outcome: unknown = status === 0 && facts.endsWith('}') && first.startsWith('{') ? JSON.parse(first) : undefined;
  if (!isMapping(outcome) || !Array.isArray(outcome.logs)) {
    throw new Failure(`Facter gave no facts, and returned ${status}`, {
      output: outputOf(command, { stdout: '', stderr: stderr.replace(/^\s+from .*\n/gm, '') }),
      hint: "--no-facter uses the agent's own facts",
    });
  }
  const logs = outcome.logs
    .filter(isMapping)
    .map(({ level, message }) => ({ level, text: String(message).split('\n')[0]?.trim() }));
  // With Puppet's library, a fact that fails here fails for Puppet too.
  const failed = request.ruby_facts && !outcome.puppet ? logs.filter(({ level }) => level !== 'warn') : [];
  for (const log of logs) if (!failed.includes(log)) warn(`Facter: ${log.text}`);
  if (failed.length > 0)
    missing(
      new Failure(
        `modules' Ruby facts fail, perhaps because this host lacks Puppet's library: ${failed.map(({ text }) => text).join('; ')}`,
      ),
    );
  return facts;
}
