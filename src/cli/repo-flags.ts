// `--repo`, and the flags that go with it.
import { isAbsolute, normalize, resolve } from 'node:path';
import { type Command, Option } from 'commander';
import { Failure } from '../common/problem.ts';
import type { RunOptions } from '../engine/run.ts';
import { fromPuppetConf } from '../features/manifest/run.ts';
import { Repository } from '../features/repo/index.ts';
import { splitCredentials } from '../host/commands/git.ts';
import { positiveDuration, stateDirectoryFrom } from './flags.ts';
import { type ManifestFlags, manifestsFrom } from './manifest-flags.ts';
import type { RunFlags } from './run-flags.ts';

const DEFAULT_FETCH_SECONDS = 120;
const VARIABLES = { repo: 'CATALOG_REPO', ref: 'CATALOG_REF', allowedSigners: 'CATALOG_ALLOWED_SIGNERS' };
/** The flags whose relative paths start at the top of the repository. */
const IN_REPOSITORY = /^(modulepath|basemodulepath|environmentpath|hiera_?config)$/i;

export interface RepoFlags extends RunFlags, ManifestFlags {
  repo?: string;
  ref?: string;
  allowedSigners?: string;
  repoTimeout?: number;
}

export function withRepoFlags(command: Command): Command {
  const signers = 'apply only a commit with an SSH signature by one of these keys';
  return command
    .addOption(new Option('--repo <url>', "take the catalog's path from this git repository").env(VARIABLES.repo))
    .addOption(new Option('--ref <name>', "its branch, tag or commit (default: the server's HEAD)").env(VARIABLES.ref))
    .addOption(new Option('--allowed-signers <file>', signers).env(VARIABLES.allowedSigners))
    .option(
      '--repo-timeout <seconds>',
      `how long a fetch may take (default: ${DEFAULT_FETCH_SECONDS})`,
      positiveDuration,
    );
}

/** For every command, once its flags are read: nothing that the agent starts is to inherit a password. */
export function dropRepoVariables(): void {
  for (const name of Object.values(VARIABLES)) delete process.env[name];
}

function pathInRepository(file: string | undefined): string {
  const path = file && normalize(file).replace(/(?<=.)\/$/, '');
  if (path && path !== '-' && !isAbsolute(path) && !/^\.\.(\/|$)/.test(path)) return path;
  throw new Failure(`--repo needs the catalog's path within the repository${file ? `, and ${file} is not one` : ''}`, {
    hint: 'give it from the top of the repository, as in site.yaml',
  });
}

/** Undefined without `--repo`. */
export function repositoryFrom(file: string | undefined, flags: RepoFlags): Repository | undefined {
  const repo = flags.repo?.trim();
  const { ref = 'HEAD', allowedSigners, repoTimeout: timeoutSeconds = DEFAULT_FETCH_SECONDS } = flags;
  if (repo === undefined) {
    if ((flags.ref ?? allowedSigners ?? flags.repoTimeout) === undefined) return undefined;
    throw new Failure('--ref, --allowed-signers and --repo-timeout need --repo');
  }
  if (repo === '' || allowedSigners === '') throw new Failure(`${repo ? '--allowed-signers' : '--repo'} is empty`);
  if (!/^[^-+\s:*^~?[\\][^\s:*^~?[\\]*$/.test(ref)) throw new Failure(`--ref '${ref}' is no branch, tag or commit`);
  const { url: given, credentials } = splitCredentials(repo);
  // Any user can read a command line.
  if (given !== repo && process.argv.some((each) => each.includes(repo))) process.title = `agent ${process.argv[2]}`;
  if (/^https?:.*\?/is.test(given))
    throw new Failure("a repository's URL cannot have a query", { hint: 'give a token as https://USER:TOKEN@HOST/' });
  // As git tells a path from a URL, and from HOST:PATH.
  const url = /^[^/]*:/.test(given) ? given : resolve(given);
  const signersFile = allowedSigners && resolve(allowedSigners);
  const local = { path: pathInRepository(file), signersFile, stateDirectory: stateDirectoryFrom(flags) };
  return new Repository({ url, credentials, ref, timeoutSeconds, ...local });
}

/** The flags as they are meant for the checkout at `top`. What starts with a variable or a home is Puppet's to expand. */
export function flagsInCheckout<Flags extends RepoFlags>(flags: Flags, top: string): Flags {
  const anchored = (list: unknown): string =>
    String(list).replace(/[^:]+/g, (path) => (/^[$~]/.test(path) ? path : resolve(top, path)));
  const moved = Object.entries(flags)
    .filter(([name, value]) => IN_REPOSITORY.test(name) && value !== undefined)
    .map(([name, value]) => [name, Array.isArray(value) ? value.map(anchored) : anchored(value)]);
  return { ...flags, ...Object.fromEntries(moved) };
}

/** What puppet.conf makes of a run of manifests. It is asked before there is a checkout, so with no code. */
export async function configuredBeforeCheckout(
  { file }: Repository,
  options: RunOptions,
  flags: RepoFlags,
  stop: AbortSignal,
): Promise<Partial<RunOptions>> {
  if (/\.(json|ya?ml)$/i.test(file)) return {};
  const ofHost = Object.entries(flags).filter(([name]) => !IN_REPOSITORY.test(name) && name !== 'environment');
  const manifests = manifestsFrom({ file, text: '' }, Object.fromEntries(ofHost), stop);
  try {
    return manifests ? await fromPuppetConf(options, flags, manifests) : {};
  } finally {
    await manifests?.close();
  }
}
