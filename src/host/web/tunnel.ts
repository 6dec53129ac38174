import type { Agent, RequestOptions } from 'node:https';

interface WithHandle {
  _handle?: { hasPendingRead?: () => boolean };
}

/** Reaches https servers through a proxy. */
export async function tunnellingAgent(proxy: URL, options: RequestOptions): Promise<Agent> {
  const { HttpsProxyAgent } = await import('https-proxy-agent');
  const agent = new HttpsProxyAgent(proxy, options as object);
  const connect = agent.connect.bind(agent);
  // Node 24 drops a socket that has data waiting before its request is sent. Through a quick proxy, the server's
  // half of the TLS handshake can be such data. So a new tunnel is spared that check, until the request has it.
  agent.connect = async (request, target) => {
    const socket = await connect(request, target);
    const handle = (socket as WithHandle)._handle;
    if (handle?.hasPendingRead) {
      handle.hasPendingRead = () => false;
      request.once('socket', () => delete handle.hasPendingRead);
    }
    return socket;
  };
  return agent as Agent;
}
