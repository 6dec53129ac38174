import type { IncomingHttpHeaders, IncomingMessage } from 'node:http';
import { errorCode, Failure, Interrupted, Missing, reasonOf } from '../../common/problem.ts';
import { shownUrl } from '../../common/urls.ts';
import { pause } from '../commands/waiting.ts';
import type { Disk } from '../files/disk.ts';
import { explainedIfFull, saveBody } from './body.ts';
import { Downloads } from './downloads.ts';
import { basicAuthorization, Endpoint, type Route } from './endpoint.ts';
import type { FileServer, ServedEntry } from './file-server.ts';
import { gunzip, isLabelledGzip, seemsPublished } from './published.ts';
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

export interface Fetch extends WebRequest {
  /** The real path that the content is for. */
  destination?: string;
  /** Whether a file has the checksum of what was published. Undefined if none is known. */
  hasChecksum?(file: string, headers: IncomingHttpHeaders): boolean | undefined;
}

/** What `agent pull` knows of the site's network. */
export interface Site extends Route {
  fileServer?: FileServer;
}

/** Fetches from web servers. Downloads last until they are released, or the run ends. */
export class Web {
  private readonly downloads: Downloads;
  /** The servers that did not answer, so that a hundred files on a dead one cost one wait. */
  private readonly silent = new Set<string>();

  /** `keepsDownloads` is for a dry run, whose predictions refer to them. */
  constructor(
    disk: Disk,
    private readonly stop: AbortSignal,
    private readonly keepsDownloads: boolean,
    private readonly site: Site = {},
  ) {
    this.downloads = new Downloads(disk);
  }

  get fileServer(): FileServer | undefined {
    return this.site.fileServer;
  }

  /** Downloads a served file, and returns the private file that holds it. */
  download(served: ServedEntry, destination: string): Promise<string> {
    return this.fill(this.downloads.add(destination), (file) => served.saveAs(file));
  }

  /** Any status is an answer. Other failures are `Missing`, since an earlier step may be what makes the server work. */
  async fetch(wanted: Fetch, fileSuffix = ''): Promise<WebResponse> {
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
      if (!hasContent) return { status, headers };
      const [body, { signal }, isGzip] = [response, controller, isLabelledGzip(headers)];
      const add = (): string => this.downloads.add(wanted.destination, fileSuffix);
      const sent = await this.fill(add(), (file) => saveBody(body, file, stall, signal, isGzip));
      clearTimeout(stall);
      return { status, headers, file: isGzip ? await this.published(sent, wanted, headers, add, signal) : sent };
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

  /** One GET, which follows no redirect and reads no content. A proxy could not reach this host's own loopback. */
  async statusOf(url: string, timeoutSeconds: number, shownAs: string): Promise<number> {
    const server = new URL(url);
    const isLoopback = /^(localhost|127(\.\d+){3}|\[::1\])$/.test(server.hostname);
    const late = AbortSignal.timeout(Math.ceil(timeoutSeconds * 1000));
    const authorization = basicAuthorization(server);
    const headers = { 'user-agent': 'catalog-agent', accept: '*/*', ...(authorization && { authorization }) };
    try {
      const endpoint = new Endpoint(server, isLoopback ? { ...this.site, proxyVariables: {} } : this.site);
      const outgoing = { method: 'GET', path: server.pathname + server.search, headers };
      const response = await endpoint.send(outgoing, AbortSignal.any([late, this.stop]));
      response.destroy();
      return response.statusCode ?? 0;
    } catch (error) {
      if (this.stop.aborted) throw new Interrupted(`asking ${shownAs} was interrupted by ${this.stop.reason}`);
      throw new Failure(
        `${shownAs} did not answer${late.aborted ? ` in ${timeoutSeconds} s` : `: ${explained(error)}`}`,
      );
    }
  }

  wait(milliseconds: number): Promise<void> {
    return pause(milliseconds, this.stop);
  }

  isDownload(file: string): boolean {
    return this.downloads.has(file);
  }

  release(file: string): void {
    if (!this.keepsDownloads) this.downloads.remove(file);
  }

  close(): void {
    this.downloads.close();
  }

  /** The file that was `sent` as gzip if that is how it was published, or else another with its content unpacked. */
  private async published(
    sent: string,
    { url, destination = '', hasChecksum }: Fetch,
    headers: IncomingHttpHeaders,
    add: () => string,
    signal: AbortSignal,
  ): Promise<string> {
    let isKept = false;
    try {
      isKept = hasChecksum?.(sent, headers) ?? (await seemsPublished(sent, [shownUrl(url), destination], headers));
      return isKept ? sent : await this.fill(add(), (file) => gunzip(sent, file, signal));
    } finally {
      if (!isKept) this.downloads.remove(sent);
    }
  }

  /** A failure leaves no file. */
  private async fill(file: string, write: (file: string) => Promise<void>): Promise<string> {
    try {
      await write(file);
      return file;
    } catch (error) {
      const failure = explainedIfFull(error, file);
      this.downloads.remove(file);
      throw failure;
    }
  }
}
