// One kept-alive connection to one server, and a single try at a request over it.
import type { IncomingHttpHeaders, IncomingMessage } from 'node:http';
import { MIB } from '../../common/bytes.ts';
import { elapsed } from '../../common/clock.ts';
import { Failure } from '../../common/problem.ts';
import { LONGEST_TIMER_MS } from '../../host/commands/waiting.ts';
import { readBody, saveBody } from '../../host/web/body.ts';
import { Endpoint } from '../../host/web/endpoint.ts';
import { leafCheck } from './identity/revocation.ts';
import { pemBlocks } from './pem.ts';
import { type Address, formatAddress, type NetworkSettings } from './settings/network.ts';

const LARGEST_ANSWER = 256 * MIB;
const OPTIONAL_SECONDS = 30;

/** PEM texts. */
export interface Credentials {
  /** Without a CA the server is not verified. That is only for fetching the CA. */
  ca?: string;
  crl?: string;
  certificate?: string;
  key?: string;
}

/** An enrolled node's. It has no revocation list if the site checks none. */
export interface Identity extends Credentials {
  ca: string;
  certificate: string;
  key: string;
}

export interface Request {
  method?: 'GET' | 'POST' | 'PUT';
  /** Encoded, with its query. */
  path: string;
  accept: string;
  body?: { type: string; text: string };
  /** A new file for the body of a success. */
  saveAs?: string;
  /** The run can do without this request. It gets one short try, and its failure says nothing about other requests. */
  isOptional?: boolean;
}

export interface Reply {
  status: number;
  headers: IncomingHttpHeaders;
  body: Buffer;
}

export class Connection {
  private readonly endpoint: Endpoint;
  private lastUsedAt = 0;

  constructor(
    address: Address,
    { ca, crl, certificate: cert, key }: Credentials,
    private readonly settings: NetworkSettings,
  ) {
    const { ciphers, sourceAddress: localAddress, proxyVariables, revocation } = settings;
    const isLeafOnly = revocation === 'leaf';
    // Node reads only the first revocation list in a text.
    const tls = { ca, crl: crl && !isLeafOnly ? pemBlocks(crl, 'X509 CRL') : undefined, cert, key, ciphers };
    const checkPeer = ca && crl && isLeafOnly ? leafCheck(ca, crl) : undefined;
    const server = new URL(`https://${formatAddress(address)}`);
    this.endpoint = new Endpoint(server, { tls, checkPeer, proxyVariables, localAddress, keepAlive: true });
  }

  /** Any status is an answer. A deadline that passes is an error with the code ETIMEDOUT. */
  async send(request: Request, stop: AbortSignal, onSent?: () => void): Promise<Reply> {
    const { connectSeconds, readSeconds, idleSeconds } = this.settings;
    // A firewall may have forgotten an idle connection, and would drop what is sent without a word.
    if (elapsed() - this.lastUsedAt > idleSeconds * 1000) this.close();
    const controller = new AbortController();
    const deadline = (limit: number, reason: string): NodeJS.Timeout => {
      const seconds = Math.min(limit, request.isOptional ? OPTIONAL_SECONDS : Infinity);
      const late = (): void => controller.abort(new Failure(`${reason} ${seconds} s`, { code: 'ETIMEDOUT' }));
      return setTimeout(late, Math.min(seconds * 1000, LONGEST_TIMER_MS));
    };
    const connecting = deadline(connectSeconds, 'no connection was made in');
    const stall = deadline(readSeconds, 'it sent next to nothing for');
    const interrupt = (): void => controller.abort();
    if (stop.aborted) interrupt();
    stop.addEventListener('abort', interrupt);
    try {
      const response = await this.start(request, controller.signal, () => clearTimeout(connecting), onSent);
      const { statusCode: status = 0, headers } = response;
      if (status !== 200 || !request.saveAs)
        return { status, headers, body: await readBody(response, LARGEST_ANSWER, stall) };
      await saveBody(response, request.saveAs, stall, controller.signal);
      return { status, headers, body: Buffer.alloc(0) };
    } catch (error) {
      this.close();
      throw controller.signal.aborted ? controller.signal.reason : error;
    } finally {
      clearTimeout(connecting);
      clearTimeout(stall);
      stop.removeEventListener('abort', interrupt);
      this.lastUsedAt = elapsed();
    }
  }

  close(): void {
    this.endpoint.close();
  }

  private start(
    { method = 'GET', path, accept, body }: Request,
    signal: AbortSignal,
    onConnect: () => void,
    onSent?: () => void,
  ): Promise<IncomingMessage> {
    const headers = {
      ...this.settings.headers,
      accept,
      'accept-encoding': 'gzip',
      ...(body && { 'content-type': body.type, 'content-length': Buffer.byteLength(body.text) }),
    };
    return this.endpoint.send({ method, path, headers, body: body?.text, onConnect, onSent }, signal);
  }
}
