// puppet.conf, against the Puppet that is installed.
import { expect, test } from 'vitest';
import { DEFAULTS, defaultsOfRelease, FIXED } from '../../src/features/pull/settings/defaults.ts';
import { SettingValues } from '../../src/features/pull/settings/values.ts';
import { onScratchHost, withFiles } from '../support/scratch.ts';

/** By whom they are for. None changes where a node goes or what it does. */
const NO_EFFECT = {
  'the CA':
    'allow_duplicate_certs autosign ca_name ca_ttl cacert cacrl cadir cakey capub cert_inventory csrdir serial signeddir',
  'the server or the compiler': `allow_pson_serialization report_configured_environmentpath
    basemodulepath binder_config bucketdir code codedir config_version data_binding_terminus
    default_manifest disable_per_environment_manifest environment_data_provider environment_timeout environmentpath
    external_nodes fileserverconfig filetimeout freeze_main group hiera_config ignoremissingtypes ldap.* location_trusted
    manifest max_deprecations max_errors max_warnings mkusers modulepath node_cache_terminus node_terminus preview_outputdir
    reportdir reports reporturl server_datadir ssl_client_header ssl_client_verify_header static_catalogs storeconfigs
    storeconfigs_backend strict strict_variables tasks trusted_external_command trusted_oid_mapping_file user
    vendormoduledir versioned_environment_dirs yamldir`,
  'other commands': `configprint deviceconfdir deviceconfig devicedir document_all forge_authorization genconfig genmanifest
    module_groups module_repository module_working_dir name`,
  'the daemon': 'daemonize onetime pidfile rundir runinterval splaylimit waitforcert',
  'the log': `autoflush color diff diff_args disable_i18n disable_warnings evaltrace .*_soft_limit graph graphdir http_debug
    localedest localesource log_level logdest logdir merge_dependency_warnings profile puppet_trace puppetdlog summarize
    skip_logging_catalog_request_destination syslogfacility trace`,
  "Puppet's own workings and records": `always_retry_plugins clientbucketdir clientyamldir default_schedules digest_algorithm
    hostcsr hostpubkey lastrunreport manage_internal_file_permissions maximum_uid pluginsync preferred_serialization_format
    publickeydir requestdir rich_data settings_catalog ssl_lockfile statefile statettl supported_checksum_types
    transactionstorefile`,
};

const CONF = `vardir = /first
[agent]
  environment="staging"
server = one
server = two
ssldir = $vardir/$certname/ssl { mode = 0771 }
[main]
vardir = /var/other
environment = ignored
masterport=8141
certname = 'web01.example.test'
prerun_command = /bin/echo a=b # c
[server]
ca_server = ignored
`;
const NAMES = [
  'environment',
  'ca_server',
  'report_port',
  'hostprivkey',
  'pluginfactdest',
  'prerun_command',
  'node_name_value',
];

async function printedByPuppet(conf) {
  const printed = await onScratchHost('become_node; cp puppet.conf /etc/puppet; puppet config print --section agent', {
    'puppet.conf': conf,
  });
  return Object.fromEntries([...printed.matchAll(/^(\w+) = (.*)$/gm)].map(([, name, value]) => [name, value]));
}

test('each setting is read as Puppet reads it, refused, or known to have no effect', async () => {
  const puppet = await printedByPuppet(CONF);
  const own = await withFiles({ 'puppet.conf': CONF }, (confdir) => new SettingValues(new Map([['confdir', confdir]])));
  expect(NAMES.map((name) => own.text(name))).toEqual(NAMES.map((name) => puppet[name]));

  const harmless = new RegExp(`^(${Object.values(NO_EFFECT).join(' ').split(/\s+/).join('|')})$`);
  const judged = Object.keys(puppet).filter((name) => name in DEFAULTS || name in FIXED || harmless.test(name));
  expect(judged).toEqual(Object.keys(puppet));
  expect(judged.length).toBeGreaterThan(200);
});

/** The defaults that the manual says are the agent's own, and those that are worked out on the host. */
const OWN_DEFAULTS = `http_connect_timeout http_keepalive_timeout crl_refresh_interval exclude_unchanged_resources
  ciphers http_user_agent certname srv_domain confdir vardir ssldir publicdir`.split(/\s+/);
const SECONDS = { s: 1, m: 60, h: 3600, d: 86_400 };

test("the defaults are those of the host's release", async () => {
  const puppet = await printedByPuppet('');
  const major = Number.parseInt(await onScratchHost('puppet --version'), 10);
  const asPrinted = (value) =>
    value
      .replace(/^(\d+)([smhd])$/, (_, count, unit) => String(count * SECONDS[unit]))
      .replace('unlimited', 'Infinity');
  const differing = Object.entries({ ...DEFAULTS, ...defaultsOfRelease(major) })
    .filter(([name, value]) => name in puppet && !value.includes('$') && !OWN_DEFAULTS.includes(name))
    .filter(([name, value]) => asPrinted(value) !== puppet[name].replace(/^\[\]$/, ''))
    .map(([name, value]) => `${name}: ${value}, and not ${puppet[name]}`);
  expect(differing).toEqual([]);
});
