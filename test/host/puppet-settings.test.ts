// puppet.conf, against the Puppet that is installed.
import { expect, test } from 'vitest';
import { DEFAULTS, defaultsOfRelease, FIXED } from '../../src/features/pull/settings/defaults.ts';
import { hasNoBearing } from '../../src/features/pull/settings/no-bearing.ts';
import { SettingValues } from '../../src/features/pull/settings/values.ts';
import { onScratchHost, withFiles } from '../support/scratch.ts';

/** They do nothing in puppet.conf. As flags, they are refused or stand for one of the agent's own. */
const NO_EFFECT = `clientbucketdir color configprint daemonize default_schedules diff diff_args digest_algorithm genconfig
  genmanifest graph http_debug log_level logdest manage_internal_file_permissions maximum_uid modulepath onetime profile
  puppet_trace rich_data statefile supported_checksum_types syslogfacility trace transactionstorefile waitforcert`;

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

  const isHarmless = (name) => hasNoBearing(name) || NO_EFFECT.split(/\s+/).includes(name);
  const judged = Object.keys(puppet).filter((name) => name in DEFAULTS || name in FIXED || isHarmless(name));
  expect(judged).toEqual(Object.keys(puppet));
  expect(judged.length).toBeGreaterThan(200);
});

/** The defaults that the manual says are the agent's own, and those that the host or `puppet agent` itself supplies. */
const OWN_DEFAULTS = `http_connect_timeout http_keepalive_timeout crl_refresh_interval exclude_unchanged_resources
  catalog_cache_terminus preprocess_deferred ciphers http_user_agent certname srv_domain confdir vardir ssldir publicdir`.split(
  /\s+/,
);
const SECONDS = { s: 1, m: 60, h: 3600, d: 86_400 };

test("the defaults are those of the host's release", async () => {
  const puppet = await printedByPuppet('');
  const major = Number.parseInt(await onScratchHost('puppet --version'), 10);
  const asPrinted = (value) => value.replace(/^(\d+)([smhd])$/, (_, count, unit) => String(count * SECONDS[unit]));
  const differing = Object.entries({ ...DEFAULTS, ...defaultsOfRelease(major) })
    .filter(([name, value]) => name in puppet && !value.includes('$') && !OWN_DEFAULTS.includes(name))
    .filter(([name, value]) => asPrinted(value) !== puppet[name].replace(/^\[\]$/, ''))
    .map(([name, value]) => `${name}: ${value}, and not ${puppet[name]}`);
  expect(differing).toEqual([]);
});
