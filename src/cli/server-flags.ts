// The flags for the settings that a pull reads.
import type { Command } from 'commander';
import type { FactOptions } from '../features/pull/facts/index.ts';
import { loadSettings, type Settings } from '../features/pull/settings/index.ts';
import { assignment } from './flags.ts';
import { givenSettings, withSettingFlags } from './setting-flags.ts';

/** The flags, by the name of their setting. */
const SETTING_FLAGS = {
  server: ['host', 'the Puppet server, with or without a port (default: puppet)'],
  serverport: ['port', "the server's port (default: 8140)"],
  server_list: ['hosts', 'servers to try in turn, separated by commas'],
  ca_server: ['host', 'the CA, if it is not the server'],
  certname: ['name', "this node's name (default: its full host name)"],
  environment: ['name', 'the environment to ask for (default: production)'],
  ssldir: ['dir', "where the node's key and certificates are"],
  confdir: ['dir', 'where puppet.conf is'],
  config: ['file', 'another puppet.conf'],
  vardir: ['dir', "where Puppet's plug-ins and locks are"],
  ca_fingerprint: ['sha256', 'trust only the CA whose file has this checksum'],
  maxwaitforcert: ['duration', 'stop waiting for a certificate after this long'],
};

export interface ServerFlags extends FactOptions {
  set?: string[];
}

export function withServerFlags(command: Command): Command {
  return withSettingFlags(command, SETTING_FLAGS)
    .option('--set <name=value>', 'override any other setting of puppet.conf; repeatable', assignment)
    .option('--no-facter', "use the agent's own facts, even if Facter is installed")
    .option('--allow-missing-facts', 'go on even if this host cannot run some facts');
}

/** Settings that the command's other flags decide. */
type Switches = Record<string, boolean | string | undefined>;

export function settingsFrom(flags: ServerFlags, switches: Switches = {}): Settings {
  return loadSettings(settingFlags(flags, switches));
}

export function settingFlags(flags: ServerFlags, switches: Switches = {}): Map<string, string> {
  const given = [...givenSettings(flags, Object.keys(SETTING_FLAGS)), ...Object.entries(switches)];
  return new Map(given.flatMap(([name, value]) => (value === undefined ? [] : [[name, String(value)]])));
}
