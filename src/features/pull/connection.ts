// One kept-alive connection to one server, and a single try at a request over it.
import type { ClientRequest, IncomingHttpHeaders, IncomingMessage } from 'node:http';
import type { Agent } from 'node:https';
import type { SecureContext, TLSSocket } from 'node:tls';
import { MIB } from '../../common/bytes.ts';
import { elapsed } from '../../common/clock.ts';
import { Failure } from '../../common/problem.ts';
import { LONGEST_TIMER_MS } from '../../host/commands/waiting.ts';
import { readBody, saveBody } from '../../host/web/body.ts';
import { proxyFor } from '../../host/web/proxy.ts';
import { tunnellingAgent } from '../../host/web/tunnel.ts';
import { type Address, formatAddress, type NetworkSettings } from './settings/network.ts';

const LARGEST_ANSWER = 256 * MIB;
const OPTIONAL_SECONDS = 30;

/** PEM texts. */
export interface Credentials {
  /** Without it the server is not verified, which is only for fetching it. */
  ca?: string;
  crl?: string;
  certificate?: string;
  key?: string;
}

export interface Request {
  method?: 'GET' | 'POST' | 'PUT';
  /** Encoded, with its query. */
  path: string;
  accept: string;
  body?: { type: string; text: string };
  /** A new file for the body of a success. */
  saveAs?: string;
  /** The run can do without it. It gets one short try, and its failure says nothing about other requests. */
  isOptional?: boolean;
}

export interface Reply {
  status: number;
  headers: IncomingHttpHeaders;
  body: Buffer;
}

export function pemBlocks(text: string, label: string): string[] {
  return text.match(new RegExp(`-----BEGIN ${label}-----[^-]+-----END ${label}-----`, 'g')) ?? [];
}

export class Connection {
  private agent: Agent | undefined;
  private context: SecureContext | undefined;
  private lastUsedAt = 0;

  constructor(
    private readonly address: Address,
    private readonly credentials: Credentials,
    private readonly settings: NetworkSettings,
  ) {}

  /** Any status is an answer. A deadline that passes is an error with the code ETIMEDOUT. */
  async send(request: Request, stop: AbortSignal, onSent: () => void): Promise<Reply> {
    const { connectSeconds, readSeconds, idleSeconds } = this.settings;
    // A firewall may have forgotten it, and would drop what is sent without a word.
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
    this.agent?.destroy();
    this.agent = undefined;
  }

  private async start(
    request: Request,
    signal: AbortSignal,
    onConnect: () => void,
    onSent: () => void,
  ): Promise<IncomingMessage> {
    const [https, tls] = await Promise.all([import('node:https'), import('node:tls')]);
    const { method = 'GET', path, accept, body } = request;
    const { host, port } = this.address;
    const { ca, crl, certificate: cert, key } = this.credentials;
    const { headers, ciphers, sourceAddress: localAddress, proxyVariables } = this.settings;
    const proxy = proxyFor(new URL(`https://${formatAddress(this.address)}`), proxyVariables);
    // Node reads only the first list in a text.
    this.context ??= tls.createSecureContext({
      ca: ca ?? [],
      crl: crl && pemBlocks(crl, 'X509 CRL'),
      cert,
      key,
      ciphers,
    });
    const pool = { keepAlive: true, maxSockets: 1, localAddress };
    this.agent ??= proxy ? await tunnellingAgent(proxy, pool) : new https.Agent(pool);
    // Through a tunnel, Node would not know the name of a server that is given by address.
    const checkServerIdentity = (
      _: string,
      certificate: Parameters<typeof tls.checkServerIdentity>[1],
    ): Error | undefined => tls.checkServerIdentity(host, certificate);
    // Newer versions of Node reuse a connection only if the check is the pool's, and not just the request's.
    Object.assign(this.agent.options, { checkServerIdentity });
    const options = {
      method,
      protocol: 'https:',
      host,
      port,
      path,
      agent: this.agent,
      signal,
      secureContext: this.context,
      rejectUnauthorized: ca !== undefined,
      checkServerIdentity,
      headers: {
        ...headers,
        accept,
        'accept-encoding': 'gzip',
        ...(body && { 'content-type': body.type, 'content-length': Buffer.byteLength(body.text) }),
      },
    };
    return new Promise((resolve, reject) => {
      signal.addEventListener('abort', () => reject(signal.reason));
      const sent: ClientRequest = https.request(options, (response) => {
        onConnect();
        // The library hands on a proxy's refusal to tunnel as if the server had sent it.
        if ((response.socket as TLSSocket).encrypted) resolve(response);
        else reject(new Failure(`the proxy answered with status ${response.statusCode}`));
      });
      sent.on('socket', (socket) => (sent.reusedSocket ? onConnect() : socket.once('secureConnect', onConnect)));
      sent.on('error', reject).end(body?.text, onSent);
    });
  }
}
