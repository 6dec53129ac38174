// Puppet's own lock and records, which the agent keeps in Puppet's formats so that the two can take turns.
import { fchmodSync, fchownSync, linkSync, lstatSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { textToBytes } from '../../common/bytes.ts';
import { elapsed } from '../../common/clock.ts';
import { isMapping } from '../../common/collections.ts';
import { Busy, errorCode, Failure, reasonOf } from '../../common/problem.ts';
import { hasDied } from '../../host/commands/processes.ts';
import { querySync } from '../../host/commands/query.ts';
import { pause } from '../../host/commands/waiting.ts';
import { makeDirectory, readOwnFile, writeOwnFile } from '../../host/files/own-files.ts';
import { isRoot } from '../../host/own-process.ts';
import type { RecordFile } from './settings/record-file.ts';

/** Puppet breaks a lock unless its holder's name ends in "puppet". */
const PROCESS_NAME = 'agent-as-puppet';
const POLL_MS = 200;

/** Why `puppet agent --disable` was run. Undefined only if it is known not to have been. */
export function whyPuppetIsDisabled(file: string): string | undefined {
  try {
    if (!lstatSync(file, { throwIfNoEntry: false })) return undefined;
    const stored: unknown = JSON.parse(readFileSync(file, 'utf8'));
    return isMapping(stored) && stored.disabled_message ? String(stored.disabled_message) : 'no reason given';
  } catch (error) {
    return error instanceof SyntaxError ? 'no reason given' : `${file} cannot be read to tell: ${reasonOf(error)}`;
  }
}

/** Disables runs of both agents with a message, or enables them without one. */
export function switchPuppet(file: string, message: string | undefined): void {
  try {
    if (message === undefined) return void rmSync(file, { force: true });
    makeDirectory(dirname(file), 0o755);
    writeOwnFile(file, JSON.stringify({ disabled_message: message }), { mode: 0o644, durable: true });
  } catch (error) {
    throw new Failure(`cannot change ${file}: ${reasonOf(error)}`, { hint: isRoot() ? undefined : 'run it with sudo' });
  }
}

/** Judges a lock's holder as Puppet does, so that a process id which was since reused holds no lock. */
function isPuppetRun(pid: string): boolean {
  try {
    const [name = '', command = ''] = ['comm', 'cmdline'].map((file) =>
      readFileSync(`/proc/${pid}/${file}`, 'utf8').trim(),
    );
    const isNamedSo =
      /puppet(-.*)?$/.test(name) ||
      (name.includes('ruby') && command.includes('puppet')) ||
      command.startsWith('puppet agent');
    return isNamedSo && Number(pid) !== process.pid && !hasDied(Number(pid));
  } catch {
    return false;
  }
}

/** Returns the function that releases it. */
export async function takePuppetLock(file: string, waitSeconds: number, stop: AbortSignal): Promise<() => void> {
  const deadline = elapsed() + waitSeconds * 1000;
  const holder = (): string | undefined => readOwnFile(file)?.trim();
  // The lock file is put in place whole, since Puppet takes an empty one for stale.
  const staged = `${file}.${process.pid}`;
  try {
    writeFileSync('/proc/self/comm', PROCESS_NAME);
    makeDirectory(dirname(file), 0o755);
    writeOwnFile(staged, String(process.pid), { mode: 0o644 });
    for (;;) {
      const pid = holder();
      if (pid !== undefined && /^\d+$/.test(pid) && isPuppetRun(pid)) {
        if (elapsed() >= deadline || stop.aborted)
          throw new Busy(`a run is in progress: PID ${pid} holds ${file}`, {
            hint: '--wait-for-lock SECONDS waits for it to end',
          });
        await pause(POLL_MS, stop);
        continue;
      }
      const isStale =
        pid === undefined ? lstatSync(file, { throwIfNoEntry: false })?.isSymbolicLink() : holder() === pid;
      if (isStale) rmSync(file, { force: true });
      try {
        linkSync(staged, file);
        return () => {
          if (holder() === String(process.pid)) rmSync(file, { force: true });
        };
      } catch (error) {
        if (errorCode(error) !== 'EEXIST') throw error;
      }
    }
  } catch (error) {
    if (error instanceof Failure) throw error;
    throw new Failure(`cannot take Puppet's run lock, ${file}: ${reasonOf(error)}`, {
      hint: isRoot() ? undefined : 'run it with sudo',
    });
  } finally {
    if (lstatSync(staged, { throwIfNoEntry: false })) rmSync(staged);
  }
}

/** The environment in which the last run of either agent ended, if that run began in the same one as this. */
export function lastEnvironment(summaryFile: string, configured: string): string | undefined {
  try {
    const summary = readFileSync(summaryFile, 'utf8');
    const field = (name: string): string | undefined =>
      new RegExp(`^  ${name}: (?!null$)["']?(\\w+)["']?$`, 'm').exec(summary)?.[1];
    return field('run_mode') === 'agent' && field('initial_environment') === configured
      ? field('converged_environment')
      : undefined;
  } catch {
    return undefined;
  }
}

/** As in Puppet, root stands in for a service account that the host lacks. -1 changes nothing. */
function idOf(database: 'passwd' | 'group', name: string | undefined): number {
  if (name === undefined) return -1;
  return name === 'root' ? 0 : Number(querySync(['getent', database, '--', name]).stdout.split(':')[2] ?? 0);
}

/** Writes a file of Puppet's that monitoring and other tools read. It keeps what puppet.conf does not set. */
export function writePuppetRecord(
  { path, mode, owner, group }: RecordFile,
  text: string,
  onError: (message: string) => void,
): void {
  const fill = (fd: number): void => {
    if ((owner || group) && isRoot()) fchownSync(fd, idOf('passwd', owner), idOf('group', group));
    if (mode !== undefined) fchmodSync(fd, mode);
    writeFileSync(fd, textToBytes(text));
  };
  try {
    makeDirectory(dirname(path), 0o755);
    writeOwnFile(path, fill, { mode: 0o640, isShared: true });
  } catch (error) {
    onError(`cannot write ${path}: ${reasonOf(error)}`);
  }
}
