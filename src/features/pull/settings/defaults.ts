// The settings that `agent pull` honours, with their defaults, and those that it refuses.
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { readDistribution } from '../../../host/distribution.ts';
import { isRoot } from '../../../host/own-process.ts';

/** Puppet 8's defaults, but for two timeouts. */
export const DEFAULTS = {
  confdir: '',
  vardir: '',
  ssldir: '',
  publicdir: '',
  config: '$confdir/$config_file_name',
  config_file_name: 'puppet.conf',
  route_file: '$confdir/routes.yaml',
  statedir: '$vardir/state',
  client_datadir: '$vardir/client_data',
  agent_catalog_run_lockfile: '$statedir/agent_catalog_run.lock',
  agent_disabled_lockfile: '$statedir/agent_disabled.lock',
  waitforlock: '0',
  maxwaitforlock: '1m',
  lastrunfile: '$publicdir/last_run_summary.yaml',
  lastrunreport: '$statedir/last_run_report.yaml',
  user: 'puppet',
  group: 'puppet',
  write_catalog_summary: 'true',
  classfile: '$statedir/classes.txt',
  resourcefile: '$statedir/resources.txt',

  server: 'puppet',
  masterport: '8140',
  serverport: '$masterport',
  server_list: '',
  use_srv_records: 'false',
  srv_domain: '',
  ca_server: '$server',
  ca_port: '$serverport',
  report_server: '$server',
  report_port: '$serverport',
  sourceaddress: '',
  ciphers: '',
  http_connect_timeout: '30',
  http_read_timeout: '10m',
  http_keepalive_timeout: '30',
  http_extra_headers: '',
  http_user_agent: '',
  http_proxy_host: 'none',
  http_proxy_port: '3128',
  http_proxy_user: 'none',
  http_proxy_password: 'none',
  no_proxy: 'localhost, 127.0.0.1',
  ssl_trust_store: '',
  certificate_revocation: 'chain',

  certname: '',
  certdir: '$ssldir/certs',
  privatekeydir: '$ssldir/private_keys',
  privatedir: '$ssldir/private',
  localcacert: '$certdir/ca.pem',
  hostcert: '$certdir/$certname.pem',
  hostprivkey: '$privatekeydir/$certname.pem',
  requestdir: '$ssldir/certificate_requests',
  hostcsr: '$requestdir/$certname.pem',
  hostcrl: '$ssldir/crl.pem',
  passfile: '$privatedir/password',
  ca_fingerprint: '',
  csr_attributes: '$confdir/csr_attributes.yaml',
  dns_alt_names: '',
  key_type: 'rsa',
  keylength: '4096',
  named_curve: 'prime256v1',
  maxwaitforcert: 'unlimited',
  ca_refresh_interval: '1d',
  crl_refresh_interval: '1d',
  hostcert_renewal_interval: '30d',

  libdir: '$vardir/lib',
  plugindest: '$libdir',
  pluginfactdest: '$vardir/facts.d',
  // Puppet's library has the default.
  preprocess_deferred: '',
  pluginsource: 'puppet:///plugins',
  pluginfactsource: 'puppet:///pluginfacts',
  pluginsignore: '.svn CVS .git .hg',
  ignore_plugin_errors: 'false',
  factpath: '$vardir/lib/facter:$vardir/facts',
  include_legacy_facts: 'false',
  resubmit_facts: 'false',

  node_name_value: '$certname',
  node_name_fact: '',
  environment: 'production',
  strict_environment_mode: 'false',
  use_last_environment: 'true',
  use_cached_catalog: 'false',
  usecacheonfailure: 'true',
  catalog_cache_terminus: 'json',

  noop: 'false',
  tags: '',
  skip_tags: '',
  ignoreschedules: 'false',
  show_diff: 'false',
  prerun_command: '',
  postrun_command: '',
  runtimeout: '1h',
  splay: 'false',
  splaylimit: '$runinterval',
  runinterval: '30m',
  summarize: 'false',
  evaltrace: 'false',
  path: 'none',
  priority: '',
  report: 'true',
  // Only a server acts on it, but it may stand in [main], or in a --set that once had to override that.
  report_include_system_store: 'false',
  exclude_unchanged_resources: 'true',
};

export type SettingName = keyof typeof DEFAULTS;

/**
 * Where another release's defaults differ. Beside Puppet 7 the agent still keeps the CA's files fresh and its reports
 * short, since neither changes a catalog.
 */
export function defaultsOfRelease(major: number): Partial<Record<SettingName, string>> {
  return major < 8 ? { include_legacy_facts: 'true' } : {};
}

/** Settings that the agent supports with one value only. */
export const FIXED: Record<string, { value: string; why: string }> = {
  catalog_terminus: { value: 'rest', why: "the catalog always comes from the server; 'agent apply' takes a file" },
  default_file_terminus: { value: 'rest', why: 'puppet: sources always come from the server' },
  facts_terminus: { value: 'facter', why: 'facts are always gathered on this host' },
};

/** Where Puppet keeps its files. Some directories matter only as `$name` in another setting. */
type Layout = Record<'confdir' | 'vardir' | 'ssldir' | 'publicdir', string> &
  Partial<Record<'codedir' | 'logdir' | 'rundir', string>>;

/** The layout of Puppet's and OpenVox's own packages if they have left a trace here, or else the distribution's. */
export function installedLayout(): Layout {
  const within = (confdir: string, vardir: string, rest?: Partial<Layout>): Layout => ({
    confdir,
    vardir,
    ssldir: '$confdir/ssl',
    publicdir: '$vardir/public',
    ...rest,
  });
  const upstream = isRoot()
    ? within('/etc/puppetlabs/puppet', '/opt/puppetlabs/puppet/cache', {
        publicdir: '/opt/puppetlabs/puppet/public',
        codedir: '/etc/puppetlabs/code',
        logdir: '/var/log/puppetlabs/puppet',
        rundir: '/var/run/puppetlabs',
      })
    : within(`${homedir()}/.puppetlabs/etc/puppet`, `${homedir()}/.puppetlabs/opt/puppet/cache`);
  if (['puppet.conf', 'ssl'].some((name) => existsSync(`${upstream.confdir}/${name}`))) return upstream;
  // The other families' packages leave the certificates where Puppet itself puts them, unless puppet.conf says otherwise.
  const { family = 'Debian' } = readDistribution();
  const isDebian = family === 'Debian';
  return isRoot()
    ? within('/etc/puppet', isDebian ? '/var/cache/puppet' : '/var/lib/puppet', {
        ssldir: isDebian || existsSync('/var/lib/puppet/ssl') ? '/var/lib/puppet/ssl' : '$confdir/ssl',
        codedir: '/etc/puppet/code',
        logdir: '/var/log/puppet',
        rundir: '/run/puppet',
      })
    : within(`${homedir()}/.puppet/etc`, `${homedir()}/.puppet/cache`);
}
