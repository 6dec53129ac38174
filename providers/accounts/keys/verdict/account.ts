// What keeps every key out of an account.
import { type Account, type ReadContext, unlessFailing } from '../../../../src/sdk/index.ts';
import { declaredAccount } from '../../../shared/accounts/relations.ts';
import type { Setting } from '../sshd/config.ts';
import type { Keyword } from '../sshd/keywords.ts';
import { matchesPattern } from '../sshd/match.ts';
import { choiceOf, groupNamesOf, hasSshdConfig, variantsOf } from '../sshd/settings.ts';
import { ageingObstacles } from './ageing.ts';
import { type Obstacle, originOf } from './obstacle.ts';

const DAY_MS = 86_400_000;

/** Whether one value of a setting closes the account to keys. */
type Rule = (setting: Setting, account: Account, context: ReadContext) => boolean;

const isInGroups: Rule = ({ words }, account, { host }) =>
  groupNamesOf(account, host).some((group) => words.some((pattern) => matchesPattern(group, pattern)));

/** These hold however one logs in. A user's pattern may end in `@` and the hosts that it is limited to. */
const ADMISSION: [Keyword, Rule][] = [
  ['RefuseConnection', (setting) => choiceOf(setting) === 'yes'],
  ['PermitRootLogin', (setting, { uid }) => uid === 0 && choiceOf(setting) === 'no'],
  [
    'DenyUsers',
    ({ words }, { name }) => words.some((word) => !/@(?!\*$)/.test(word) && matchesPattern(name, userIn(word))),
  ],
  ['AllowUsers', ({ words }, { name }) => !words.some((word) => matchesPattern(name, userIn(word)))],
  ['DenyGroups', isInGroups],
  ['AllowGroups', (setting, account, context) => !isInGroups(setting, account, context)],
];

const KEY_RULES: [Keyword, Rule][] = [
  ['PubkeyAuthentication', (setting) => choiceOf(setting) === 'no'],
  ['AuthenticationMethods', ({ words }) => !words.some((list) => /^any$|(^|,)publickey\b/.test(list))],
  ...ADMISSION,
];

const PASSWORD_RULES: [Keyword, Rule][] = [
  ['AuthenticationMethods', ({ words }) => !words.some((list) => list === 'any' || list === 'password')],
  ...ADMISSION,
];

function alwaysCloses([keyword, closes]: [Keyword, Rule], account: Account, context: ReadContext): boolean {
  return variantsOf(account, keyword, context).every((setting) => setting && closes(setting, account, context));
}

/** Whether a password alone is certain not to get in, whatever PasswordAuthentication says. */
export function isClosedToPasswords(account: Account, context: ReadContext): boolean {
  const { expires = 0 } = context.host.accounts.shadow(account) ?? {};
  const allowsRoot = variantsOf(account, 'PermitRootLogin', context).some((setting) => choiceOf(setting) === 'yes');
  return (
    (account.uid === 0 && !allowsRoot) ||
    (expires > 0 && expires * DAY_MS <= Date.now()) ||
    PASSWORD_RULES.some((rule) => alwaysCloses(rule, account, context)) ||
    faultInShell(account, context) !== undefined
  );
}

function userIn(pattern: string): string {
  return pattern.replace(/@[^@]*$/, '');
}

export function accountObstacles(account: Account, context: ReadContext): Obstacle[] {
  return context.host.cached(`obstacles of ${account.name}`, () => judgeAccount(account, context));
}

/**
 * Not cached, so the account may be one that a plan has in mind.
 * To admit an account on some connections only is a choice, not an obstacle, so only certain settings are given.
 */
export function judgeAccount(account: Account, context: ReadContext): Obstacle[] {
  const { host, catalog } = context;
  if (!hasSshdConfig(context)) return [];
  const obstacles: Obstacle[] = [];
  const add = (effect: Obstacle['effect'], why: string | undefined): void => {
    if (why) obstacles.push({ reason: `sshd lets no key into ${account.name}: ${why}`, about: 'account', effect });
  };
  for (const [keyword] of KEY_RULES.filter((rule) => alwaysCloses(rule, account, context)))
    add('barred', `${keyword} keeps it out (${originOf(variantsOf(account, keyword, context)[0])})`);
  add('refused', faultInShell(account, context));

  const pam = variantsOf(account, 'UsePAM', context);
  const withoutPam = pam.every((setting) => choiceOf(setting) !== 'yes');
  const shadow = host.agent.isRoot() && (account.local || withoutPam) ? host.accounts.shadow(account) : undefined;
  const { hash = '', expires = Infinity } = shadow ?? {};
  const today = Math.floor(Date.now() / DAY_MS);
  if (withoutPam && hash.startsWith('!')) {
    // useradd gives every new account a bare `!`.
    const declared = declaredAccount<{ password?: string }>('User', account.name, catalog)?.params.password;
    add(
      declared === hash || /^!+[^!*]/.test(hash) ? 'barred' : 'refused',
      `its password is locked, and UsePAM is off (${originOf(pam[0])}); the password '*' is not a lock`,
    );
  }
  // sshd's own check allows the day of expiry, and PAM's does not.
  if (withoutPam ? expires < today : expires > 0 && expires <= today) add('barred', 'the account has expired');
  if (shadow && !withoutPam) obstacles.push(...ageingObstacles(account, shadow, today, host));
  return obstacles.length > 0 && hasClosingShell(account, context)
    ? obstacles.map((each) => (each.effect === 'refused' ? { ...each, effect: 'barred' } : each))
    : obstacles;
}

export const CLOSING_SHELL = /\/(nologin|false|nonexistent|null)$/;

/** Whether its shell is one that is given so that nobody logs in, and the config has no command to run instead. */
export function hasClosingShell(account: Account, context: ReadContext): boolean {
  return (
    CLOSING_SHELL.test(account.shell) &&
    variantsOf(account, 'ForceCommand', context).every((setting) => (choiceOf(setting) ?? 'none') === 'none')
  );
}

function faultInShell(account: Account, context: ReadContext): string | undefined {
  const { host } = context;
  const shell = account.shell || '/bin/sh';
  const runs = host.cached(`runs ${shell}`, () => unlessFailing(() => host.which(shell, ['/']) !== undefined) ?? true);
  if (
    runs ||
    variantsOf(account, 'ChrootDirectory', context).some((setting) => (choiceOf(setting) ?? 'none') !== 'none')
  )
    return undefined;
  return `its shell ${shell} does not exist or is not executable`;
}
