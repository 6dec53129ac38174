// One request to a web server, through its redirects.
import { setMaxListeners } from 'node:events';
import type { IncomingMessage, OutgoingHttpHeaders } from 'node:http';
import { errorCode, Failure, reasonOf } from '../../common/problem.ts';
import { basicAuthorization, Endpoint, type Route } from './endpoint.ts';

export const MOST_REDIRECTS = 10;
export const REDIRECTS = [301, 302, 303, 307, 308];

export interface WebRequest {
  method: 'GET' | 'HEAD';
  url: string;
  headers?: OutgoingHttpHeaders;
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
  // Each redirect adds listeners to the signal.
  setMaxListeners(0, signal);
  for (let at = first, redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
    // A password is for the server that it was written for.
    const authorization =
      basicAuthorization(at) ?? (at.origin === first.origin ? basicAuthorization(first) : undefined);
    const outgoing = {
      method,
      path: at.pathname + at.search,
      headers: {
        'user-agent': 'catalog-agent',
        accept: '*/*',
        'accept-encoding': 'gzip',
        ...headers,
        ...(authorization && { authorization }),
      },
    };
    const response = await new Endpoint(at, route).send(outgoing, signal);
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
