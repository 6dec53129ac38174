// Who can probably become root. A guess serves, since it only ever makes a rollback keep more.
import { type Account, type ReadContext, unlessFailing } from '../../../../src/sdk/index.ts';
import { groupNamesOf } from '../sshd/settings.ts';

const ADMINISTRATORS = ['%sudo', '%wheel', '%admin'];
/** A rule of sudoers(5) that allows every command, with the users and groups that it names. */
const FULL_RULE = /^[ \t]*([%\w.$-]+(?:[ \t]*,[ \t]*[%\w.$-]+)*)[ \t]+\S+[ \t]*=.*[\s:)=]ALL[ \t]*$/gm;

export function isAdministrator(account: Account, { host }: ReadContext): boolean {
  if (account.uid === 0) return true;
  const granted = ['/etc/sudoers', ...host.files.glob('/etc/sudoers.d/*')]
    .flatMap((path) => [...(unlessFailing(() => host.files.readText(path)) ?? '').matchAll(FULL_RULE)])
    .flatMap(([, names = '']) => names.split(/[\s,]+/));
  const names = [account.name, ...groupNamesOf(account, host).map((group) => `%${group}`)];
  return names.some((name) => ADMINISTRATORS.includes(name) || granted.includes(name));
}
