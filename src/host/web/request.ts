// One HTTP request, through its redirects. Node's http and TLS modules are slow to load, so they load on first use.
import { setMaxListeners } from 'node:events';
import type { IncomingMessage, OutgoingHttpHeaders } from 'node:http';
import type { RequestOptions } from 'node:https';
import { unescape as decoded } from 'node:querystring';
import type { TLSSocket } from 'node:tls';
import { errorCode, Failure, reasonOf } from '../../common/problem.ts';
import { readOwnFile } from '../files/own-files.ts';
import { hostOf, proxyFor } from './proxy.ts';
import { tunnellingAgent } from './tunnel.ts';

export const MOST_REDIRECTS = 10;
export const REDIRECTS = [301, 302, 303, 307, 308];
/** Debian's, Red Hat's and SUSE's. */
const SYSTEM_AUTHORITIES = [
  '/etc/ssl/certs/ca-certificates.crt',
  '/etc/pki/tls/certs/ca-bundle.crt',
  '/etc/ssl/ca-bundle.pem',
];
/** Puppet trusts the site's own CA as well. */
const PUPPET_AUTHORITIES = [
  '/etc/puppetlabs/puppet/ssl/certs/ca.pem',
  '/var/lib/puppet/ssl/certs/ca.pem',
  '/etc/puppet/ssl/certs/ca.pem',
];

export interface WebRequest {
  method: 'GET' | 'HEAD';
  url: string;
  headers?: OutgoingHttpHeaders;
}

export interface Route {
  /** Stand in for the environment's `http_proxy` and its like. */
  proxyVariables?: NodeJS.ProcessEnv;
  /** Files with more authorities to trust. */
  authorities?: string[];
}

export function explained(error: unknown): string {
  if (error instanceof AggregateError) return explained(error.errors[0]);
  if (errorCode(error) === 'ENOTFOUND' || errorCode(error) === 'EAI_AGAIN') return 'the host name cannot be resolved';
  return reasonOf(error).trim();
}

export async function request(
  { method, url, headers }: WebRequest,
  route: Route,
  signal: AbortSignal,
): Promise<IncomingMessage> {
  const first = new URL(url);
  // Each redirect adds a few.
  setMaxListeners(0, signal);
  for (let at = first, redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
    // A password is for the server that it was written for.
    const authorization = credentialsOf(at) ?? (at.origin === first.origin ? credentialsOf(first) : undefined);
    const response = await send(method, at, { ...headers, ...(authorization && { authorization }) }, route, signal);
    if (!REDIRECTS.includes(response.statusCode ?? 0)) return response;
    response.destroy();
    const { location } = response.headers;
    const next = location && URL.canParse(location, at.href) ? new URL(location, at) : undefined;
    if (!next || !/^https?:$/.test(next.protocol)) throw new Failure('it redirects to something that is no http URL');
    if (at.protocol === 'https:' && next.protocol !== 'https:') throw new Failure('it redirects from https to http');
    at = next;
  }
  throw new Failure(`it redirects more than ${MOST_REDIRECTS} times`);
}

function credentialsOf({ username, password }: URL): string | undefined {
  if (!username && !password) return undefined;
  return `Basic ${Buffer.from(`${decoded(username)}:${decoded(password)}`).toString('base64')}`;
}

async function send(
  method: string,
  url: URL,
  headers: OutgoingHttpHeaders,
  { proxyVariables = process.env, authorities = [] }: Route,
  signal: AbortSignal,
): Promise<IncomingMessage> {
  const proxy = proxyFor(url, proxyVariables);
  const isTunnelled = proxy && url.protocol === 'https:';
  const peer = proxy && !isTunnelled ? proxy : url;
  const proxyCredentials = peer === proxy ? credentialsOf(peer) : undefined;
  const options: RequestOptions = {
    method,
    host: hostOf(peer),
    port: peer.port || (peer.protocol === 'https:' ? 443 : 80),
    path: `${peer === proxy ? url.origin : ''}${url.pathname}${url.search}`,
    headers: {
      host: url.host,
      'user-agent': 'catalog-agent',
      accept: '*/*',
      ...headers,
      ...(proxyCredentials && { 'proxy-authorization': proxyCredentials }),
    },
    agent: false,
    signal,
    ...(peer.protocol === 'https:' && (await verifying(peer, authorities))),
  };
  if (isTunnelled) {
    options.agent = await tunnellingAgent(proxy, { signal, ...(await verifying(proxy, authorities)) });
  }
  const client = peer.protocol === 'https:' ? await import('node:https') : await import('node:http');
  return new Promise((resolve, reject) => {
    signal.addEventListener('abort', () => reject(signal.reason));
    const receive = (response: IncomingMessage): void => {
      // The library hands on a proxy's refusal to tunnel as if the server had sent it.
      if (!isTunnelled || (response.socket as TLSSocket).authorized) resolve(response);
      else reject(new Failure(`the proxy answered with status ${response.statusCode}`));
    };
    client.request(options, receive).on('error', reject).end();
  });
}

/** Read each time, since the run may just have added an authority. No variable of Node's turns the check off. */
async function verifying(
  url: URL,
  authorities: string[],
): Promise<Pick<RequestOptions, 'ca' | 'rejectUnauthorized' | 'checkServerIdentity'>> {
  const { rootCertificates, checkServerIdentity } = await import('node:tls');
  const { SSL_CERT_FILE: chosen, NODE_EXTRA_CA_CERTS: extra } = process.env;
  const system = (chosen ? [chosen] : SYSTEM_AUTHORITIES).flatMap(readable);
  return {
    ca: [
      ...(system.length > 0 || chosen ? system : rootCertificates),
      ...[...PUPPET_AUTHORITIES, ...authorities, extra].flatMap(readable),
    ],
    rejectUnauthorized: true,
    // Through a tunnel, Node would not know the name of a server that is given by address.
    checkServerIdentity: (_, certificate) => checkServerIdentity(hostOf(url), certificate),
  };
}

function readable(path: string | undefined): string[] {
  try {
    return [path && readOwnFile(path)].filter((text): text is string => Boolean(text));
  } catch {
    // What cannot be read is not trusted.
    return [];
  }
}
