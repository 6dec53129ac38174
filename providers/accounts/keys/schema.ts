import * as p from '../../../src/sdk/parameters.ts';
import { LINE_TYPES, SHORT_TYPES } from '../../shared/ssh/declared-key.ts';

export const parameters = {
  name: p.line("The line's comment; by default the title. One name may serve several accounts."),
  comment: p.line("The line's comment in place of the name, for keys of one file that share a comment."),
  ensure: p.choice(['present', 'absent'])(
    "`absent` removes every copy, by key and by name, from all of the account's files. Default: `present`.",
  ),
  user: p.accountName('The account that the key opens.'),
  type: {
    ...p.choice(LINE_TYPES, SHORT_TYPES)('By default the type named inside the key.'),
    takes: 'an OpenSSH key type, or `rsa`, `dsa`, `ed25519`, `ecdsa-sk`, `ed25519-sk`',
  },
  key: p.text('The base64 field or, in a written catalog, the whole line of a `.pub` file, whose comment is not used.'),
  options: p.list(p.line)('Such as `no-pty` or `from="10.0.0.0/8"`.'),
  target: p.either(
    p.absolutePath,
    p.choice(['absent']),
  )('The file to put it in. By default, one that sshd reads for this account.'),
  provider: p.implementation(['parsed'])('The only implementation.'),
  drop_privileges: p.ignored,
};

export type Params = p.ParamsOf<typeof parameters>;
