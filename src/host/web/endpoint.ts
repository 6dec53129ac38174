// The one HTTP client, for web sources and Puppet servers alike: proxies, TLS, and a single try at a request.
// Node's http and TLS modules are slow to load, so they load on first use.
import type { Agent, IncomingMessage, OutgoingHttpHeaders } from 'node:http';
import type { AgentOptions } from 'node:https';
import { isIP } from 'node:net';
import { unescape as decoded } from 'node:querystring';
import type { DetailedPeerCertificate, SecureContextOptions } from 'node:tls';
import { reasonOf } from '../../common/problem.ts';
import { traceStart } from '../../common/trace.ts';
import { trustedAuthorities } from './authorities.ts';
import { hostOf, proxyFor } from './proxy.ts';
import { tunnellingAgent } from './tunnel.ts';

export interface Route {
  /** Variables that stand in for the environment's `http_proxy` and its like. */
  proxyVariables?: NodeJS.ProcessEnv;
  /** Files with more authorities to trust. */
  authorities?: string[];
}

interface EndpointOptions extends Route {
  /** What to trust and present, in place of the host's authorities. Without a `ca`, the server is not verified. */
  tls?: SecureContextOptions;
  /** One more test of a server that `tls` has verified. */
  checkPeer?(peer: DetailedPeerCertificate): Error | undefined;
  keepAlive?: boolean;
  localAddress?: string;
}

interface Outgoing {
  method: string;
  /** Encoded, with its query. */
  path: string;
  headers: OutgoingHttpHeaders;
  body?: string;
  onConnect?(): void;
  onSent?(): void;
}

/** The value of an authorization header, if the URL holds a name or a password. */
export function basicAuthorization({ username, password }: URL): string | undefined {
  if (!username && !password) return undefined;
  return `Basic ${Buffer.from(`${decoded(username)}:${decoded(password)}`).toString('base64')}`;
}

const isSecure = (url: URL): boolean => url.protocol === 'https:';
const socketAddressOf = (url: URL): { host: string; port: number } => ({
  host: hostOf(url),
  port: Number(url.port) || (isSecure(url) ? 443 : 80),
});
const moduleFor = (url: URL): Promise<Pick<typeof import('node:http'), 'Agent' | 'request'>> =>
  isSecure(url) ? import('node:https') : import('node:http');

function headersForProxy(proxy: URL): OutgoingHttpHeaders {
  const authorization = basicAuthorization(proxy);
  return authorization ? { 'proxy-authorization': authorization } : {};
}

/** One server, and the way to it. */
export class Endpoint {
  private agent: Agent | undefined;

  constructor(
    private readonly server: URL,
    private readonly options: EndpointOptions,
  ) {}

  /** Any status is an answer. The caller reads or destroys the response, and gives `signal` a deadline. */
  async send(
    { method, path, headers, body, onConnect, onSent }: Outgoing,
    signal: AbortSignal,
  ): Promise<IncomingMessage> {
    const { server } = this;
    const proxy = proxyFor(server, this.options.proxyVariables ?? process.env);
    // A plain request is sent to the proxy, with its whole URL. HTTPS goes through a tunnel.
    const forwarder = isSecure(server) ? undefined : proxy;
    const peer = forwarder ?? server;
    const { request } = await moduleFor(peer);
    this.agent ??= await this.agentFor(peer, forwarder ? undefined : proxy);
    const options = {
      method,
      ...socketAddressOf(peer),
      path: forwarder ? server.origin + path : path,
      headers: { host: server.host, ...headers, ...(forwarder && headersForProxy(forwarder)) },
      agent: this.agent,
      signal,
    };
    // A query may hold a token.
    const traceEnd = traceStart(`${method} ${server.origin}`, path.replace(/\?.*/s, ''));
    const answer = new Promise<IncomingMessage>((resolve, reject) => {
      signal.addEventListener('abort', () => reject(signal.reason));
      const sent = request(options, resolve).on('error', reject);
      // A request that had to wait for the kept connection is not marked as reusing it.
      if (onConnect) sent.on('response', onConnect);
      if (onConnect)
        sent.on('socket', (socket) => (sent.reusedSocket ? onConnect() : socket.once('secureConnect', onConnect)));
      sent.end(body, onSent);
    });
    if (traceEnd)
      answer.then(
        ({ statusCode }) => traceEnd(`status ${statusCode}`),
        (error) => traceEnd(reasonOf(error)),
      );
    return answer;
  }

  /** Ends the kept connection. The next request makes a new one. */
  close(): void {
    this.agent?.destroy();
    this.agent = undefined;
  }

  private async agentFor(peer: URL, proxy: URL | undefined): Promise<Agent> {
    const { tls, keepAlive, localAddress } = this.options;
    const options = {
      ...(keepAlive && { keepAlive, maxSockets: 1 }),
      localAddress,
      ...(await this.securing(peer, tls)),
    };
    if (!proxy) return new (await moduleFor(peer)).Agent(options);
    const { request } = await moduleFor(proxy);
    const target = `${peer.hostname}:${socketAddressOf(peer).port}`;
    const connect = {
      method: 'CONNECT',
      ...socketAddressOf(proxy),
      ...(await this.securing(proxy)),
      path: target,
      headers: { host: target, connection: 'keep-alive', ...headersForProxy(proxy) },
      agent: false,
      localAddress,
    };
    return tunnellingAgent(options, () => request(connect));
  }

  /** The certificate must name `peer` itself, whatever the Host header says. No variable of Node's turns that off. */
  private async securing(peer: URL, tls?: SecureContextOptions): Promise<AgentOptions> {
    if (!isSecure(peer)) return {};
    const { checkServerIdentity, createSecureContext } = await import('node:tls');
    const host = hostOf(peer);
    const checkPeer = tls && this.options.checkPeer;
    const trust = tls ?? { ca: await trustedAuthorities(this.options.authorities ?? []) };
    return {
      host,
      servername: isIP(host) ? '' : host,
      secureContext: createSecureContext({ ...trust, ca: trust.ca ?? [] }),
      rejectUnauthorized: trust.ca !== undefined,
      ...(checkPeer && {
        checkServerIdentity: (name, certificate) =>
          checkServerIdentity(name, certificate) ?? checkPeer(certificate as DetailedPeerCertificate),
      }),
    };
  }
}
