import { expect, test } from 'vitest';
import { edited, parseLines, textOf } from '../../../providers/accounts/sshd_config/lines.ts';
import type { Params } from '../../../providers/accounts/sshd_config/schema.ts';
import { wantedBy } from '../../../providers/accounts/sshd_config/wanted.ts';
import type { Resource } from '../../../src/sdk/index.ts';

test.each<[string, Params, string, string]>([
  ['UseDNS', { value: 'no' }, 'Port 22', 'Port 22\nUseDNS no\n'],
  ['UseDNS', { value: 'no' }, 'usedns yes\r\nUseDNS no\r\n# end', 'usedns no\r\n# end'],
  ['UseDNS', { value: 'no', comment: '' }, '# UseDNS: slow\nUseDNS=no\n', 'UseDNS=no\n'],
  ['UseDNS', { value: 'no', comment: 'slow' }, '# other\nUseDNS no\n', '# other\n# UseDNS: slow\nUseDNS no\n'],
  ['Port', { value: ['22'] }, 'Port  22\nPort 23\n', 'Port  22\n'],
  ['AllowUsers', { value: 'ada bob' }, 'AllowUsers ada\nAllowUsers bob\n', 'AllowUsers ada\nAllowUsers bob\n'],
  ['MACs', { value: 'c', array_append: true }, 'MACs a,b\n', 'MACs a,b,c\n'],
  [
    'AuthorizedKeysFile',
    { value: ['a', 'b'] },
    'AuthorizedKeysFile a\nAuthorizedKeysFile b\n',
    'AuthorizedKeysFile a b\n',
  ],
  ['PermitTTY', { ensure: 'absent' }, 'PermitTTY no\nMatch User a\nPermitTTY no\n', 'Match User a\nPermitTTY no\n'],
  [
    'PermitTTY',
    { value: 'no', condition: 'user a' },
    'Match User "a"\n # own\n# next\n',
    'Match User "a"\n # own\n  PermitTTY no\n# next\n',
  ],
])('%s %j in %j', (name, params, before, after) => {
  const wanted = wantedBy({ type: 'Sshd_config', name, params } as Resource<Params>);
  expect(textOf(edited(wanted, parseLines(before)))).toBe(after);
  const again = parseLines(after);
  expect(edited(wanted, again)).toBe(again);
});
