// Requests to a site's servers: which server, redirects, retries, and giving up.
import { getOrCompute, isMapping } from '../../common/collections.ts';
import { errorCode, Failure, Interrupted, reasonOf, Unreachable } from '../../common/problem.ts';
import { pause } from '../../host/commands/waiting.ts';
import { proxyFor } from '../../host/web/proxy.ts';
import { explained, MOST_REDIRECTS, REDIRECTS } from '../../host/web/request.ts';
import { Connection, type Credentials, type Reply, type Request } from './connection.ts';
import { type Address, formatAddress, type NetworkSettings, parseAddress } from './settings/network.ts';
import { serversInDns } from './srv-records.ts';
import { hintForHandshake } from './tls-hints.ts';

const MOST_TRIES = 3;
const FIRST_PAUSE_MS = 400;
/** These limits count over a whole run, so that a server which is always busy cannot hold it. */
const MOST_BUSY_ANSWERS = 10;
const MOST_BUSY_MS = 10 * 60_000;
const PASSING_FAULTS = ['ECONNREFUSED', 'ECONNRESET', 'EPIPE', 'EHOSTUNREACH', 'ENETUNREACH', 'EAI_AGAIN'];
const BUSY = [429, 502, 503, 504];
const LONGEST_MESSAGE = 2000;

/** `server` compiles catalogs and serves files. */
export type Service = 'server' | 'ca' | 'reports' | Address;

export function withQuery(
  path: string,
  query: Record<string, string | number | boolean | string[] | undefined>,
): string {
  const encode = (text: unknown): string => encodeURIComponent(Buffer.from(String(text)).toString());
  const pairs = Object.entries(query).flatMap(([name, value]) =>
    [value ?? []].flat().map((each) => `${name}=${encode(each)}`),
  );
  return [path.split('/').map(encode).join('/'), pairs.join('&')].filter(Boolean).join('?');
}

/** Undefined if it is not JSON. The parser's message is dropped, since it would quote a secret. */
export function jsonInReply({ body }: Reply): unknown {
  try {
    return JSON.parse(body.toString());
  } catch {
    return undefined;
  }
}

