import { resolve } from 'node:path';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { providers } from '../../providers/index.ts';
import { defaultStateDirectory } from '../host/own-files.ts';
import type { Survey } from '../provider/contract.ts';

export interface CatalogFlags {
  var?: string[];
  vars?: string[];
  skipUnsupported?: boolean;
}

export interface HostFlags {
  stateDir?: string;
  probeTimeout?: number;
}

export const DEFAULT_PROBE_SECONDS = 10;
const PROVIDER_FLAGS = providers.flatMap((provider) => Object.entries(provider.flags ?? {}));

export function repeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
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

/** In seconds. */
export function duration(value: string): number {
  const [, amount, unit = 's'] = /^(\d+(?:\.\d+)?)([smhd])?$/.exec(value) ?? [];
  if (amount === undefined) throw new InvalidArgumentError('Give seconds, or a number with s, m, h or d.');
  return Number(amount) * ({ s: 1, m: 60, h: 3600, d: 86_400 }[unit] ?? 1);
}

export function positiveInteger(value: string): number {
  if (!/^[1-9]\d*$/.test(value)) throw new InvalidArgumentError('Give a whole number from 1 up.');
  return Number(value);
}

/** An empty name would mean the current directory. */
function directoryName(value: string): string {
  if (value === '') throw new InvalidArgumentError('Give a directory.');
  return value;
}

export function withCatalogFlags(command: Command): Command {
  return command
    .option('--var <name=value>', 'set a variable of a written catalog; repeatable', repeated)
    .option('--vars <file>', 'set variables from a YAML or JSON file; repeatable', repeated)
    .option('--skip-unsupported', 'skip resources that are not supported, and what depends on them');
}

export function withStateFlag(command: Command): Command {
  return command.option(
    '--state-dir <dir>',
    'where state, reports and backups are kept (default for root: /var/lib/catalog-agent)',
    directoryName,
  );
}

export function withHostFlags(command: Command): Command {
  for (const [name, { value, help }] of PROVIDER_FLAGS) command.option(`--${name} <${value}>`, help, repeated);
  return command.option(
    '--probe-timeout <seconds>',
    'how long a network filesystem may take to answer',
    duration,
    DEFAULT_PROBE_SECONDS,
  );
}

export function settingsFrom(flags: object): Survey['settings'] {
  const values = flags as Record<string, string[] | undefined>;
  return Object.fromEntries(PROVIDER_FLAGS.map(([name]) => [name, values[new Option(`--${name}`).attributeName()]]));
}

export function stateDirectoryFrom({ stateDir }: HostFlags): string {
  return resolve(stateDir ?? defaultStateDirectory());
}
