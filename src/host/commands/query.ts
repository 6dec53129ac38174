import { spawnSync } from 'node:child_process';
import { MIB } from '../../common/bytes.ts';
import { errorCode, Failure, Missing, reasonOf } from '../../common/problem.ts';
import { traceStart } from '../../common/trace.ts';
import { toolEnvironment } from '../own-process.ts';
import { mayBeConfined, throughPipes } from './confined.ts';

const LOOKUP_TIMEOUT_MS = 30_000;
/** The shell's status for a program that is not there. */
const NOT_FOUND = 127;

export interface CommandResult {
  status: number;
  stdout: string;
  stderr: string;
}

/** A quick question to a system tool, from code that cannot wait asynchronously. */
export function querySync(argv: string[], passedFds: number[] = []): CommandResult {
  const [program = '', ...args] = argv;
  const traceEnd = traceStart('ran ', argv.join(' '));
  const { error, status, stdout, stderr } = spawnSync(program, args, {
    cwd: '/',
    env: toolEnvironment(),
    stdio: ['ignore', 'pipe', 'pipe', ...passedFds],
    encoding: 'utf8',
    timeout: LOOKUP_TIMEOUT_MS,
    killSignal: 'SIGKILL',
    maxBuffer: 16 * MIB,
  });
  traceEnd?.(error ? reasonOf(error) : `exit ${status}`);
  if (errorCode(error) === 'ETIMEDOUT') throw new Failure(`'${argv.join(' ')}' did not answer in time`);
  if (error) throw failureToStart(program, error);
  return { status: status ?? 1, stdout, stderr };
}

/** Like `querySync`, for a tool that SELinux may confine. */
export function queryToolSync(argv: string[]): CommandResult {
  if (!mayBeConfined()) return querySync(argv);
  const result = querySync(throughPipes(argv));
  if (result.status === NOT_FOUND) throw failureToStart(argv[0] ?? '', { code: 'ENOENT' });
  return result;
}

export function failureToStart(program: string, error: unknown): Failure {
  if (errorCode(error) === 'ENOENT')
    return new Missing(`cannot run ${program}: it is not installed`, { code: 'ENOENT' });
  return new Failure(`cannot run ${program}: ${reasonOf(error)}`);
}
