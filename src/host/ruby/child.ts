// The Ruby process that runs bridge.rb. It answers one request at a time; once it has failed, it stays so.
import { type ChildProcess, spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import type { Duplex, Readable } from 'node:stream';
import { MIB } from '../../common/bytes.ts';
import { Failure, Inconclusive, Interrupted, reasonOf } from '../../common/problem.ts';
import { traceStart } from '../../common/trace.ts';
import { killGroups } from '../commands/command.ts';
import { Capture } from '../commands/output.ts';
import { groupsBeneath } from '../commands/processes.ts';
import { LONGEST_TIMER_MS, pause } from '../commands/waiting.ts';
import { searchPath, withUmask } from '../own-process.ts';

/** Puppet's and OpenVox's own packages bring their own Ruby. */
const PACKAGED_RUBY = '/opt/puppetlabs/puppet/bin/ruby';
/** The build puts this script beside the agent. */
const BRIDGE = './bridge.rb';
const LONGEST_REPLY = 256 * MIB;
const GRACE_MS = 5000;

export function findRuby(): string | undefined {
  return [PACKAGED_RUBY, ...searchPath().map((directory) => `${directory}/ruby`)].find((path) => existsSync(path));
}

export interface Call<Reply> {
  request: object;
  /** Undefined for what is not a reply to this request. */
  read(reply: unknown): Reply | undefined;
  seconds: number;
  /** Such as "applying Foo[a]". */
  activity: string;
}

export class RubyChild {
  private readonly child: ChildProcess;
  private readonly channel: Duplex;
  private readonly output: Capture[];
  private readonly exited: Promise<void>;
  /** Why the process can take no more requests. */
  private fault: string | undefined;
  private endedWhile: string | undefined;
  private waiting: ((line?: string) => void) | undefined;

  constructor(
    ruby: string,
    private readonly stop: AbortSignal,
  ) {
    const traceEnd = traceStart('ran ', `${ruby} for Puppet's library`);
    this.child = withUmask(() =>
      spawn(ruby, ['-EUTF-8', '-W0', '--disable=did_you_mean', require.resolve(BRIDGE)], {
        cwd: '/',
        env: { ...process.env, PATH: searchPath().join(':') },
        detached: true,
        stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
      }),
    );
    const [, stdout, stderr, channel] = this.child.stdio;
    this.channel = channel as Duplex;
    this.output = [stdout, stderr].map((stream) => new Capture(stream as Readable, 2048));
    this.exited = new Promise((resolve) => {
      const end = (fault: string): void => {
        traceEnd?.(fault);
        this.fail(fault);
        resolve();
      };
      this.child.on('error', (error) => end(`could not be started: ${reasonOf(error)}`));
      this.child.on('exit', (status, signal) =>
        end(signal ? `was killed by ${signal}` : `exited with status ${status}`),
      );
    });
    this.listen();
  }

  get hasEnded(): boolean {
    return this.endedWhile !== undefined;
  }

  async call<Reply>({ request, read, seconds, activity }: Call<Reply>): Promise<Reply> {
    if (this.hasEnded) throw new Failure(`Ruby is no longer running: it ${this.fault} while ${this.endedWhile}`);
    const timer = setTimeout(
      () => this.fail(`gave no answer for ${seconds} s`),
      Math.min(seconds * 1000, LONGEST_TIMER_MS),
    );
    const interrupt = (): void => this.fail(`was interrupted by ${this.stop.reason}`);
    this.stop.addEventListener('abort', interrupt);
    if (this.stop.aborted) interrupt();
    const line = this.fault
      ? undefined
      : await new Promise<string | undefined>((resolve) => {
          this.waiting = resolve;
          this.channel.write(`${JSON.stringify(request)}\n`);
        });
    clearTimeout(timer);
    this.stop.removeEventListener('abort', interrupt);
    const reply = line === undefined ? undefined : read(parseReplyLine(line));
    if (reply !== undefined) return reply;

    this.fail('sent something that is no answer');
    this.endedWhile = activity;
    await this.kill();
    const output = (await Promise.all(this.output.map((each) => each.finish()))).join('').trim() || undefined;
    const hint = this.fault?.startsWith('gave no answer') ? '--ruby-timeout allows it longer' : undefined;
    throw new (this.stop.aborted ? Interrupted : Inconclusive)(`Ruby ${this.fault}`, { output, hint });
  }

  /** Ruby ends when its input does. What it has started on purpose, such as a daemon, stays. */
  async close(): Promise<void> {
    if (this.hasEnded) return;
    this.channel.end();
    const ended = new AbortController();
    void this.exited.then(() => ended.abort());
    await pause(GRACE_MS, ended.signal);
    if (!ended.signal.aborted) this.child.kill('SIGKILL');
    await Promise.all(this.output.map((each) => each.finish()));
    this.release();
  }

  /** For a process that has been asked nothing, and so has done nothing. */
  dismiss(): void {
    this.child.kill('SIGKILL');
    this.release();
  }

  private listen(): void {
    let received = '';
    this.channel.setEncoding('utf8').on('error', () => {});
    this.channel.on('data', (chunk: string) => {
      if (this.fault) return;
      received += chunk;
      if (!this.waiting || received.length > LONGEST_REPLY) this.fail('sent something that is no answer');
      else if (chunk.includes('\n')) {
        this.deliver(received);
        received = '';
      }
    });
  }

  private deliver(line?: string): void {
    const { waiting } = this;
    this.waiting = undefined;
    waiting?.(line);
  }

  private fail(fault: string): void {
    this.fault ??= fault;
    this.deliver();
  }

  /** Kills Ruby's descendants too, since Puppet starts each command in a session of its own. */
  private async kill(): Promise<void> {
    const { pid } = this.child;
    if (pid !== undefined) await killGroups(groupsBeneath(pid), this.exited, GRACE_MS);
    this.release();
  }

  private release(): void {
    this.channel.destroy();
    this.child.unref();
  }
}

function parseReplyLine(line: string): unknown {
  try {
    return JSON.parse(line);
  } catch {
    return undefined;
  }
}
