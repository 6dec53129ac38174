// The files that sshd would read for an account.
import { resolve } from 'node:path';
import { remembered } from '../../src/common/collections.ts';
import { tidyPath } from '../../src/common/paths.ts';
import { Missing } from '../../src/common/problem.ts';
import { hasWildcard } from '../../src/common/wildcard.ts';
import type { Account } from '../../src/host/account-files.ts';
import type { Host } from '../../src/host/host.ts';
import { querySync } from '../../src/host/query.ts';
import type { Survey } from '../../src/provider/contract.ts';
import { cannotUnderstand, parseSshdConfig, type Setting, SSH_DIRECTORY, type SshdConfig } from './sshd-config.ts';
import { type Effective, effectiveSetting } from './sshd-match.ts';

const DEFAULT_CONFIG = `${SSH_DIRECTORY}/sshd_config`;
/** Where a vendor's config lives on systems that ship /etc without one. */
const VENDOR_CONFIG = '/usr/etc/ssh/sshd_config';
export const DEFAULT_PATTERNS = ['.ssh/authorized_keys', '.ssh/authorized_keys2'];

export type Owner = Pick<Account, 'name' | 'uid' | 'home'>;

export interface KeyLocation {
  path: string;
  /** The config line that names it. */
  origin: string;
  /** Read only for connections that a Match picks out. */
  conditional: boolean;
  /** Its name is made from the account's. */
  personal: boolean;
  /** A glob(3) pattern for it, if it has wildcards. sshd expands them from 10.0 on. */
  glob?: string;
}

export function configPaths({ settings }: Survey): string[] {
  return settings['sshd-config']?.map((path) => resolve(path)) ?? [DEFAULT_CONFIG];
}

export function sshdConfigs(survey: Survey): SshdConfig[] {
  const { host, settings } = survey;
  const { files } = host;
  const source = { read: (path: string) => files.readText(path), glob: (pattern: string) => files.glob(pattern) };
  return host.cached('sshd configs', () =>
    configPaths(survey).map((path) => {
      const exists = files.entry(files.resolve(path)) !== undefined;
      if (!exists && settings['sshd-config']) throw new Missing(`the sshd config ${path} does not exist`);
      const config = parseSshdConfig(exists ? path : VENDOR_CONFIG, source);
      for (const stranger of config.strangers) refuseIfSshdDoes(stranger, host);
      return config;
    }),
  );
}

const verdicts = new Map<string, boolean>();

/** A keyword may be newer than we are, or a typo that keeps sshd from loading this config. Only sshd can say. */
function refuseIfSshdDoes({ keyword, origin }: Setting, host: Host): void {
  const refused = remembered(verdicts, keyword, () => {
    const sshd = host.which('sshd');
    if (!/^[a-z]\w*$/.test(keyword)) return true;
    return (
      sshd !== undefined &&
      querySync([sshd, '-t', '-f', '/dev/null', '-o', `${keyword}=x`]).stderr.includes('Bad configuration option')
    );
  });
  if (refused) throw cannotUnderstand(origin, `sshd has no keyword '${keyword}'`);
}

/** One answer for each config. */
export function settingFor(account: Account, keyword: string, survey: Survey): Effective[] {
  const { accounts } = survey.host;
  const groups = (): string[] =>
    accounts.identity(account).groups.flatMap((gid) => accounts.group(String(gid))?.name ?? []);
  return sshdConfigs(survey).map((config) => effectiveSetting(config, keyword, { name: account.name, groups }));
}

/** Undefined if it has a token that sshd does not know. `~` is the account's own home. */
export function expandPattern(
  pattern: string,
  { name, uid, home }: Owner,
  quote = (text: string): string => text,
): string | undefined {
  if (DEFAULT_PATTERNS.includes(pattern) && home.startsWith('/')) return tidyPath(`${quote(home)}/${pattern}`);
  const tokens = new Map([
    ['%h', home],
    ['%u', name],
    ['%U', String(uid)],
    ['%%', '%'],
  ]);
  if (pattern.match(/%.?/gs)?.some((token) => !tokens.has(token))) return undefined;
  const expanded = pattern.replace(/^~(?=\/|$)/, '%h').replace(/%./gs, (token) => quote(tokens.get(token) ?? ''));
  const path = expanded.startsWith('/') ? expanded : `${quote(home)}/${expanded}`;
  // Only the kernel can resolve `..` after a link.
  return path.includes('/../') ? path : tidyPath(path.startsWith('/') ? path : `/${path}`);
}

export function locationOf(pattern: string, owner: Owner, origin: string, conditional = false): KeyLocation {
  const path = expandPattern(pattern, owner);
  if (path === undefined) throw cannotUnderstand(origin, `'${pattern}' has a token that sshd does not know`);
  const glob = hasWildcard(pattern)
    ? expandPattern(pattern, owner, (text) => text.replace(/[*?[\\]/g, '\\$&'))
    : undefined;
  return { path, origin, conditional, personal: /^[^/]|%[huU]/.test(pattern.replaceAll('%%', '')), glob };
}

/** In a config, `~` is the home of the daemon's own user. */
function withDaemonHome(pattern: string, { accounts }: Host): string {
  return pattern.replace(
    /^~([^/]*)/,
    (found, name: string) => accounts.user(name || '0')?.home.replaceAll('%', '%%') ?? found,
  );
}

/** For each kind of connection to each sshd, its list of files. The usual ones come first. */
export function keyFileLists(account: Account, survey: Survey): KeyLocation[][] {
  const { host } = survey;
  return host.cached(`key files of ${account.name}`, () => {
    const listOf = (setting: Setting | undefined, conditional: boolean): KeyLocation[] =>
      (setting?.words ?? DEFAULT_PATTERNS)
        .filter((word) => word.toLowerCase() !== 'none')
        .map((word) =>
          locationOf(withDaemonHome(word, host), account, setting?.origin ?? "sshd's default", conditional),
        );
    const answers = settingFor(account, 'authorizedkeysfile', survey);
    return [
      ...answers.map(({ usual }) => listOf(usual, false)),
      ...answers.flatMap(({ sometimes }) => sometimes.map((each) => listOf(each, true))),
    ];
  });
}

export function sshdLocations(account: Account, survey: Survey): KeyLocation[] {
  return keyFileLists(account, survey)
    .flat()
    .filter((each, index, all) => all.findIndex(({ path }) => path === each.path) === index);
}

/** The ways in that no key file governs. */
export function otherWaysIn(account: Account, survey: Survey): { name: string; value: string; origin: string }[] {
  return ['AuthorizedKeysCommand', 'TrustedUserCAKeys'].flatMap((name) =>
    settingFor(account, name.toLowerCase(), survey)
      .flatMap(({ usual, sometimes }) => (usual ? [usual, ...sometimes] : sometimes))
      .filter(({ words }) => words[0]?.toLowerCase() !== 'none')
      .map(({ words, origin }) => ({ name, value: words.join(' '), origin })),
  );
}
