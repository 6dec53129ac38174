// The files that sshd would read for an account.
import { type Account, hasWildcard, normalizePath, type ReadContext } from '../../../../src/sdk/index.ts';
import { cannotUnderstand, type Setting } from './config.ts';
import { choiceOf, settingFor, variantsOf, withDaemonHome } from './settings.ts';
import { isAtLeast, sshdVersion } from './version.ts';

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
  /** Whether it is written with wildcards. */
  wildcard: boolean;
  /** A glob(3) pattern for it, if it is written with wildcards or sshd finds some in it. */
  glob?: string;
  /** With `glob`: whether sshd expands it, as it does from 10.0 on. Undefined if its version is unknown. */
  expanded?: boolean;
}

/** Undefined if it has a token that sshd does not know. `~` is the account's own home. */
export function expandPattern(
  pattern: string,
  { name, uid, home }: Owner,
  quote = (text: string): string => text,
): string | undefined {
  if (DEFAULT_PATTERNS.includes(pattern) && home.startsWith('/')) return normalizePath(`${quote(home)}/${pattern}`);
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
  return path.includes('/../') ? path : normalizePath(path.startsWith('/') ? path : `/${path}`);
}

/** Whether the path is made from the account's home, name or uid. */
export function isPersonal(pattern: string): boolean {
  return /^[^/]|%[huU]/.test(pattern.replaceAll('%%', ''));
}

export function locationOf(pattern: string, owner: Owner, origin: string, conditional = false): KeyLocation {
  const path = expandPattern(pattern, owner);
  if (path === undefined) throw cannotUnderstand(origin, `'${pattern}' has a token that sshd does not know`);
  const wildcard = hasWildcard(pattern);
  const glob = wildcard ? expandPattern(pattern, owner, (text) => text.replace(/[*?[\\]/g, '\\$&')) : undefined;
  return { path, origin, conditional, personal: isPersonal(pattern), wildcard, glob };
}

/** The files that one AuthorizedKeysFile line names; with no line, sshd's defaults. */
export function locationsIn(
  setting: Setting | undefined,
  owner: Owner,
  conditional: boolean,
  context: ReadContext,
): KeyLocation[] {
  return (setting?.words ?? DEFAULT_PATTERNS)
    .filter((word) => word.toLowerCase() !== 'none')
    .map((word) => {
      const pattern = withDaemonHome(word, context.host, (home) => home.replaceAll('%', '%%'));
      const location = locationOf(pattern, owner, setting?.origin ?? "sshd's default", conditional);
      if (!/[*?[\\]/.test(location.path)) return location;
      // sshd expands wildcards after tokens, so those in a home or a name count too.
      const expanded = isAtLeast(sshdVersion(context), 10, 0);
      return { ...location, glob: expanded ? location.path : location.glob, expanded };
    });
}

/** For each kind of connection to each sshd, its list of files. The usual ones come first. */
export function keyFileLists(account: Account, context: ReadContext): KeyLocation[][] {
  const { host } = context;
  return host.cached(`key files of ${account.name}`, () => {
    const listOf = (setting: Setting | undefined, conditional: boolean): KeyLocation[] =>
      locationsIn(setting, account, conditional, context);
    const answers = settingFor(account, 'AuthorizedKeysFile', context);
    return [
      ...answers.map(({ usual }) => listOf(usual, false)),
      ...answers.flatMap(({ sometimes }) => sometimes.map((each) => listOf(each, true))),
    ];
  });
}

export function sshdLocations(account: Account, context: ReadContext): KeyLocation[] {
  return keyFileLists(account, context)
    .flat()
    .filter((each, index, all) => all.findIndex(({ path }) => path === each.path) === index);
}

/** The ways in that no key file governs. */
export function otherWaysIn(account: Account, context: ReadContext): { name: string; value: string; origin: string }[] {
  return (['AuthorizedKeysCommand', 'TrustedUserCAKeys'] as const).flatMap((name) =>
    variantsOf(account, name, context).flatMap((setting) =>
      setting && choiceOf(setting) !== 'none' ? { name, value: setting.words.join(' '), origin: setting.origin } : [],
    ),
  );
}
