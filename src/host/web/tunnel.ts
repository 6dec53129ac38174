// HTTPS through a proxy, by CONNECT.
import type { ClientRequest } from 'node:http';
import type { Agent, AgentOptions } from 'node:https';
import type { Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import { Failure } from '../../common/problem.ts';

/** An agent whose every connection runs through a tunnel. `askProxy` makes the CONNECT request for one. */
export async function tunnellingAgent(options: AgentOptions, askProxy: () => ClientRequest): Promise<Agent> {
  const [https, tls, stream] = await Promise.all([import('node:https'), import('node:tls'), import('node:stream')]);
  return Object.assign(new https.Agent(options), {
    createConnection: () => tls.connect({ ...options, socket: tunnelFor(askProxy(), stream.Duplex) }),
  });
}

/**
 * A stream that carries the tunnel's bytes once the proxy agrees. A request gets it while it is still silent, like a
 * direct connection: Node 24 drops a socket on which the server's half of the handshake is already waiting.
 */
function tunnelFor(connect: ClientRequest, Stream: typeof Duplex): Duplex {
  let socket: Socket | undefined;
  const whenOpen = (use: (open: Socket) => void): void =>
    socket ? use(socket) : void tunnel.once('open', (open: Socket) => use(open));
  const tunnel: Duplex = new Stream({
    read: () => void socket?.resume(),
    write: (chunk, _, done) => whenOpen((open) => open.write(chunk, done)),
    final: (done) => whenOpen((open) => open.end(done)),
    destroy(error, done) {
      (socket ?? connect).destroy();
      done(error);
    },
  });
  connect.on('error', (error) => tunnel.destroy(error));
  connect.on('connect', ({ statusCode }, opened) => {
    socket = opened;
    opened.on('error', (error) => tunnel.destroy(error));
    if (statusCode !== 200) return void tunnel.destroy(new Failure(`the proxy answered with status ${statusCode}`));
    // An idle tunnel must not keep the agent from exiting. A request in flight has a deadline that does.
    opened.unref();
    opened.on('data', (chunk) => tunnel.push(chunk) || opened.pause()).on('end', () => tunnel.push(null));
    tunnel.emit('open', opened);
  });
  connect.end();
  return tunnel;
}
