import { type ChildProcess, spawn } from 'node:child_process';
import { closeSync } from 'node:fs';
import type { Readable } from 'node:stream';
import { activityListener } from '../../common/activity.ts';
import { bytesToText, hasRawBytes, MIB, textToBytes } from '../../common/bytes.ts';
import { elapsed } from '../../common/clock.ts';
import { Failure, Interrupted, REDACTED } from '../../common/problem.ts';
import { isSecretByNature } from '../../common/secret-by-nature.ts';
import { traceStart } from '../../common/trace.ts';
import type { Identity } from '../accounts/identity.ts';
import { searchPath, toolEnvironment, withUmask } from '../own-process.ts';
import { mayBeConfined } from './confined.ts';
import { followLatestLine } from './latest-line.ts';
import { Capture, openInputPipe, openPipe } from './output.ts';
import { isGroupAlive } from './processes.ts';
import { type CommandResult, failureToStart } from './query.ts';
import { LONGEST_TIMER_MS, pause } from './waiting.ts';

const DEFAULT_TIMEOUT_SECONDS = 300;
/** From SIGTERM to SIGKILL, and again from there to giving up on a process stuck in the kernel. */
const GRACE_MS = 2000;
/** A catalog's command may have more to clean up than a system tool. */
const CATALOG_GRACE_MS = 5000;
const POLL_MS = 20;

export interface Command {
  argv: string[];
  /** How messages name it; by default the whole argv. */
  label?: string;
  /**
   * Text from a catalog rather than a system tool: it keeps the caller's locale, and its
   * two outputs arrive interleaved in `stdout`.
   */
  fromCatalog?: boolean;
  /** The command's stdin. With a promise, the command starts while its input is being worked out. */
  input?: string | Promise<string>;
  cwd?: string;
  /** Undefined unsets a variable. */
  env?: NodeJS.ProcessEnv;
  as?: Identity;
  umask?: number;
  /** Zero means no deadline. */
  timeoutSeconds?: number;
  /** The statuses that mean success; by default 0. */
  accept?: number[];
  retry?: { tries: number; pauseSeconds: number; onlyIfOutput?: RegExp };
  /** A signal that ends the run waits for it, because stopping it halfway does damage. */
  mustFinish?: boolean;
  showOutput?: 'always' | 'never' | 'on failure';
  /** A terminal shows its latest line meanwhile, as it does for every change. Not for a command whose output is data. */
  showsProgress?: boolean;
  /** Its output names files, so bytes that are not UTF-8 must survive. */
  keepsBytes?: boolean;
  /** Text that is kept out of its output. */
  secrets?: string[];
  /** Real paths that it reads, so that a dry run knows when running it would mislead. */
  needs?: string[];
}

