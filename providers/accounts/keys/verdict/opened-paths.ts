// sshd ignores keys on a path that others may write to.
import { isWithin, type ReadContext, selfAndAncestors, unlessFailing } from '../../../../src/sdk/index.ts';
import { destinationOf } from '../declared/destination.ts';
import { expectedOwner, likelyKeyFiles } from '../declared/expected-account.ts';
import { declaredKeys } from '../declared/keys.ts';
import { choiceOf, variantsOf } from '../sshd/settings.ts';
import { faultInPermissions } from './file.ts';

export function harmOfOpening(opened: ReadonlyMap<string, number>, context: ReadContext): string | undefined {
  const { host, catalog } = context;
  const keys = declaredKeys(catalog).all.filter(({ present, user }) => present && user);
  for (const { resource, user, target } of keys) {
    const account = host.accounts.user(user);
    const strictness = account && unlessFailing(() => variantsOf(account, 'StrictModes', context));
    if (strictness?.every((setting) => choiceOf(setting) === 'no')) continue;
    const known = account ? unlessFailing(() => destinationOf(target, account, context)) : target;
    const home = catalog.paths.resolve(expectedOwner(user, context).home, true);
    const isDistrusted = (path: string): boolean => {
      const [mode, entry] = [opened.get(path), host.files.entry(path)];
      if (mode === undefined || !entry) return false;
      return !account || faultInPermissions({ ...entry, mode }, account, context) !== undefined;
    };
    const unsafe = (known ? [known] : likelyKeyFiles(user, context))
      .map((file) => catalog.paths.resolve(file, true))
      // sshd looks no higher than the home.
      .flatMap((file) => selfAndAncestors(file).filter((path) => !isWithin(file, home) || isWithin(path, home)))
      .find(isDistrusted);
    if (unsafe) return `${unsafe} writable by others, so sshd would refuse ${resource.ref}`;
  }
  return undefined;
}
