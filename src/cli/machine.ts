import type { Machine } from '../engine/converge.ts';
import { State, StateDirectory } from '../engine/state.ts';
import { Disk } from '../host/disk.ts';
import { LiveHost } from '../host/live-host.ts';
import { Reporter } from '../report/reporter.ts';
import { TerminalSink } from '../report/terminal.ts';
import { DEFAULT_PROBE_SECONDS, type HostFlags, stateDirectoryFrom } from './flags.ts';

export function terminalReporter(): Reporter {
  return new Reporter([new TerminalSink()]);
}

export function warningsTo(reporter: Reporter): (message: string) => void {
  return (message) => reporter.problem({ severity: 'warning', message });
}

/** Lends the host and its state to `work`, and leaves no probe or open directory behind. */
export async function withMachine<T>(
  flags: HostFlags,
  reporter: Reporter,
  { writable = false }: { writable?: boolean },
  work: (machine: Machine) => T | Promise<T>,
): Promise<T> {
  const disk = new Disk(flags.probeTimeout ?? DEFAULT_PROBE_SECONDS);
  const directory = new StateDirectory(stateDirectoryFrom(flags), !writable, warningsTo(reporter));
  const state = new State(directory);
  const controller = new AbortController();
  const stop = controller.signal;
  const host = new LiveHost(disk, state, stop);
  try {
    return await work({ disk, host, directory, state, stop, interrupt: (reason) => controller.abort(reason) });
  } finally {
    host.close();
  }
}
