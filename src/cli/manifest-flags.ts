// The flags that `puppet apply` has for compiling.
import type { Command } from 'commander';
import type { Source } from '../catalog/source.ts';
import { Failure } from '../common/problem.ts';
import { type CatalogOptions, inspect, type Prepared } from '../engine/prepare.ts';
import { isManifest, Manifests } from '../features/manifest/index.ts';
import type { Host } from '../host/host.ts';
import type { Reporter } from '../report/reporter.ts';
import { assignment, type CatalogFlags } from './flags.ts';
import { givenSettings, withSettingFlags } from './setting-flags.ts';

/** The flags, by the name of their setting. */
const SETTING_FLAGS = {
  hiera_config: ['file', 'the global hiera.yaml'],
  environment: ['name', 'the environment (default: production)'],
  environmentpath: ['dirs', 'where the environments are'],
  basemodulepath: ['dirs', 'the modules that all environments share'],
  certname: ['name', "this node's name (default: its full host name)"],
  confdir: ['dir', 'where puppet.conf is'],
  config: ['file', 'another puppet.conf'],
  codedir: ['dir', "where Puppet's code is"],
  vardir: ['dir', "where Puppet's cache is"],
  node_terminus: ['name', "'exec' asks a classifier"],
  external_nodes: ['command', 'that classifier'],
  factpath: ['dirs', 'where more custom facts are'],
  log_level: ['level', "the least level of the compiler's messages to show"],
  disable_warnings: ['kinds', "such as 'deprecations'"],
  strict: ['level', 'off, warning or error'],
};

export interface ManifestFlags extends CatalogFlags {
  set?: string[];
}

export function withManifestFlags(command: Command): Command {
  return withSettingFlags(command, SETTING_FLAGS, 'for manifests: ')
    .option('--strict-variables', 'for manifests: an unknown variable is an error')
    .option('--set <name=value>', 'for manifests: override any other setting of puppet.conf; repeatable', assignment);
}

function settingsIn(flags: ManifestFlags): Record<string, string> {
  const names = [...Object.keys(SETTING_FLAGS), 'strict_variables', 'summarize', 'evaltrace'];
  return Object.fromEntries(givenSettings(flags, names));
}

/** Undefined if `input` is the path of a catalog. Text is always a manifest's. */
export function manifestsFrom(input: string | Source, flags: ManifestFlags, stop?: AbortSignal): Manifests | undefined {
  const settings = settingsIn(flags);
  const { modulepath, rubyTimeout } = flags;
  if (typeof input !== 'string' || isManifest(input))
    return new Manifests(input, { settings, modulepath, rubyTimeout, stop });
  const [name] = Object.keys(settings);
  if (name === undefined) return undefined;
  throw new Failure(`the setting '${name}' is for manifests, and this is neither a .pp file nor a directory`, {
    location: { file: input },
  });
}

/** The engine's `inspect`, for manifests too. */
export async function inspectFile(
  file: string,
  flags: ManifestFlags,
  options: CatalogOptions,
  reporter: Reporter,
  host?: Host,
): Promise<Prepared | undefined> {
  const manifests = manifestsFrom(file, flags);
  if (!manifests) return inspect(file, options, reporter, host);
  const prepared = await manifests.prepare(options, reporter, { host, appliesNothing: true });
  await prepared?.close?.();
  return prepared;
}
