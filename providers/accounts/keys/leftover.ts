import type { Leftover } from '../../../src/sdk/index.ts';
import { keyTargetOf } from './declared/keys.ts';
import type { Params } from './schema.ts';
import { openKeyFile, sshdPaths } from './sshd/key-file.ts';

/** A key that has left the catalog is sought by its name, in its `target` or in the files that sshd reads. */
export const leftover: Leftover<Params> = {
  isAccess: true,
  clues: ({ name, params }) => [params.user ?? '', keyTargetOf(params) ?? '', name.trim()],

  isThere([user = '', target, name = ''], context) {
    const { host } = context;
    const account = host.accounts.user(user);
    if (!account) return false;
    const paths = target ? [target] : sshdPaths(account, context);
    return paths.some((path) => openKeyFile(path, account, host).byComment.has(name));
  },
};
