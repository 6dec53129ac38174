import * as p from '../../../src/sdk/parameters.ts';
import { loginName } from '../login-name.ts';

export const parameters = {
  name: loginName('By default the title.'),
  ensure: p.choice(['present', 'absent'])('Default: `present`.'),
  gid: p.numericId('Its number. Files keep the old one.'),
  members: {
    ...p.list(p.accountName)('Users who belong to it.'),
    unordered: true,
    minimumUnless: { name: 'auth_membership', value: true },
  },
  auth_membership: p.boolean('Whether `members` is the whole list. Default: false.'),
  system: p.boolean('When creating it, take a number from the system range.'),
  allowdupe: p.boolean('Allow a number that another group has.'),
  forcelocal: p.boolean('Look only in `/etc/group`, never in a directory service.'),
  provider: p.implementation(['groupadd'])('The only implementation.'),
  ...p.allIgnored(['ia_load_module', 'attributes', 'attribute_membership']),
};

export type Params = p.ParamsOf<typeof parameters>;
