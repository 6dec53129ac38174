import { realpathSync, rmSync } from 'node:fs';
import type { IncomingHttpHeaders, IncomingMessage } from 'node:http';
import { errorCode, Failure, Interrupted, Missing, reasonOf } from '../../common/problem.ts';
import { pause } from '../commands/waiting.ts';
import { makeTemporaryDirectory } from '../files/scratch.ts';
import { saveBody } from './body.ts';
import type { Route } from './endpoint.ts';
import type { FileServer, ServedEntry } from './file-server.ts';
import { explained, request, type WebRequest } from './request.ts';

/** A server must answer, and then send each further KiB, within this. */
const STALL_SECONDS = 30;
const LONGEST_SECONDS = 3600;

export interface WebResponse {
  status: number;
  headers: IncomingHttpHeaders;
  /** For a GET that was answered with content: the private file that holds it. */
  file?: string;
}

/** What `agent pull` knows of the site's network. */
export interface Site extends Route {
  fileServer?: FileServer;
}

/** A URL without its password and its query, either of which may be a secret. */
export function shownUrl(url: string): string {
  const { origin, pathname } = new URL(url);
  return origin + pathname;
}

/** Fetches from web servers. Downloads last until they are released, or the run ends. */
export class Web {
  private directory: string | undefined;
  private downloads = 0;
  /** The servers that did not answer, so that a hundred files on a dead one cost one wait. */
  private readonly silent = new Set<string>();

  /** `keepsDownloads` is for a dry run, whose predictions refer to them. */
  constructor(
    private readonly stop: AbortSignal,
    private readonly keepsDownloads: boolean,
    private readonly site: Site = {},
  ) {}

  get fileServer(): FileServer | undefined {
    return this.site.fileServer;
  }

  /** Downloads a served file, and returns the private file that holds it. */
  async download(served: ServedEntry): Promise<string> {
    const file = this.nextFile();
    await served.saveAs(file);
    return file;
  }

  /** Any status is an answer. Other failures are `Missing`, since an earlier step may be what makes the server work. */
  async fetch(wanted: WebRequest, fileSuffix = ''): Promise<WebResponse> {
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
      response = await request(wanted, this.site, controller.signal);
      const { statusCode: status = 0, headers } = response;
      const hasContent = wanted.method === 'GET' && (status === 200 || status === 203);
      const file = hasContent ? this.nextFile() + fileSuffix : undefined;
      if (file) await saveBody(response, file, stall, controller.signal);
      return { status, headers, file };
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

  isDownload(file: string): boolean {
    return this.directory !== undefined && file.startsWith(`${this.directory}/`);
  }

  release(file: string): void {
    if (!this.keepsDownloads) rmSync(file, { force: true });
  }

  close(): void {
    if (this.directory) rmSync(this.directory, { recursive: true, force: true });
  }

  private nextFile(): string {
    this.directory ??= realpathSync(makeTemporaryDirectory());
    return `${this.directory}/${++this.downloads}`;
  }
}