/** What the server said, for a status that was not hoped for. */
export function complaintIn(reply: Reply): string {
  const parsed = jsonInReply(reply);
  const isPlain = parsed === undefined && reply.status >= 400 && !/^\s*[<{[]/.test(reply.body.toString('utf8', 0, 80));
  const message = isMapping(parsed) ? parsed.message : isPlain ? reply.body.toString('utf8', 0, LONGEST_MESSAGE) : '';
  const text = typeof message === 'string' ? message.trim().slice(0, LONGEST_MESSAGE) : '';
  return `the server answered with status ${reply.status}${text && `: ${text}`}`;
}

export class Client {
  /** The server that is in use, once that is settled. */
  chosen: Address | undefined;
  /** Tasks that are done one at a time while the server works on a request. None may throw, or count on being done. */
  readonly idleWork: (() => void)[] = [() => void import('node:zlib')];
  /** Likewise for the other services, where SRV records may name them. */
  private readonly found: { ca?: Address; reports?: Address } = {};
  private readonly connections = new Map<string, Connection>();
  /** The servers that were given up on, so that a hundred files on a dead one cost one wait. */
  private readonly givenUp = new Map<string, Failure>();
  private busy = { answers: 0, milliseconds: 0 };

  constructor(
    readonly settings: NetworkSettings,
    private credentials: Credentials,
    private stop: AbortSignal,
    private readonly warn: (message: string) => void,
  ) {
    if (settings.servers.length === 1 && !settings.srvDomain) this.chosen = settings.servers[0];
  }

  /** Sets the credentials for all later requests. */
  use(credentials: Credentials): void {
    this.close();
    this.connections.clear();
    this.givenUp.clear();
    this.credentials = credentials;
  }

  /** Throws `Unreachable` unless the server gives an answer that is more than "not now". */
  async request(service: Service, request: Request): Promise<Reply> {
    return this.following(await this.addressOf(service), request);
  }

  /** A request that is tried even after an interruption, or on a server given up on, which the run may have mended. */
  async lastRequest(service: Service, request: Request): Promise<Reply> {
    const isHurried = this.stop.aborted || this.givenUp.size > 0 || !this.chosen;
    if (this.stop.aborted) this.stop = new AbortController().signal;
    this.givenUp.clear();
    if (isHurried) this.chosen ??= this.settings.servers[0];
    return this.request(service, { ...request, isOptional: isHurried });
  }

  /** One more connection to the server in use, if that still answers. The caller closes it. */
  spareConnection(): Connection | undefined {
    const { chosen } = this;
    const isUp = chosen && !this.givenUp.has(formatAddress(chosen));
    return isUp ? new Connection(chosen, this.credentials, this.settings) : undefined;
  }

  close(): void {
    for (const connection of this.connections.values()) connection.close();
  }

  private async addressOf(service: Service): Promise<Address> {
    if (typeof service === 'object') return service;
    const earlier = this.givenUp.get(service);
    if (earlier) throw earlier;
    const { servers, srvDomain } = this.settings;
    const inDns = async (): Promise<Address[]> =>
      srvDomain ? serversInDns(service, srvDomain, this.stop, this.warn) : [];
    if (service === 'server') {
      this.chosen ??= await this.choose(service, await inDns(), servers);
      return this.chosen;
    }
    if (this.found[service]) return this.found[service];
    const [own, named] = [this.settings[service], await inDns()];
    this.found[service] =
      named.length > 0
        ? await this.choose(service, named, own ? [own] : [])
        : (own ?? (await this.addressOf('server')));
    return this.found[service];
  }

  /** The first that works. As in Puppet, a server that DNS names need only answer, and one of a list must be ready. */
  private async choose(service: string, named: Address[], listed: Address[]): Promise<Address> {
    const [only, other] = listed;
    if (named.length === 0 && only && !other) return only;
    const origin = named.length > 0 ? 'the SRV records' : 'server_list';
    const reasons: unknown[] = [];
    for (const address of [...named, ...listed]) {
      const ask = (name: string): Promise<Reply> =>
        this.following(address, { path: `/status/v1/simple/${name}`, accept: '*/*', isOptional: true });
      try {
        const first = await ask('server');
        const reply = first.status === 404 ? await ask('master') : first;
        if (reply.status !== 200 && other && listed.includes(address))
          throw new Failure(`${formatAddress(address)} is not ready: ${complaintIn(reply)}`);
        for (const reason of reasons) this.warn(`passing over a server of ${origin}: ${reasonOf(reason)}`);
        return address;
      } catch (error) {
        if (error instanceof Interrupted) throw error;
        reasons.push(error);
      }
    }
    const details = reasons.find((reason) => reason instanceof Failure && reason.details.hint) as Failure | undefined;
    const failure = new Unreachable(
      `no server of ${origin} works: ${reasons.map(reasonOf).join('; ')}`,
      details?.details,
    );
    this.givenUp.set(service, failure);
    throw failure;
  }

  private async following(first: Address, request: Request): Promise<Reply> {
    for (let address = first, { path } = request, count = 0; count <= MOST_REDIRECTS; count++) {
      const reply = await this.retrying(address, { ...request, path });
      if (!REDIRECTS.includes(reply.status)) return reply;
      const [location = '', base] = [reply.headers.location, `https://${formatAddress(address)}${path}`];
      const url = URL.canParse(location, base) ? new URL(location, base) : undefined;
      const next = url?.protocol === 'https:' ? parseAddress(url.host, 443) : undefined;
      if (!url || !next) throw new Failure(`${formatAddress(address)} redirects to something that is no https URL`);
      [address, path] = [next, url.pathname + url.search];
    }
    throw new Failure(`${formatAddress(first)} redirects more than ${MOST_REDIRECTS} times`);
  }

  private async retrying(address: Address, request: Request): Promise<Reply> {
    const mostTries = request.isOptional ? 1 : MOST_TRIES;
    const name = formatAddress(address);
    const connection = getOrCompute(
      this.connections,
      name,
      () => new Connection(address, this.credentials, this.settings),
    );
    const earlier = this.givenUp.get(name);
    if (earlier) throw earlier;
    for (let tries = 1; ; ) {
      const outcome = await connection
        .send(request, this.stop, () => this.idleWork.shift()?.())
        .catch((error: unknown) => ({ error }));
      if (this.stop.aborted) throw new Interrupted(`a request to ${name} was interrupted by ${this.stop.reason}`);
      if ('status' in outcome && !BUSY.includes(outcome.status)) return outcome;
      const asked = 'status' in outcome && mostTries > 1 ? retryAfterMs(outcome) : undefined;
      const isPassing = 'status' in outcome || PASSING_FAULTS.includes(errorCode(outcome.error) ?? '');
      if (asked !== undefined ? !this.mayWait(asked) : !isPassing || tries >= mostTries)
        throw this.giveUp(name, request, outcome);
      // The jitter keeps nodes that were turned away together from coming back together.
      const wait = asked === undefined ? FIRST_PAUSE_MS * 2 ** (tries++ - 1) : Math.max(asked, FIRST_PAUSE_MS);
      await pause(wait * (1 + Math.random() * (asked === undefined ? 1 : 0.2)), this.stop);
    }
  }

  private mayWait(milliseconds: number): boolean {
    this.busy = { answers: this.busy.answers + 1, milliseconds: this.busy.milliseconds + milliseconds };
    return this.busy.answers <= MOST_BUSY_ANSWERS && this.busy.milliseconds <= MOST_BUSY_MS;
  }

  private giveUp(name: string, request: Request, outcome: Reply | { error: unknown }): Failure {
    const code = 'error' in outcome ? errorCode(outcome.error) : undefined;
    const proxy = proxyFor(new URL(`https://${name}`), this.settings.proxyVariables);
    const failure = new Unreachable(
      `cannot get an answer from ${name}${proxy ? ` through the proxy ${proxy.host}` : ''}: ${reasonFor(outcome)}`,
      {
        code,
        hint: hintForHandshake(code ?? '', this.credentials.ca, this.settings.caFile),
      },
    );
    // One file that always breaks off, or has no room here, says nothing about the next.
    if (request.saveAs && code !== 'ETIMEDOUT' && code !== 'ECONNREFUSED')
      return new Failure(failure.message, failure.details);
    if (!request.isOptional) this.givenUp.set(name, failure);
    return failure;
  }
}

function reasonFor(outcome: Reply | { error: unknown }): string {
  if ('status' in outcome) {
    const asked = retryAfterMs(outcome);
    return `${complaintIn(outcome)}${asked === undefined ? '' : `, and asks to be left alone for ${Math.ceil(asked / 1000)} s`}`;
  }
  const { error } = outcome;
  if (errorCode(error) === 'ECONNRESET' || errorCode(error) === 'EPIPE') return 'it broke off the connection';
  // OpenSSL's own text is a trace through its source files.
  return (
    /:error:[\dA-F]+:[^:]*:[^:]*:([^:]+)/.exec(error instanceof Error ? error.message : '')?.[1] ?? explained(error)
  );
}

function retryAfterMs({ headers }: Reply): number | undefined {
  const value = headers['retry-after'] ?? '';
  const milliseconds = /^\d+$/.test(value)
    ? Number(value) * 1000
    : / GMT$/.test(value)
      ? Date.parse(value) - Date.now()
      : Number.NaN;
  return Number.isNaN(milliseconds) ? undefined : Math.max(0, milliseconds);
}
