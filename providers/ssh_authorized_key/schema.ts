import * as p from '../../src/sdk/parameters.ts';
import { CERTIFICATE_TYPES, KEY_TYPES } from './key-blob.ts';

const SHORT_TYPES = {
  rsa: 'ssh-rsa',
  dsa: 'ssh-dss',
  ed25519: 'ssh-ed25519',
  'ecdsa-sk': 'sk-ecdsa-sha2-nistp256@openssh.com',
  'ed25519-sk': 'sk-ssh-ed25519@openssh.com',
};

export const parameters = {
  name: p.line("The line's comment; by default the title. One name may serve several accounts."),
  ensure: p.choice(['present', 'absent'])(
    "`absent` removes every copy, by key and by name, from all of the account's files. Default: `present`.",
  ),
  user: p.accountName('The account that the key opens.'),
  type: {
    ...p.choice([...KEY_TYPES, ...CERTIFICATE_TYPES], SHORT_TYPES)('By default the type named inside the key.'),
    takes: 'an OpenSSH key type, or `rsa`, `dsa`, `ed25519`, `ecdsa-sk`, `ed25519-sk`',
  },
  key: p.line('The base64 field alone.'),
  options: p.list(p.line)('Such as `no-pty` or `from="10.0.0.0/8"`.'),
  target: p.either(
    p.absolutePath,
    p.choice(['absent']),
  )('The file to put it in. By default, one that sshd reads for this account.'),
  provider: p.implementation(['parsed'])('The only implementation.'),
  drop_privileges: p.ignored,
};

export type Params = p.ParamsOf<typeof parameters>;
