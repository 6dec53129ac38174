import { Disk } from '../host/files/disk.ts';
import { LiveHost } from '../host/live-host.ts';
import type { Site } from '../host/web/web.ts';
import type { Reporter } from '../report/reporter.ts';
import { State, StateDirectory } from '../store/state.ts';

export const DEFAULT_PROBE_SECONDS = 10;

export interface EnvironmentOptions {
  /** An absolute path. */
  stateDirectory: string;
  /** How long a network filesystem may take to answer. */
  probeSeconds?: number;
  /** Whether the state directory may be written. */
  writable?: boolean;
  /** Ends the work after the current step. Messages name its reason. */
  stop?: AbortSignal;
  site?: Site;
}

/** The host, and what earlier runs have left on it. */
export interface RunEnvironment {
  disk: Disk;
  host: LiveHost;
  directory: StateDirectory;
  state: State;
  stop: AbortSignal;
  site?: Site;
}

/** Lends the host and its state to `work`, and leaves no probe or open directory behind. */
export async function withEnvironment<T>(
  options: EnvironmentOptions,
  reporter: Reporter,
  work: (environment: RunEnvironment) => T | Promise<T>,
): Promise<T> {
  const { probeSeconds = DEFAULT_PROBE_SECONDS, stop = new AbortController().signal, site } = options;
  const disk = new Disk(probeSeconds);
  const directory = new StateDirectory(options.stateDirectory, !options.writable, reporter.warn);
  // The state must not say that a refresh is over while the file that caused it could still be lost.
  const state = new State(directory, () => host.writer.unsynced.syncFiles());
  const host: LiveHost = new LiveHost(disk, state, stop, site);
  try {
    return await work({ disk, host, directory, state, stop, site });
  } finally {
    host.close();
  }
}
