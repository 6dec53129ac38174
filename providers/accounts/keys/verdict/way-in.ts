// Whether a person can log in by SSH. What lies beyond this host, such as a key that a command supplies, does not count.
import { type Account, type Entrant, type ReadContext, unlessFailing } from '../../../../src/sdk/index.ts';
import { parseKeyOptions } from '../format/key-options.ts';
import type { Setting } from '../sshd/config.ts';
import type { Placed } from '../sshd/key-file.ts';
import { choiceOf, hasSshdConfig, variantsOf } from '../sshd/settings.ts';
import { hasClosingShell, isClosedToPasswords } from './account.ts';
import { isAdministrator } from './administrators.ts';
import { filesInUse, letsIn } from './index.ts';

/** The lines by which sshd may let someone into the account. */
export function workingLines(account: Account, context: ReadContext): Placed[] {
  return filesInUse(account, context)
    .flatMap((file) => file.lines.map((line): Placed => ({ line, file })))
    .filter((placed) => placed.line.key && letsIn(placed, account, context));
}

/** Such a key gives no shell, and so is no way in. */
export function hasForcedCommand({ line }: Placed): boolean {
  return parseKeyOptions(line.options).values.has('command');
}

/** If the account's password gets into it: the setting that allows passwords, or undefined for sshd's default. */
export function passwordLogin(account: Account, context: ReadContext): { setting: Setting | undefined } | undefined {
  const { agent, accounts } = context.host;
  const hash = agent.isRoot() && account.local ? accounts.shadow(account)?.hash : undefined;
  if (!hash || /^[!*]/.test(hash) || isClosedToPasswords(account, context)) return undefined;
  const settings = variantsOf(account, 'PasswordAuthentication', context);
  const allowing = settings.findIndex((setting) => choiceOf(setting) !== 'no');
  return allowing < 0 ? undefined : { setting: settings[allowing] };
}

function isOpen(account: Account, context: ReadContext): boolean {
  if (hasClosingShell(account, context)) return false;
  return (
    passwordLogin(account, context) !== undefined ||
    workingLines(account, context).some((placed) => !hasForcedCommand(placed))
  );
}

export function hasWayIn(context: ReadContext, who: Entrant = 'anyone'): boolean {
  const counts = (account: Account): boolean =>
    isOpen(account, context) && (who === 'anyone' || isAdministrator(account, context));
  return (
    hasSshdConfig(context) && context.host.accounts.localUsers().some((account) => unlessFailing(() => counts(account)))
  );
}
