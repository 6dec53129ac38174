// Usage, on a scratch host only: web-server.mjs DIRECTORY
// Serves the files in DIRECTORY on port 8080, and with TLS on 8443 if /run/tls.pem is there. It is a proxy too.
// A first word in the path, such as /etag/FILE, chooses how it answers. Each request is a line of /run/requests.
import { createHash } from 'node:crypto';
import { appendFileSync, existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { createServer as createSecureServer } from 'node:https';
import { connect } from 'node:net';
import { gzipSync } from 'node:zlib';

const note = (line) => appendFileSync('/run/requests', `${line}\n`);
const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex');

/** Each gives the status, headers and body. */
const STYLES = {
  dated: ({ body, modified }) => [200, { 'last-modified': modified }, body],
  bare: ({ body }) => [200, {}, body],
  etag: ({ body, request: { method, headers } }) => {
    const etag = `"${sha256(body)}"`;
    return method === 'HEAD' ? [405] : headers['if-none-match'] === etag ? [304] : [200, { etag }, body];
  },
  summed: ({ body }) => [200, { 'x-checksum-sha256': sha256(body) }, body],
  missummed: ({ body }) => [200, { 'x-checksum-sha256': sha256('other') }, body],
  gzip: ({ body }) => [200, { 'content-encoding': 'gzip' }, gzipSync(body)],
  insisting: ({ body, request }) => (/gzip/.test(request.headers['accept-encoding']) ? STYLES.gzip({ body }) : [406]),
  labelled: ({ body }) => [200, { 'content-encoding': 'gzip' }, body],
  // As nginx compresses: not its answer to HEAD, and under a weak ETag.
  squeezing: ({ body, request }) =>
    request.method === 'HEAD'
      ? [200, { etag: `"${sha256(body)}"`, 'content-length': body.length }]
      : [200, { etag: `W/"${sha256(body)}"`, 'content-encoding': 'gzip' }, gzipSync(body)],
  cut: ({ body }) => [200, { 'content-length': body.length + 1, connection: 'close' }, body],
  broken: () => [500, {}, 'an error page'],
  private: ({ body, request }) =>
    request.headers.authorization === `Basic ${btoa('ada:s3cr@t')}` ? [200, {}, body] : [401],
  moved: ({ name }) => [302, { location: `../dated/${name}` }],
  elsewhere: ({ name }) => [307, { location: `http://localhost:8080/private/${name}` }],
  loop: ({ name }) => [301, { location: name }],
};

function answer(request, response) {
  const [, style, name] = new URL(request.url, 'http://any').pathname.split('/');
  const path = `${process.argv[2]}/${name}`;
  if (style === 'bare' && name === 'headless' && request.method === 'HEAD') return request.socket.destroy();
  if (style === 'silent') return note(`${request.method} ${request.url}`);
  const [status, headers, body] = existsSync(path)
    ? STYLES[style]({ name, request, body: readFileSync(path), modified: statSync(path).mtime.toUTCString() })
    : [404];
  note(`${request.method} ${request.url} ${status}`);
  response.writeHead(status, headers).end(body);
}

function tunnel(request, client) {
  note(`CONNECT ${request.url}`);
  if (request.url.startsWith('portal.')) return client.end('HTTP/1.1 203 OK\r\ncontent-length: 6\r\n\r\nlog in');
  const server = connect(request.url.endsWith(':8140') ? 8140 : 8443, '127.0.0.1', () =>
    client.write('HTTP/1.1 200 OK\r\n\r\n'),
  );
  server.on('error', () => client.destroy()).pipe(client);
  client.on('error', () => server.destroy()).pipe(server);
}

const listening = (server, port) => new Promise((resolve) => server.listen(port, resolve));
await listening(createServer(answer).on('connect', tunnel), 8080);
if (existsSync('/run/tls.pem')) {
  const pem = readFileSync('/run/tls.pem');
  await listening(createSecureServer({ key: pem, cert: pem }, answer).on('connect', tunnel), 8443);
}
writeFileSync('/run/requests', '');
