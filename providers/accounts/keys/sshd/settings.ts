// The configs of this host's sshd, and what they say for an account.

import type { Account, Files, Host, Identity, ReadContext } from '../../../../src/sdk/index.ts';
import { type ConfigSource, cannotUnderstand, parseSshdConfig, type Setting, type SshdConfig } from './config.ts';
import { daemonsOf } from './daemons.ts';
import type { Keyword } from './keywords.ts';
import { type Effective, effectiveSetting, type Matcher, matcherFor } from './match.ts';
import { sshdVersion } from './version.ts';

/** To sshd a directory reads as an empty file, and so does a file that is masked by a link to /dev/null. */
function readConfigFile(path: string, files: Files): string | undefined {
  const real = files.resolve(path);
  return real === '/dev/null' || files.entry(real)?.kind === 'directory' ? '' : files.readText(path);
}

export function configSource(context: ReadContext): ConfigSource {
  const { files } = context.host;
  return {
    read: (file) => readConfigFile(file, files),
    glob: (pattern) => files.glob(pattern),
    version: () => sshdVersion(context),
  };
}

/** One for each daemon. */
export function sshdConfigs(context: ReadContext): SshdConfig[] {
  return context.host.cached('sshd configs', () =>
    daemonsOf(context).map((daemon) => {
      const config = parseSshdConfig(daemon, configSource(context));
      const typo = config.unknown.find(({ keyword }) => isRefusedKeyword(keyword, context));
      if (typo) throw cannotUnderstand(typo.origin, `sshd has no keyword '${typo.keyword}'`);
      return config;
    }),
  );
}

/** With no config there is no daemon yet, and its package will bring settings other than sshd's defaults. */
export function hasSshdConfig(context: ReadContext): boolean {
  return sshdConfigs(context).some(({ files }) => files.length > 0);
}

/** A keyword may be newer than we are, or a typo that keeps sshd from loading this config. Only sshd can say. */
function isRefusedKeyword(keyword: string, { host, catalog }: ReadContext): boolean {
  if (!/^[a-z]\w*$/.test(keyword)) return true;
  const sshd = host.which('sshd');
  return (
    sshd !== undefined &&
    catalog.once(`sshd keyword ${keyword}`, () =>
      host.querySync([sshd, '-t', '-f', '/dev/null', '-o', `${keyword}=x`]).stderr.includes('Bad configuration option'),
    )
  );
}

/**
 * Throws if sshd itself refuses a config. A daemon that is running then still goes by an older one, which
 * nobody can read. What `sshd -t` says of host keys and the like is not about the config, and does not count.
 */
export function requireLoadableConfigs(context: ReadContext): void {
  const { host, catalog } = context;
  const sshd = host.which('sshd');
  for (const { files } of sshdConfigs(context)) {
    const [main] = files;
    const reals = files.map((file) => host.files.resolve(file));
    if (sshd === undefined || main === undefined || !reals.every((real) => host.isOnDisk(real))) continue;
    const state = reals.map((real) => `${real} ${host.files.entry(real)?.changedAt}`).join();
    const { status, stderr } = catalog.once(`sshd -t ${state}`, () => host.querySync([sshd, '-t', '-f', main]));
    const complaints = stderr.matchAll(/^(.+?):? line (\d+): (?!Deprecated|Unsupported option|ignoring)(.+?)\.?\r?$/gm);
    const [, file, line, cause = ''] = [...complaints].find(([, named = '']) => files.includes(named)) ?? [];
    if (status !== 0 && file) throw cannotUnderstand(`${file}:${line}`, `sshd refuses the config: ${cause}`);
  }
}

export function accountIdentity(account: Account, host: Host): Identity {
  return host.cached(`identity of ${account.name}`, () => host.accounts.identity(account));
}

export function groupNamesOf(account: Account, host: Host): string[] {
  return host.cached(`groups of ${account.name}`, () => host.accounts.groupNames(accountIdentity(account, host)));
}

export function accountMatcher(account: Account, context: ReadContext): Matcher {
  return matcherFor({
    name: account.name,
    groups: () => groupNamesOf(account, context.host),
    release: () => sshdVersion(context)?.release,
  });
}

/** One answer for each config. */
export function settingFor(account: Account, keyword: Keyword, context: ReadContext): Effective[] {
  const holds = accountMatcher(account, context);
  return sshdConfigs(context).map((config) => effectiveSetting(config, keyword, holds));
}

const ONLY_THE_DEFAULT = [undefined];

/** Each value that a keyword has for some connection to some daemon. Undefined stands for sshd's default. */
export function variantsOf(account: Account, keyword: Keyword, context: ReadContext): readonly (Setting | undefined)[] {
  if (!sshdConfigs(context).some(({ settings }) => settings.has(keyword))) return ONLY_THE_DEFAULT;
  return settingFor(account, keyword, context).flatMap(({ usual, sometimes }) => [usual, ...sometimes]);
}

/** A setting's one word, lower-cased. */
export function choiceOf(setting: Setting | undefined): string | undefined {
  return setting?.words[0]?.toLowerCase();
}

/** In a config, `~` is the home of the daemon's own user. */
export function withDaemonHome(path: string, { accounts }: Host, quote = (home: string): string => home): string {
  return path.replace(/^~([^/]*)/, (found, name: string) => {
    const home = accounts.user(name || '0')?.home;
    return home === undefined ? found : quote(home);
  });
}
