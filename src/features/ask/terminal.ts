// The terminal that the question is put on. It need not be stdin, which may carry the catalog.
import { constants, fstatSync, openSync, readFileSync, readSync } from 'node:fs';
import type { ReadStream } from 'node:tty';
import { elapsed } from '../../common/clock.ts';
import { errorCode, Failure } from '../../common/problem.ts';
import { pause } from '../../host/commands/waiting.ts';
import { divertOutput, isTerminal, STDERR, STDOUT, takeLostOutput, writeOut } from '../../report/stdio.ts';

const STDIN = 0;
const POLL_MS = 50;
const LONGEST_LINE = 4096;
const ANSWER_MINUTES = 10;
const FLAGS = constants.O_RDWR | constants.O_NONBLOCK | constants.O_NOCTTY;

/** A background job is stopped when it reads its terminal, and would keep the lock. */
function isInBackground(fd: number): boolean {
  const stat = readFileSync('/proc/self/stat', 'latin1');
  const [, , group, , device, foreground] = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
  return Number(device) === fstatSync(fd).rdev && group !== foreground;
}

function reopen(stream: number): number {
  try {
    return openSync(`/proc/self/fd/${stream}`, FLAGS);
  } catch {
    // After `su`, the terminal is another user's, and opens only under this name.
    return openSync('/dev/tty', FLAGS);
  }
}

export class Terminal {
  private modes: ReadStream | undefined;

  private constructor(
    private readonly stream: number,
    private readonly fd: number,
  ) {}

  static open(): Terminal {
    const hint = '--noop shows the plan without one';
    const stream = [STDERR, STDOUT, STDIN].find(isTerminal);
    if (stream === undefined) throw new Failure('--ask needs a terminal, so nothing was applied', { hint });
    if (isInBackground(stream)) throw new Failure('--ask cannot ask from the background, so nothing was applied');
    return new Terminal(stream, reopen(stream));
  }

  /** All that `work` prints goes to the terminal, wherever the run's own output goes. */
  async showing<T>(work: () => Promise<T>): Promise<T> {
    const end = divertOutput(this.fd);
    try {
      return await work();
    } finally {
      end();
    }
  }

  /** Call while `showing`. Gives the reason if the answer is anything but yes. */
  async objectionTo(question: string, stop: AbortSignal): Promise<string | undefined> {
    const isOpen = !isInBackground(this.stream) && this.dropTypedInput();
    writeOut(STDERR, `${question} [yes/no, within ${ANSWER_MINUTES} minutes] `);
    const isShown = takeLostOutput() === undefined;
    const answer = isOpen && isShown ? await this.answer(stop) : '';
    if (answer?.endsWith('\n')) return /^y(es)?$/i.test(answer.trim()) ? undefined : 'the answer was not yes';
    writeOut(STDERR, '\n');
    if (!isShown) return 'the terminal did not take all of the plan';
    return answer === undefined ? `no answer came within ${ANSWER_MINUTES} minutes` : 'the question was not answered';
  }

  /** Undefined if time runs out, and without a newline if the input or the run ends first. */
  private async answer(stop: AbortSignal): Promise<string | undefined> {
    const deadline = elapsed() + ANSWER_MINUTES * 60_000;
    let text = '';
    // Ctrl-Z would keep the lock for as long as the job is forgotten.
    let isSuspended = false;
    const suspend = (): void => {
      isSuspended = true;
    };
    process.on('SIGTSTP', suspend);
    try {
      while (elapsed() < deadline) {
        if (stop.aborted || isSuspended) return '';
        const more = this.read();
        // A terminal that was left raw sends a carriage return.
        text += more?.replace('\r', '\n') ?? '';
        if (more === '' || text.includes('\n')) return text;
        await pause(POLL_MS, stop);
      }
      return undefined;
    } finally {
      process.off('SIGTSTP', suspend);
    }
  }

  /** What was typed before the question is no answer to it. False if the input has ended. */
  private dropTypedInput(): boolean {
    const drain = (): boolean => {
      const deadline = elapsed() + POLL_MS;
      let text = this.read();
      while (text && elapsed() < deadline) text = this.read();
      return text === undefined;
    };
    if (!drain()) return false;
    // A line that has no end yet can be read only in raw mode.
    const tty: typeof import('node:tty') = require('node:tty');
    this.modes ??= new tty.ReadStream(this.fd).on('error', () => {}).unref();
    this.modes.setRawMode(true);
    const isOpen = drain();
    this.modes.setRawMode(false);
    return isOpen;
  }

  /** Undefined if nothing has been typed, and empty at the end of the input or after a hang-up. */
  private read(): string | undefined {
    const buffer = Buffer.alloc(LONGEST_LINE);
    try {
      return buffer.toString('utf8', 0, readSync(this.fd, buffer));
    } catch (error) {
      return errorCode(error) === 'EAGAIN' ? undefined : '';
    }
  }
}