/** The words of a catalog's command, any of which may name a file. */
export function wordsOf({ argv, fromCatalog }: Command): string[] {
  return fromCatalog ? argv.flatMap((argument) => argument.match(/[^\s'"`;|&<>()=]+/g) ?? []) : [];
}

export function mayShowProgress(command: Command): boolean {
  if (!command.showsProgress || command.showOutput === 'never' || command.secrets?.length) return false;
  return !wordsOf(command).some((word) => isSecretByNature(word));
}

function labelOf(command: Command): string {
  return command.label ?? command.argv.join(' ');
}

function withoutSecrets(text: string, { secrets = [] }: Command): string {
  return secrets.reduce((rest, secret) => rest.replaceAll(secret, REDACTED), text);
}

export function outputOf(command: Command, { stdout, stderr }: Omit<CommandResult, 'status'>): string | undefined {
  // apt gives dpkg a terminal, where lines end in CR LF and progress is written over itself.
  const lines = (stdout + stderr).split(/\r*\n/).map((line) => line.replace(/\r+$/, ''));
  const shown = lines.map((line) => (command.fromCatalog ? line : line.slice(line.lastIndexOf('\r') + 1))).join('\n');
  return command.showOutput === 'never' ? undefined : withoutSecrets(shown, command).trimEnd() || undefined;
}

/** Runs a command to success, with its retries, or throws. */
export async function runChecked(
  command: Command,
  stop: AbortSignal,
  beforeRetry?: () => void,
): Promise<CommandResult> {
  const { accept = [0], retry } = command;
  for (let attempt = 1; ; attempt++) {
    const result = await runCommand({ showsProgress: true, ...command }, stop);
    if (accept.includes(result.status)) return result;
    if (!retry || attempt >= retry.tries || retry.onlyIfOutput?.test(result.stdout + result.stderr) === false) {
      throw new Failure(`'${labelOf(command)}' returned ${result.status} instead of ${accept.join(' or ')}`, {
        output: outputOf(command, result),
      });
    }
    await pause(retry.pauseSeconds * 1000, stop);
    beforeRetry?.();
  }
}

/** Runs a command in a session of its own, so with no terminal. Throws unless it exits by itself. */
export async function runCommand(command: Command, stop: AbortSignal): Promise<CommandResult> {
  if (stop.aborted) throw new Interrupted(`interrupted by ${stop.reason} before '${labelOf(command)}' started`);
  if ([...command.argv, command.cwd, ...Object.values(command.env ?? {})].some((each = '') => hasRawBytes(each)))
    throw new Failure(`cannot run '${labelOf(command)}': Node cannot pass on bytes that are not UTF-8`);
  const [program = '', ...args] = withPrivileges(command);
  const pipe = command.fromCatalog || mayBeConfined() ? openPipe() : undefined;
  const errorPipe = pipe && !command.fromCatalog ? openPipe() : undefined;
  const inputPipe = command.input !== undefined && mayBeConfined() ? openInputPipe() : undefined;
  const output = pipe?.writeFd ?? 'pipe';
  const errors = command.fromCatalog ? output : (errorPipe?.writeFd ?? 'pipe');
  const input = command.input === undefined ? 'ignore' : (inputPipe?.readFd ?? 'pipe');
  const seconds = command.timeoutSeconds ?? DEFAULT_TIMEOUT_SECONDS;
  const traceEnd = traceStart('ran ', withoutSecrets(labelOf(command), command));
  const started = start(program, args, [input, output, errors], command);
  for (const fd of [inputPipe?.readFd, pipe?.writeFd, errorPipe?.writeFd]) if (fd !== undefined) closeSync(fd);
  if ('error' in started) {
    traceEnd?.('not started');
    for (const stream of [inputPipe?.writer, pipe?.reader, errorPipe?.reader]) stream?.destroy();
    throw failureToStart(command.label === REDACTED ? REDACTED : program, await started.error);
  }
  const { subprocess, pid } = started;
  const stdin = (inputPipe?.writer ?? subprocess.stdin)?.on('error', () => {});
  void Promise.resolve(command.input).then((text = '') =>
    stdin?.end(textToBytes(text), () => inputPipe?.writer.destroy()),
  );
  const tell = activityListener() && mayShowProgress(command) ? activityListener() : undefined;
  const capture = (stream: Readable | null, limit: number): Capture | null => {
    if (stream && tell) followLatestLine(stream, tell);
    return stream && new Capture(stream, limit);
  };
  const captures = [
    capture(pipe?.reader ?? subprocess.stdout, command.fromCatalog ? 64 * 1024 : 16 * MIB),
    capture(errorPipe?.reader ?? subprocess.stderr, 64 * 1024),
  ];

  const exited = new Promise<void>((resolve) => subprocess.once('exit', () => resolve()));
  const inTime = await endsInTime(exited, seconds, command.mustFinish ? undefined : stop);
  if (!inTime) {
    await killGroups([pid], exited, command.fromCatalog ? CATALOG_GRACE_MS : GRACE_MS);
    subprocess.unref();
  }
  const [stdout = '', stderr = ''] = await Promise.all(
    captures.map((each) => each?.finish(command.keepsBytes ? bytesToText : undefined)),
  );
  const status = subprocess.exitCode;
  traceEnd?.(inTime && status !== null ? `exit ${status}` : 'killed');
  if (inTime && status !== null) return { status, stdout, stderr };
  const details = { output: outputOf(command, { stdout, stderr }) };
  if (inTime) throw new Failure(`'${labelOf(command)}' was killed by ${subprocess.signalCode}`, details);
  if (stop.aborted) throw new Interrupted(`'${labelOf(command)}' was interrupted by ${stop.reason}`, details);
  throw new Failure(`'${labelOf(command)}' exceeded its timeout of ${seconds} s and was killed`, details);
}

/** Node throws some of the reasons why a program cannot start, and tells of others later. */
function start(
  program: string,
  args: string[],
  stdio: (number | 'pipe' | 'ignore')[],
  command: Command,
): { subprocess: ChildProcess; pid: number } | { error: unknown } {
  const options = { cwd: command.cwd ?? '/', env: environmentOf(command), detached: true, stdio };
  try {
    const subprocess = withUmask(() => spawn(program, args, options), command.umask);
    const { pid } = subprocess;
    return pid === undefined
      ? { error: new Promise((resolve) => subprocess.on('error', resolve)) }
      : { subprocess, pid };
  } catch (error) {
    return { error };
  }
}

/** False as soon as the deadline passes or the run is stopped. */
function endsInTime(exited: Promise<void>, seconds: number, stop: AbortSignal | undefined): Promise<boolean> {
  return new Promise((resolve) => {
    const settle = (inTime: boolean): void => {
      clearTimeout(timer);
      stop?.removeEventListener('abort', giveUp);
      resolve(inTime);
    };
    const giveUp = (): void => settle(false);
    const timer = seconds > 0 ? setTimeout(giveUp, Math.min(seconds * 1000, LONGEST_TIMER_MS)) : undefined;
    stop?.addEventListener('abort', giveUp);
    void exited.then(() => settle(true));
  });
}

function environmentOf({ fromCatalog, env }: Command): NodeJS.ProcessEnv {
  return { ...(fromCatalog ? { ...process.env, PATH: searchPath().join(':') } : toolEnvironment()), ...env };
}

/** Node's own uid option drops the supplementary groups, so setpriv makes the switch. */
function withPrivileges({ argv, as, env }: Command): string[] {
  if (!as) return argv;
  const groups = as.groups.length > 0 ? `--groups=${as.groups.join(',')}` : '--clear-groups';
  // The command's own PATH may not hold setpriv.
  const program = env?.PATH === undefined ? 'setpriv' : '/usr/bin/setpriv';
  return [program, `--reuid=${as.uid}`, `--regid=${as.gid}`, groups, '--', ...argv];
}

/** The leader is often a shell that dies at once, so the grace lasts for as long as any of its group lives. */
export async function killGroups(groups: number[], exited: Promise<void>, graceMs: number): Promise<void> {
  const signal = (name: NodeJS.Signals): void => {
    for (const group of groups) {
      try {
        process.kill(-group, name);
      } catch {
        // The whole group is gone already.
      }
    }
  };
  signal('SIGTERM');
  // A stopped process would not act on SIGTERM.
  signal('SIGCONT');
  const deadline = elapsed() + graceMs;
  while (elapsed() < deadline && groups.some(isGroupAlive)) await pause(POLL_MS);
  signal('SIGKILL');
  const died = new AbortController();
  void exited.then(() => died.abort());
  await pause(GRACE_MS, died.signal);
}
