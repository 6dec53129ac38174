// The flags that stand for settings of puppet.conf.
import { type Command, Option } from 'commander';
import type { FactOptions } from '../features/pull/facts/index.ts';
import { loadSettings, type Settings } from '../features/pull/settings/index.ts';
import { assignment } from './flags.ts';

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

const dashed = (name: string): string => `--${name.replaceAll('_', '-')}`;

export function withServerFlags(command: Command): Command {
  for (const [name, [value, help]] of Object.entries(SETTING_FLAGS))
    command.option(`${name === 'environment' ? '-E, ' : ''}${dashed(name)} <${value}>`, help);
  return command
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
  const byAttribute: Record<string, unknown> = { ...flags };
  const given = [
    ...(flags.set ?? []).map((each) => [each.slice(0, each.indexOf('=')), each.slice(each.indexOf('=') + 1)] as const),
    ...Object.keys(SETTING_FLAGS).map((name) => [name, byAttribute[new Option(dashed(name)).attributeName()]] as const),
    ...Object.entries(switches),
  ];
  return new Map(given.flatMap(([name, value]) => (value === undefined ? [] : [[name, String(value)]])));
}
