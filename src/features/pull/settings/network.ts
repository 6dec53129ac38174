// The settings that say where the servers are, and how to reach them.
import { validateHeaderName, validateHeaderValue } from 'node:http';
import { version } from '../../../../package.json';
import { hostNames } from '../../../facts/networking.ts';
import { puppetRelease } from '../../../facts/puppet-release.ts';
import type { SettingName } from './defaults.ts';
import type { SettingValues } from './values.ts';

export interface Address {
  host: string;
  port: number;
}

export interface NetworkSettings {
  /** The first server that works serves the whole run. */
  servers: Address[];
  /** Undefined: the server that is in use. */
  ca?: Address;
  reports?: Address;
  /** The domain whose SRV records name servers, which come before those above. */
  srvDomain?: string;
  /** The port for a source that names only a host. */
  port: number;
  connectSeconds: number;
  readSeconds: number;
  idleSeconds: number;
  headers: Record<string, string>;
  sourceAddress?: string;
  ciphers?: string;
  /** Which of a server's certificates are looked up in the revocation lists. */
  revocation: 'chain' | 'leaf' | 'none';
  caFile: string;
  /** `http_proxy` and `no_proxy`. As in Puppet, the environment's beat the settings. */
  proxyVariables: NodeJS.ProcessEnv;
}

export function formatAddress({ host, port }: Address): string {
  return `${host.includes(':') ? `[${host}]` : host}:${port}`;
}

/** `host`, `host:port` or `[address]:port`. */
export function parseAddress(text: string, defaultPort: number): Address | undefined {
  const [, name, bracketed, port = defaultPort] = /^(?:(\w[\w.-]*)|\[([\da-f:.]+)\])(?::(\d{1,5}))?$/i.exec(text) ?? [];
  const host = name ?? bracketed;
  return host && Number(port) > 0 && Number(port) < 65_536 && URL.canParse(`https://${text}`)
    ? { host, port: Number(port) }
    : undefined;
}

export function networkSettings(values: SettingValues): NetworkSettings {
  const portOf = (name: SettingName): number => values.integer(name, 1, 65_535);
  const addressOf = (name: SettingName, port: SettingName, text = values.text(name)): Address => {
    const address = parseAddress(text, portOf(port));
    if (!address) throw values.refusal(name, `must name a host, with or without a port, but has '${text}'`);
    return address;
  };
  const isOverridden = (name: SettingName): boolean => values.isFlag('server') && !values.isFlag(name);
  const listed = isOverridden('server_list') ? [] : values.list('server_list');
  const usesSrv = values.boolean('use_srv_records') && !isOverridden('use_srv_records');
  const servers =
    listed.length > 0
      ? listed.map((each) => addressOf('server_list', 'serverport', each))
      : [addressOf('server', 'serverport')];
  const service = (host: SettingName, port: SettingName): Address | undefined => {
    if (values.isSet(host)) return addressOf(host, port);
    return listed.length === 0 && values.isSet(port) ? { ...addressOf('server', port), port: portOf(port) } : undefined;
  };
  return {
    servers,
    ca: service('ca_server', 'ca_port'),
    reports: service('report_server', 'report_port'),
    srvDomain: usesSrv ? (values.optional('srv_domain') ?? hostNames().domain) : undefined,
    port: portOf('serverport'),
    connectSeconds: values.seconds('http_connect_timeout') || Infinity,
    readSeconds: values.seconds('http_read_timeout') || Infinity,
    idleSeconds: values.seconds('http_keepalive_timeout'),
    headers: headersOf(values),
    sourceAddress: values.optional('sourceaddress'),
    ciphers: values.optional('ciphers'),
    revocation: revocationOf(values),
    caFile: values.path('localcacert'),
    proxyVariables: proxyVariablesOf(values),
  };
}

function revocationOf(values: SettingValues): NetworkSettings['revocation'] {
  const value = values
    .matching('certificate_revocation', /^(chain|leaf|true|false)$/i, 'chain, leaf, true or false')
    .toLowerCase();
  return value === 'false' ? 'none' : value === 'leaf' ? 'leaf' : 'chain';
}

function headersOf(values: SettingValues): Record<string, string> {
  const puppet = puppetRelease().version;
  const agent = values.optional('http_user_agent') ?? `Puppet/${puppet} catalog-agent/${version}`;
  const own = [`user-agent:${agent}`, `x-puppet-version:${puppet}`];
  const pairs = [...own, ...values.list('http_extra_headers')].map((each) => {
    const [, name = '', value = ''] = /^(.*?)\s*:\s*(.*)$/s.exec(each) ?? [];
    try {
      validateHeaderName(name);
      validateHeaderValue(name, value);
    } catch {
      throw values.refusal('http_extra_headers', 'must be a list of NAME:VALUE');
    }
    return [name.toLowerCase(), value];
  });
  return Object.fromEntries(pairs);
}

function proxyVariablesOf(values: SettingValues): NodeJS.ProcessEnv {
  const { env } = process;
  const host = values.optional('http_proxy_host');
  const login = (['http_proxy_user', 'http_proxy_password'] as const).flatMap((name) => values.optional(name) ?? []);
  const credentials = login.length === 2 ? `${login.map(encodeURIComponent).join(':')}@` : '';
  const configured = host && `http://${credentials}${host}:${values.integer('http_proxy_port', 1, 65_535)}`;
  return {
    http_proxy: env.http_proxy || env.HTTP_PROXY || configured,
    no_proxy: env.no_proxy || env.NO_PROXY || values.text('no_proxy'),
  };
}
