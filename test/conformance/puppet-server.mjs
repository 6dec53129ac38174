// Usage: puppet-server.mjs SITE PORT CA_DIR
// A stand-in for a Puppet server, which can be slow, die and lie. test/server has the cases for the real one.
// SITE/ENVIRONMENT holds resources.yaml and a folder for each mount. SITE/classifier may name an environment.
// A request for a missing environment counts as one for production. With SITE/no-redirect, any answer has its resources.
// If resources.yaml is not UTF-8, the catalog goes only to a client that accepts PSON, with those bytes as they are.
// Each line of SITE/faults is PATTERN TIMES FAULT [ARGUMENT...], for the requests whose path matches; TIMES may be *.
import { isUtf8 } from 'node:buffer';
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { createServer } from 'node:https';
import { gzipSync } from 'node:zlib';
import { parse } from 'yaml';

const [site, port, caDirectory] = process.argv.slice(2);
const read = (path) => (fs.existsSync(path) ? fs.readFileSync(path, 'utf8') : undefined);
/** The real Puppet reads no answer without this. */
const AS_JSON = { 'content-type': 'application/json' };
const json = (value, status = 200) => ({ status, headers: AS_JSON, body: JSON.stringify(value) });
const notFound = (kind = 'RESOURCE_NOT_FOUND') => json({ message: 'Not Found', issue_kind: kind }, 404);
const sign = (request, ...flags) =>
  execFileSync('openssl', ['ca', '-batch', '-notext', '-config', 'ca.conf', '-in', request, ...flags], {
    cwd: caDirectory,
    stdio: 'pipe',
  });

function certificates(kind, name, body, request) {
  const [csr, signed] = ['csr', 'pem'].map((ending) => `${caDirectory}/${name}.${ending}`);
  if (kind === 'certificate_revocation_list')
    return fs.existsSync(`${caDirectory}/crl.pem`) ? { body: read(`${caDirectory}/crl.pem`) } : notFound();
  if (kind === 'certificate_renewal') {
    if (!fs.existsSync(`${site}/renews`)) return notFound();
    return { body: sign(`${request.socket.getPeerCertificate().subject.CN}.csr`) };
  }
  if (kind === 'certificate_request') {
    if (fs.existsSync(csr)) return { status: 400, body: `${name} already has a requested certificate` };
    fs.writeFileSync(csr, body);
    return {};
  }
  if (!fs.existsSync(signed) && fs.existsSync(csr) && !fs.existsSync(`${site}/unsigned`))
    fs.writeFileSync(signed, sign(csr));
  return fs.existsSync(signed) ? { body: read(signed) } : { status: 404, body: 'Could not find certificate' };
}

function metadata(root, relative, query, depth = 0) {
  const path = relative === '.' ? root : `${root}/${relative}`;
  const stats = query.get('links') === 'follow' ? fs.statSync(path) : fs.lstatSync(path);
  const type = stats.isDirectory() ? 'directory' : stats.isFile() ? 'file' : 'link';
  const value =
    type === 'file' ? `{sha256}${createHash('sha256').update(fs.readFileSync(path)).digest('hex')}` : '{ctime}x';
  const entry = {
    relative_path: relative,
    type,
    owner: stats.uid,
    group: stats.gid,
    mode: query.get('source_permissions') === 'use' ? stats.mode & 0o7777 : 0o644,
    destination: type === 'link' ? fs.readlinkSync(path) : null,
    checksum: { value },
  };
  const descends =
    type === 'directory' && query.has('recurse') && depth < Number(query.get('recurselimit') ?? Infinity);
  const names = descends ? fs.readdirSync(path).filter((name) => !query.getAll('ignore').includes(name)) : [];
  return [
    entry,
    ...names.flatMap((name) => metadata(root, relative === '.' ? name : `${relative}/${name}`, query, depth + 1)),
  ];
}

function catalog(name, asked, body, accepted) {
  fs.writeFileSync(`${site}/facts.json`, decodeURIComponent(new URLSearchParams(body).get('facts')));
  const chosen = read(`${site}/classifier`)?.trim() ?? asked;
  const environment = fs.existsSync(`${site}/${chosen}`) ? chosen : 'production';
  const listed = fs.readFileSync(`${site}/${environment}/resources.yaml`);
  // Latin-1 takes each byte through unchanged.
  const encoding = isUtf8(listed) ? 'utf8' : 'latin1';
  if (encoding === 'latin1' && !accepted.includes('text/pson')) return json({ message: 'Not Acceptable' }, 406);
  const isRedirected = chosen !== (fs.existsSync(`${site}/${asked}`) ? asked : 'production') && chosen !== asked;
  const resources = !isRedirected || fs.existsSync(`${site}/no-redirect`) ? parse(listed.toString(encoding)) : [];
  const whole = { name, environment, version: 1, catalog_uuid: 'u', classes: ['app'], resources, edges: [] };
  const headers = encoding === 'utf8' ? AS_JSON : { 'content-type': 'text/pson' };
  return { headers, body: Buffer.from(JSON.stringify(whole), encoding) };
}

