import { resolve } from 'node:path';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { declaredBy } from '../catalog/additions.ts';
import { DEFAULT_IDENTITY } from '../catalog/encrypted/identities.ts';
import { isEncrypted } from '../catalog/encrypted/keyring.ts';
import { unique } from '../common/collections.ts';
import { DEFAULT_PROBE_SECONDS, type EnvironmentOptions } from '../engine/environment.ts';
import type { CatalogOptions } from '../engine/prepare.ts';
import { factsFromFile } from '../facts/written.ts';
import { RubyDelegate } from '../features/ruby/delegate.ts';
import { DEFAULT_RUBY_SECONDS } from '../features/ruby/options.ts';
import { defaultStateDirectory } from '../host/files/own-files.ts';
import type { ReadContext } from '../sdk/contract.ts';
import { assembleProviders, checkFor, PROVIDER_FLAGS } from './providers.ts';

export const NOT_ROOT = "this is your own state directory; the system's needs root";

export interface CatalogFlags {
  var?: string[];
  vars?: string[];
  identity?: string[];
  facts?: string;
  skipUnsupported?: boolean;
  plugin?: string[];
  ruby?: boolean;
  rubyTimeout?: number;
  modulepath?: string[];
  check?: string[];
}

export interface HostFlags {
  stateDir?: string;
  probeTimeout?: number;
}

export function repeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

export function assignment(value: string, earlier?: string[]): string[] {
  if (!/^\w+=/.test(value)) throw new InvalidArgumentError('Give NAME=VALUE.');
  return repeated(value, earlier);
}

export function commaList(value: string, earlier: string[] = []): string[] {
  const items = value
    .split(',')
    .map((item) => item.trim())
    .filter(Boolean);
  // An unset shell variable in `--tags "$X"` must not mean "everything".
  if (items.length === 0) throw new InvalidArgumentError('Give at least one tag.');
  if (items.some((item) => /\s/.test(item))) throw new InvalidArgumentError('Separate tags with commas.');
  return [...earlier, ...items];
}

/** Parses a duration into seconds. */
export function duration(value: string): number {
  const [, amount, unit = 's'] = /^(\d+(?:\.\d+)?)([smhd])?$/.exec(value) ?? [];
  if (amount === undefined) throw new InvalidArgumentError('Give seconds, or a number with s, m, h or d.');
  return Number(amount) * ({ s: 1, m: 60, h: 3600, d: 86_400 }[unit] ?? 1);
}

export function positiveDuration(value: string): number {
  if (duration(value) === 0) throw new InvalidArgumentError('Give more than 0.');
  return duration(value);
}

export function positiveInteger(value: string): number {
  if (!/^[1-9]\d*$/.test(value)) throw new InvalidArgumentError('Give a whole number from 1 up.');
  return Number(value);
}

/** Refuses an empty name, which would mean the current directory. */
function directoryName(value: string): string {
  if (value === '') throw new InvalidArgumentError('Give a directory.');
  return value;
}

export function withPluginFlag(command: Command): Command {
  return command.option('--plugin <file>', 'add the types that this module defines; repeatable', repeated);
}

export function withRubyTimeoutFlag(command: Command): Command {
  const help = `how long Ruby may take over one resource, or to compile (default: ${DEFAULT_RUBY_SECONDS})`;
  return command.option('--ruby-timeout <seconds>', help, positiveDuration);
}

export function withSkipFlag(command: Command): Command {
  return command.option('--skip-unsupported', 'skip resources that are not supported, and what depends on them');
}

export function withCatalogFlags(command: Command): Command {
  withPluginFlag(command)
    .option('--var <name=value>', 'set a variable of a written catalog; repeatable', repeated)
    .option('--vars <file>', "set variables from a YAML or JSON file or pipe; '-' reads stdin; repeatable", repeated)
    .option(
      '--identity <file>',
      `decrypt .age files with these keys; repeatable (default: ${DEFAULT_IDENTITY})`,
      repeated,
    )
    .option('--modulepath <dirs>', "where modules' files and Ruby code are, separated by colons", repeated)
    .option('--ruby', "use this host's Puppet library for the types, providers and functions that the agent lacks");
  return withSkipFlag(withRubyTimeoutFlag(command));
}

export function withFactsFlag(command: Command): Command {
  return command.option('--facts <file>', 'take the facts from this YAML or JSON file, and none from this host');
}

export function withStateFlag(command: Command): Command {
  return command.option(
    '--state-dir <dir>',
    'where state, reports and backups are kept (default for root: /var/lib/catalog-agent)',
    directoryName,
  );
}

export function withHostFlags(command: Command): Command {
  for (const [name, { value, help }] of Object.entries(PROVIDER_FLAGS))
    command.option(`--${name} <${value}>`, help, repeated);
  return withProbeFlag(command);
}

export function withProbeFlag(command: Command): Command {
  return command.option(
    '--probe-timeout <seconds>',
    'how long a network filesystem may take to answer',
    duration,
    DEFAULT_PROBE_SECONDS,
  );
}

function providerSettingsFrom(flags: object): ReadContext['settings'] {
  const values = flags as Record<string, string[] | undefined>;
  return Object.fromEntries(
    Object.keys(PROVIDER_FLAGS).map((name) => [name, values[new Option(`--${name}`).attributeName()]]),
  );
}

export async function catalogOptionsFrom(flags: CatalogFlags): Promise<CatalogOptions> {
  return {
    providers: await assembleProviders(flags.plugin ?? []),
    settings: { ...providerSettingsFrom(flags), modulepath: flags.modulepath },
    ruby: RubyDelegate.from(flags),
    variableFiles: flags.vars,
    identities: flags.identity,
    assignments: flags.var,
    facts: flags.facts === undefined ? undefined : factsFromFile(flags.facts),
    skipUnsupported: flags.skipUnsupported,
    additions: unique(flags.check ?? []).map((command) => declaredBy('--check', checkFor(command))),
  };
}

/** For `validate` and `diff`, which also run where there is no identity. */
export function hasStandIns({ vars = [] }: CatalogFlags): boolean {
  return !vars.every(isEncrypted);
}

export function environmentFrom(flags: HostFlags): EnvironmentOptions {
  return { stateDirectory: stateDirectoryFrom(flags), probeSeconds: flags.probeTimeout };
}

export function stateDirectoryFrom({ stateDir }: HostFlags): string {
  return resolve(stateDir ?? defaultStateDirectory());
}
