import type { Leftover } from '../../../src/sdk/index.ts';
import { isAnothersKey, keyTargetOf } from './declared/keys.ts';
import type { Params } from './schema.ts';
import { linesNamed, openKeyFile, sshdPaths } from './sshd/key-file.ts';

/** A key that has left the catalog is sought by its name, in its `target` or in the files that sshd reads. */
export const leftover: Leftover<Params> = {
  isAccess: true,
  clues: ({ name, params }) => [params.user ?? '', keyTargetOf(params) ?? '', name.trim()],
  whereabouts: ([user, target]) => (target ? `of ${user} in ${target}` : `of ${user}`),

  isThere([user = '', target, name = ''], context) {
    const { host } = context;
    const account = host.accounts.user(user);
    if (!account) return false;
    const paths = target ? [target] : sshdPaths(account, context);
    return paths.some((path) => {
      const file = openKeyFile(path, account, host);
      return linesNamed(file, name).some((line) => !isAnothersKey(line, file, context));
    });
  },
};