function answer(request, { pathname, searchParams: query }, body) {
  const [, api, , kind, ...rest] = decodeURIComponent(pathname).split('/');
  const name = rest.join('/');
  if (api === 'status') return { body: 'running' };
  if (api === 'puppet-ca') return certificates(kind, name, body, request);
  if (!request.socket.authorized) return { status: 403, body: 'Forbidden request' };
  const environment = query.get('environment');
  if (kind === 'catalog') return catalog(name, environment, body, request.headers.accept);
  if (!fs.existsSync(`${site}/${environment}`)) return notFound('ENVIRONMENT_NOT_FOUND');
  if (kind === 'report' || kind === 'facts') {
    fs.writeFileSync(`${site}/${kind}.json`, body);
    return json(['store']);
  }
  if (kind === 'node') return json({ name, environment: read(`${site}/classifier`)?.trim() ?? environment });
  const path = `${site}/${environment}/${name}`;
  if (!fs.lstatSync(path, { throwIfNoEntry: false })) return notFound();
  if (kind === 'file_content') return { body: fs.readFileSync(path) };
  const entries = metadata(path, '.', query);
  return json(kind === 'file_metadatas' ? entries : { ...entries[0], relative_path: null });
}

function send(response, { status = 200, body = '', headers }) {
  response.writeHead(status, { 'content-encoding': 'gzip', ...headers }).end(gzipSync(body));
}

function orError(right) {
  try {
    return right();
  } catch (error) {
    return json({ message: `Server Error: ${error.message}` }, 500);
  }
}

const half = ({ body }) => Buffer.from(body).subarray(0, body.length >> 1);
const FAULTS = {
  silent() {},
  trickle(response) {
    const timer = setInterval(() => response.write(' '), 100);
    response.on('close', () => clearInterval(timer));
  },
  hangup: (response) => response.destroy(),
  /** Half of the body, and then the connection ends. */
  cut: (response, right) => response.write(half(right()), () => response.destroy()),
  /** Half of the body, as if that were all. */
  short: (response, right) => send(response, { body: half(right()) }),
  status: (response, _, status, ...retryAfter) =>
    send(response, {
      status: Number(status),
      headers: retryAfter.length > 0 && { 'retry-after': retryAfter.join(' ') },
    }),
  redirect: (response, _, origin) => send(response, { status: 307, headers: { location: origin + response.req.url } }),
  /** The right body, after a filter of jq's. */
  edit: (response, right, ...filter) =>
    send(response, { body: execFileSync('jq', [filter.join(' ')], { input: right().body }) }),
  body: (response, _, file) => send(response, { body: fs.readFileSync(file) }),
  /** It stops listening, for good. */
  die(response) {
    server.close();
    response.destroy();
  },
};

function faultFor(path) {
  const lines = read(`${site}/faults`)
    .split('\n')
    .map((line) => line.split(' '));
  const line = lines.find(([pattern, times]) => pattern && times !== '0' && new RegExp(pattern).test(path));
  if (line && line[1] !== '*') {
    line[1] = String(line[1] - 1);
    fs.writeFileSync(`${site}/faults`, lines.map((each) => each.join(' ')).join('\n'));
  }
  return line?.slice(2) ?? [];
}

const [key, cert, ca] = ['server.key', 'server.pem', 'ca.pem'].map((name) => read(`${caDirectory}/${name}`));
const server = createServer(
  { key, cert, ca, requestCert: true, rejectUnauthorized: false },
  async (request, response) => {
    const body = Buffer.concat(await request.toArray()).toString();
    const url = new URL(request.url, 'https://puppet');
    const at = port === '8140' ? '' : ` at ${port}`;
    fs.appendFileSync(
      '/run/requests',
      `${request.method} ${url.pathname.replace(/^\/puppet(-ca)?\/v\d\//, '')}${at}\n`,
    );
    fs.writeFileSync(`${site}/headers.json`, JSON.stringify(request.headers));
    const right = () => answer(request, url, body);
    const [fault, ...details] = faultFor(`${url.pathname}@${port}`);
    if (fault) FAULTS[fault](response, right, ...details);
    else send(response, orError(right));
  },
);
server.keepAliveTimeout = 600_000;
server.on('secureConnection', () => fs.appendFileSync(`${site}/connections`, '\n'));
server.listen(Number(port), '127.0.0.1', () => fs.writeFileSync(`${site}/pid-${port}`, String(process.pid)));
