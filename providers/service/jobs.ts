// Starting, stopping, restarting and reloading, for a run and for an undo.
import {
  type Change,
  Failure,
  type Host,
  NotDone,
  type Plan,
  type Reversal,
  type RunCommand,
  run,
} from '../../src/sdk/index.ts';
import { type CommandLine, catalogCommand, programOf } from '../shared/commands/command-line.ts';
import { processesOf } from './activity.ts';
import { type Daemon, usesSystemd } from './schema.ts';
import { journalOf, reloadIfStale, systemctl } from './systemd.ts';
import { type Job, serviceReversal } from './undo-record.ts';
import { hasUnitFile } from './unit-files.ts';

export type Verb = 'start' | 'stop' | 'restart' | 'reload';

const lineTo = (verb: Verb, daemon: Daemon): CommandLine | undefined =>
  daemon.params[verb] ?? (verb === 'start' && !usesSystemd(daemon) ? daemon.params.binary : undefined);

export const canStart = (daemon: Daemon): boolean => usesSystemd(daemon) || lineTo('start', daemon) !== undefined;

/** Its name alone is too weak a guess at a process for an undo to kill by. */
export function canStop(daemon: Daemon): boolean {
  const { stop, pattern, binary } = daemon.params;
  return usesSystemd(daemon) || (stop ?? pattern ?? binary) !== undefined;
}

/** Whether the catalog has its own command to start it with, and that command's program is there. */
export function hasProgram(daemon: Daemon, host: Host): boolean {
  const line = lineTo('start', daemon) ?? (usesSystemd(daemon) ? undefined : daemon.params.restart);
  return line !== undefined && host.which(programOf(line)) !== undefined;
}

async function commandsTo(verb: Verb, daemon: Daemon, host: Host): Promise<RunCommand[]> {
  const { name, params } = daemon;
  const line = lineTo(verb, daemon);
  const reload =
    verb !== 'stop' && usesSystemd(daemon) && host.which('systemctl') ? await reloadIfStale(name, host) : [];
  if (line !== undefined) return [...reload, run(catalogCommand(daemon, line))];
  if (verb === 'restart' && (!usesSystemd(daemon) || params.hasrestart === false || params.start !== undefined))
    return [...(await commandsTo('stop', daemon, host)), ...(await commandsTo('start', daemon, host))];
  if (usesSystemd(daemon)) return [...reload, systemctl(verb, name)];
  const pids = verb === 'stop' ? processesOf(daemon, host).slice(0, 1) : [];
  if (pids.length === 0) throw new Failure(`it needs a '${verb}' command`);
  return [run({ argv: ['/bin/sh', '-c', 'kill "$1"', 'kill', ...pids.map(String)], label: `kill ${pids.join(' ')}` })];
}

function reversalOf(did: Job['did'], { name, params, sensitive }: Daemon, host: Host): Reversal {
  const daemon = { name, params, sensitive };
  const hadUnitFile = usesSystemd(daemon) && hasUnitFile(name, host);
  const job = { did, daemon, hadUnitFile, hadProgram: hasProgram(daemon, host) };
  if (did === 'refresh') return serviceReversal(job, { when: 'refresh', evenIfFailed: true });
  if (did === 'start') {
    const caveat = canStop(daemon) ? undefined : "it has no 'stop' command, so it would go on running";
    return serviceReversal(job, { evenIfFailed: true, caveat });
  }
  const caveat = canStart(daemon) ? undefined : "it has no 'start' command, so it would stay stopped";
  // Last, so that it starts on its old config.
  return serviceReversal(job, { when: 'last', evenIfFailed: true, caveat });
}

/** `did` is what an undo is to take them for. */
export async function actionsTo(verb: Verb, did: Job['did'], daemon: Daemon, host: Host): Promise<RunCommand[]> {
  const undo = reversalOf(did, daemon, host);
  return (await commandsTo(verb, daemon, host)).map((command) => ({ undo, ...command }));
}

/** Yields the change. If it fails, the error has what the catalog's commands printed, and the unit's journal. */
export async function* explained(change: Change, daemon: Daemon, host: Host): Plan {
  const printed: (string | undefined)[] = [];
  const onOutput = (output: string | undefined): void => void printed.push(output);
  const actions = change.actions.map((action) =>
    action.kind === 'run' && action.command.fromCatalog ? { ...action, onOutput } : action,
  );
  try {
    yield { ...change, actions };
  } catch (error) {
    if (!(error instanceof Failure) || daemon.sensitive.length > 0) throw error;
    const journal = usesSystemd(daemon) ? await journalOf(daemon.name, host) : '';
    const output = [...printed, error.details.output, journal].filter(Boolean).join('\n');
    if (!output) throw error;
    throw new (error instanceof NotDone ? NotDone : Failure)(error.message, { ...error.details, output });
  }
}
