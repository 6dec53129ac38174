// What keeps every key out of an account.
import { type Account, type ReadContext, unlessFailing } from '../../../../src/sdk/index.ts';
import type { Setting } from '../sshd/config.ts';
import type { Keyword } from '../sshd/keywords.ts';
import { matchesPattern } from '../sshd/match.ts';
import { choiceOf, groupNamesOf, sshdConfigs, variantsOf } from '../sshd/settings.ts';
import { type Obstacle, originOf } from './obstacle.ts';

const DAY_MS = 86_400_000;

/** Whether one value of a setting closes the account to keys. */
type Rule = (setting: Setting, account: Account, context: ReadContext) => boolean;

const isInGroups: Rule = ({ words }, account, { host }) =>
  groupNamesOf(account, host).some((group) => words.some((pattern) => matchesPattern(group, pattern)));

/** A user's pattern may end in `@` and the hosts that it is limited to. */
const RULES: [Keyword, Rule][] = [
  ['PubkeyAuthentication', (setting) => choiceOf(setting) === 'no'],
  ['RefuseConnection', (setting) => choiceOf(setting) === 'yes'],
  ['PermitRootLogin', (setting, { uid }) => uid === 0 && choiceOf(setting) === 'no'],
  ['AuthenticationMethods', ({ words }) => !words.some((list) => /^any$|(^|,)publickey\b/.test(list))],
  [
    'DenyUsers',
    ({ words }, { name }) => words.some((word) => !/@(?!\*$)/.test(word) && matchesPattern(name, userIn(word))),
  ],
  ['AllowUsers', ({ words }, { name }) => !words.some((word) => matchesPattern(name, userIn(word)))],
  ['DenyGroups', isInGroups],
  ['AllowGroups', (setting, account, context) => !isInGroups(setting, account, context)],
];

function userIn(pattern: string): string {
  return pattern.replace(/@[^@]*$/, '');
}

/** To admit an account on some connections only is a choice, not an obstacle, so only certain ones are given. */
export function accountObstacles(account: Account, context: ReadContext): Obstacle[] {
  return context.host.cached(`obstacles of ${account.name}`, () => {
    // With no config there is no daemon yet, and its package will bring settings other than sshd's defaults.
    if (sshdConfigs(context).every(({ files }) => files.length === 0)) return [];
    const obstacles: Obstacle[] = [];
    const add = (effect: Obstacle['effect'], why: string | undefined): void => {
      if (why) obstacles.push({ reason: `sshd lets no key into ${account.name}: ${why}`, about: 'account', effect });
    };
    for (const [keyword, closes] of RULES) {
      const variants = variantsOf(account, keyword, context);
      if (variants.every((setting) => setting && closes(setting, account, context)))
        add('barred', `${keyword} keeps it out (${originOf(variants[0])})`);
    }
    add('refused', faultInShell(account, context));

    const pam = variantsOf(account, 'UsePAM', context);
    const withoutPam = pam.every((setting) => choiceOf(setting) !== 'yes');
    const readsShadow = context.host.agent.isRoot() && (account.local || withoutPam);
    const { hash = '', expires = Infinity } = (readsShadow && context.host.accounts.shadow(account)) || {};
    const today = Math.floor(Date.now() / DAY_MS);
    if (withoutPam && hash.startsWith('!'))
      add('refused', `its password is locked, and UsePAM is off (${originOf(pam[0])}); the password '*' is not a lock`);
    // sshd's own check allows the day of expiry, and PAM's does not.
    if (withoutPam ? expires < today : expires > 0 && expires <= today)
      add(withoutPam ? 'refused' : 'barred', 'the account has expired');
    return obstacles;
  });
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
