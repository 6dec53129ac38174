import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { expect, onTestFinished } from 'vitest';
import { splayFor } from '../../../src/cli/commands/pull.ts';
import { DEFAULTS, FIXED } from '../../../src/features/pull/settings/defaults.ts';
import { loadSettings } from '../../../src/features/pull/settings/index.ts';
import { test } from '../../support/directory.ts';
import { ROOT } from '../../support/scratch.ts';

function load(directory, lines, flags = {}) {
  writeFileSync(`${directory}/puppet.conf`, lines.join('\n'));
  return loadSettings(new Map(Object.entries({ confdir: directory, ssldir: `${directory}/ssl`, ...flags })));
}

test('the other servers follow the server, unless they are set', ({ directory }) => {
  const { servers, ca, reports } = load(directory, ['masterport = 81', 'ca_port = 82'], { server: 'one' }).network;
  expect([servers, ca, reports]).toEqual([[{ host: 'one', port: 81 }], { host: 'one', port: 82 }, undefined]);
  expect(load(directory, ['server_list = a:1, [::1]']).network.servers).toEqual([
    { host: 'a', port: 1 },
    { host: '::1', port: 8140 },
  ]);
});

test.for([
  ['[production]', /\[production\] is not one of the sections/],
  ['; noop = true', /not a setting/],
  ['noop = true # for now', /'noop' must be true or false/],
  ['vardir = $libdir', /refers to itself/],
  [
    'http_proxy_password = pa$sword',
    /^the setting 'http_proxy_password' has a \$ before a name that the agent has no value for$/,
  ],
  ['certname = ../../etc/x', /'certname' must be/],
  ['environment = a-b', /'environment' must be/],
  ['server = https://puppet', /'server' must name a host/],
  ['runtimeout = soon', /'runtimeout' must be seconds/],
  ['certificate_revocation = never', /'certificate_revocation' must be chain, leaf/],
  ['catalog_terminus = compiler', /'catalog_terminus' cannot be compiler/],
])('%s is refused, with its line', ([line, message]) => {
  const directory = mkdtempSync(`${tmpdir()}/catalog-agent-test-`);
  onTestFinished(() => rmSync(directory, { recursive: true }));
  const error = errorOf(() => load(directory, ['# first', line]));
  expect(error.message).toMatch(message);
  expect(error.details.location).toEqual({ file: `${directory}/puppet.conf`, line: 2 });
});

function errorOf(work) {
  try {
    work();
  } catch (error) {
    return error;
  }
}

test('a misspelt --set, or a --config that is not there, does not make a real run', ({ directory }) => {
  expect(() => load(directory, [], { nop: 'true' })).toThrow(/'nop' is not a setting/);
  expect(() => load(directory, [], { config: `${directory}/other.conf` })).toThrow(/does not exist/);
  expect(() => load(directory, [], { confdir: `${directory}/other` })).toThrow(/does not exist/);
});

test('the manual names every setting that is honoured or refused', () => {
  const page = readFileSync(`${ROOT}/docs/reference/commands/pull.md`, 'utf8');
  expect(Object.keys(DEFAULTS).filter((name) => !page.includes(`\`${name}\``))).toEqual([]);
  expect(Object.entries(FIXED).filter(([name, { value }]) => !page.includes(`\`${name} = ${value}\``))).toEqual([]);
});

test('splay spreads a fleet evenly over its limit', () => {
  const minutes = Array(30).fill(0);
  for (let node = 0; node < 9000; node++) minutes[Math.floor(splayFor(`web${node}.example.test`, 1800) / 60_000)]++;
  expect(minutes.filter((count) => !(count > 230 && count < 370))).toEqual([]);
});
