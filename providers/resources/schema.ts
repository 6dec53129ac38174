import { boolean, either, list, numericId, type ParamsOf, text } from '../../src/sdk/parameters.ts';
import { keyPathPattern } from '../shared/accounts/parameters.ts';

export const parameters = {
  name: text(
    'The type: `user`, `group`, `ssh_authorized_key`, `host`, `cron`, `sshkey`, `mailalias` or `yumrepo`; with [`--ruby`](../ruby.md), others too. By default the title.',
  ),
  purge: boolean(
    'Remove what the catalog does not declare. Homes stay; so do root, nobody and groups that are in use.',
  ),
  unless_system_user: either(
    boolean,
    numericId,
  )(
    'Spare ids below `UID_MIN` (or `GID_MIN`), or up to this number. Default: true for users and groups, false for keys.',
  ),
  unless_uid: list(numericId)('Spare these ids.'),
  location: list(keyPathPattern)('For keys: files to purge besides those that sshd reads.'),
};

export type Params = ParamsOf<typeof parameters>;
