import { createWriteStream, realpathSync, rmSync } from 'node:fs';
import type { IncomingHttpHeaders, IncomingMessage } from 'node:http';
import { errorCode, Failure, Interrupted, Missing, reasonOf } from '../../common/problem.ts';
import { pause } from '../commands/waiting.ts';
import { makeTemporaryDirectory } from '../files/scratch.ts';
import { request, type WebRequest } from './request.ts';

/** A server must answer, and then send each further KiB, within this. */
const STALL_SECONDS = 30;
const PROGRESS_BYTES = 1024;
const LONGEST_SECONDS = 3600;

export interface WebResponse {
  status: number;
  headers: IncomingHttpHeaders;
  /** For a GET that was answered with content: the private file that holds it. */
  file?: string;
}

/** Without the password and the query, either of which may be a secret. */
export function shownUrl(url: string): string {
  const { origin, pathname } = new URL(url);
  return origin + pathname;
}

/** Fetches from web servers. Downloads last until they are released, or the run ends. */
export class Web {
  private directory: string | undefined;
  private downloads = 0;
  /** So that a hundred files on one dead server cost one wait. */
  private readonly silent = new Set<string>();

  /** `keepsDownloads` is for a dry run, whose predictions refer to them. */
  constructor(
    private readonly stop: AbortSignal,
    private readonly keepsDownloads: boolean,
  ) {}

  /** Any status is an answer. Other failures are `Missing`, since an earlier step may be what makes the server work. */
  async fetch(wanted: WebRequest): Promise<WebResponse> {
    const { origin } = new URL(wanted.url);
    const failure = (reason: string, code?: string): Failure =>
      new Missing(`cannot fetch ${shownUrl(wanted.url)}: ${reason}`, { code });
    if (this.silent.has(origin)) throw failure('the server did not answer earlier in this run');
    const controller = new AbortController();
    const endAfter = (seconds: number, reason: string): NodeJS.Timeout =>
      setTimeout(() => controller.abort(new Failure(`${reason} ${seconds} s`)), seconds * 1000);
    const stall = endAfter(STALL_SECONDS, 'the server sent next to nothing for');
    const deadline = endAfter(LONGEST_SECONDS, 'the download took more than');
    const interrupt = (): void => controller.abort();
    if (this.stop.aborted) interrupt();
    this.stop.addEventListener('abort', interrupt);
    let response: IncomingMessage | undefined;
    try {
      response = await request(wanted, controller.signal);
      const { statusCode: status = 0, headers } = response;
      const hasContent = wanted.method === 'GET' && (status === 200 || status === 203);
      return { status, headers, file: hasContent ? await this.save(response, stall, controller.signal) : undefined };
    } catch (error) {
      if (this.stop.aborted)
        throw new Interrupted(`fetching ${shownUrl(wanted.url)} was interrupted by ${this.stop.reason}`);
      if (controller.signal.aborted && !response) this.silent.add(origin);
      if (controller.signal.aborted) throw failure(reasonOf(controller.signal.reason));
      throw failure(
        response && errorCode(error) === 'ECONNRESET' ? 'the download was cut short' : explained(error),
        errorCode(error),
      );
    } finally {
      response?.destroy();
      clearTimeout(stall);
      clearTimeout(deadline);
      this.stop.removeEventListener('abort', interrupt);
    }
  }

  wait(milliseconds: number): Promise<void> {
    return pause(milliseconds, this.stop);
  }

  release(file: string): void {
    if (!this.keepsDownloads) rmSync(file, { force: true });
  }

  close(): void {
    if (this.directory) rmSync(this.directory, { recursive: true, force: true });
  }

  private async save(response: IncomingMessage, stall: NodeJS.Timeout, signal: AbortSignal): Promise<string> {
    const { pipeline } = await import('node:stream/promises');
    const encoding = response.headers['content-encoding']?.toLowerCase() ?? 'identity';
    if (!/^(identity|(x-)?gzip|deflate)$/.test(encoding))
      throw new Failure(`its encoding, ${encoding}, is not supported`);
    const decoders = encoding === 'identity' ? [] : [(await import('node:zlib')).createUnzip()];
    this.directory ??= realpathSync(makeTemporaryDirectory());
    const file = `${this.directory}/${++this.downloads}`;
    const saved = pipeline([response, ...decoders, createWriteStream(file, { mode: 0o600, flags: 'wx' })], { signal });
    let sinceProgress = 0;
    response.on('data', ({ length }: Buffer) => {
      sinceProgress += length;
      if (sinceProgress >= PROGRESS_BYTES) stall.refresh();
      sinceProgress %= PROGRESS_BYTES;
    });
    try {
      await saved;
      return file;
    } catch (error) {
      rmSync(file, { force: true });
      throw errorCode(error) === 'ENOSPC'
        ? new Failure(`there is no room for it in ${this.directory}; set TMPDIR`)
        : error;
    }
  }
}

function explained(error: unknown): string {
  if (error instanceof AggregateError) return explained(error.errors[0]);
  if (errorCode(error) === 'ENOTFOUND' || errorCode(error) === 'EAI_AGAIN') return 'the host name cannot be resolved';
  return reasonOf(error).trim();
}
