// Flags that stand for settings of puppet.conf, for a pull and for manifests alike.
import { type Command, Option } from 'commander';

/** By the name of a setting: what its flag takes, and its help. */
type SettingFlags = Record<string, string[]>;

const dashed = (name: string): string => `--${name.replaceAll('_', '-')}`;

export function withSettingFlags(command: Command, table: SettingFlags, helpPrefix = ''): Command {
  for (const [name, [value, help]] of Object.entries(table))
    command.option(`${name === 'environment' ? '-E, ' : ''}${dashed(name)} <${value}>`, helpPrefix + help);
  return command;
}

/** What `--set` and the flags of these settings give. Later pairs win. */
export function givenSettings(flags: { set?: string[] }, names: string[]): [name: string, value: string][] {
  const byAttribute: Record<string, unknown> = { ...flags };
  const assigned = (flags.set ?? []).map((each): [string, string] => {
    const at = each.indexOf('=');
    return [each.slice(0, at), each.slice(at + 1)];
  });
  const named = names.flatMap((name): [string, string][] => {
    const value = byAttribute[new Option(dashed(name)).attributeName()];
    return value === undefined ? [] : [[name, String(value)]];
  });
  return [...assigned, ...named];
}
