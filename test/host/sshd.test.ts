// The two parsers that the promise about keys rests on, against the real sshd.
import { posix } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  faultInOptions,
  parseAuthorizedKeys,
  parseKeyLine,
} from '../../providers/ssh_authorized_key/authorized-keys.ts';
import { fingerprintOf } from '../../providers/ssh_authorized_key/key-blob.ts';
import { DEFAULT_PATTERNS } from '../../providers/ssh_authorized_key/locations.ts';
import { parseSshdConfig } from '../../providers/ssh_authorized_key/sshd-config.ts';
import { effectiveSetting } from '../../providers/ssh_authorized_key/sshd-match.ts';
import { onScratchHost } from '../support/scratch.ts';

const one = fc.constantFrom;
const joined = (...parts) => fc.tuple(...parts).map((chosen) => chosen.flat().join(''));

test('the config is read as `sshd -T -C` reads it', async () => {
  const users = { ada: ['ada', 'sftp'], bob: ['bob'] };
  const path = one('.ssh/a', '%h/b', '/k/%u', '"/q r/%U"', "'/s t'", '/u\\ v', '/w#x', '/y,z', '/e\\"f', '/c"d e"f');
  const directive = joined(
    one('', '  ', '\t'),
    one('AuthorizedKeysFile', 'authorizedKEYSfile'),
    one(' ', '=', ' = ', '\t'),
    path,
    fc.array(joined(one(' '), path), { maxLength: 2 }),
    one('', ' # note', '\r'),
  );
  const criterion = one(
    'User ada',
    'user b?b',
    'User *,!ada',
    'User !bob',
    'User=bob',
    'User ADA',
    'Group sftp',
    'Group "*,!sftp"',
    'group b*,x',
    'Address 192.0.2.0/24',
    'Host h',
  );
  const match = fc.oneof(
    joined(one('Match ', 'match '), criterion, fc.array(joined(one(' '), criterion), { maxLength: 1 })),
    one('Match all', 'Match All # everyone'),
  );
  const line = fc.oneof(
    directive,
    directive,
    match,
    match,
    one('', '# AuthorizedKeysFile /no', 'X11Forwarding no', 'AuthorizedKeysFile none'),
  );
  const file = (extra) =>
    fc.array(fc.oneof(line, line, line, extra), { maxLength: 7 }).map((lines) => lines.join('\n'));
  const configs = fc.sample(
    fc.record({
      main: file(one('Include @/*.conf', 'Include @/9.conf missing', 'include /etc/ssh/@/leaf')),
      '9.conf': file(one('Include @/leaf')),
      '10.conf': file(line),
      leaf: file(line),
    }),
    120,
  );
  const files = Object.fromEntries(
    configs.flatMap((config, n) =>
      Object.entries(config).map(([name, text]) => [`g/${n}/${name}`, text.replaceAll('@', `g/${n}`)]),
    ),
  );
  const connections = ['host=h,addr=192.0.2.1', 'host=other,addr=198.51.100.1'];

  const output = await onScratchHost(
    `groupadd sftp; useradd -G sftp ada; useradd bob; mkdir -p /run/sshd; cp -r g /etc/ssh/; ssh-keygen -q -t ed25519 -N '' -f /run/host
    for n in {0..${configs.length - 1}}; do for user in ada bob; do for connection in ${connections.join(' ')}; do
      /usr/sbin/sshd -T -h /run/host -f /etc/ssh/g/$n/main -C user=$user,$connection 2>&1 | grep -i '^authorizedkeysfile ' | cut -d' ' -f2- | grep . || echo refused
    done; done; done`,
    files,
  );
  const answers = output.trimEnd().split('\n');
  const source = {
    read: (name) => files[name.replace('/etc/ssh/', '')],
    glob: (pattern) =>
      pattern.endsWith('*.conf') ? ['10.conf', '9.conf'].map((name) => `${posix.dirname(pattern)}/${name}`) : [pattern],
  };
  let conditional = 0;
  for (const [n, texts] of configs.entries()) {
    const config = parseSshdConfig(`/etc/ssh/g/${n}/main`, source);
    for (const [name, groups] of Object.entries(users)) {
      const { usual, sometimes } = effectiveSetting(config, 'authorizedkeysfile', { name, groups: () => groups });
      const shown = (setting) => (setting?.words ?? DEFAULT_PATTERNS).join(' ');
      // The first connection meets every criterion that the configs have, and the second none.
      expect(answers.splice(0, 2), `${name} with ${JSON.stringify(texts)}`).toEqual([
        shown(sometimes[0] ?? usual),
        shown(usual),
      ]);
      conditional += sometimes.length;
    }
  }
  expect(conditional).toBeGreaterThan(3);
});

function fieldsOf(base64) {
  const blob = Buffer.from(base64, 'base64');
  const fields = [];
  for (let at = 0; at < blob.length; at += 4 + fields.at(-1).length)
    fields.push(blob.subarray(at + 4, at + 4 + blob.readUInt32BE(at)));
  return fields;
}

function blobOf(fields) {
  const framed = fields
    .map((field) => Buffer.from(field))
    .flatMap((field) => [Buffer.of(0, 0, field.length >> 8, field.length & 255), field]);
  return Buffer.concat(framed).toString('base64');
}

test('a key line lets someone in exactly when the parser says it does', async () => {
  const generated =
    await onScratchHost(`for type in ed25519 rsa ecdsa; do ssh-keygen -q -t $type -N '' -C '' -f /run/$type
    jq -cn --rawfile a /run/$type --rawfile b /run/$type.pub --arg c "$(ssh-keygen -lf /run/$type | cut -d' ' -f2)" '[$a, $b, $c]'; done`);
  const pairs = generated
    .trim()
    .split('\n')
    .map((each) => JSON.parse(each));
  const lineFor = (n) => {
    const [type, base64] = pairs[n][1].split(' ');
    const [name, first, ...rest] = fieldsOf(base64);
    const rarely = (usual, ...others) =>
      fc.oneof({ weight: 3, arbitrary: fc.constant(usual) }, { weight: 2, arbitrary: one(...others) });
    const options = rarely(
      '',
      'no-pty ',
      ',,NO-PTY,\t',
      'restrict,pty ',
      'environment="A=\\" # ssh-rsa AAAA" ',
      'from="*",command="true" ',
      'bogus ',
      'from=* ',
      'from="*",from="*" ',
      'command="open ',
      'no-pty="x" ',
      '# ',
      '\ufeff',
    );
    const blob = rarely(
      base64,
      `${base64.slice(0, 9)}\r\v${base64.slice(9)}`,
      `${base64}\0junk`,
      base64.slice(0, -1),
      blobOf([name, first, ...rest, 'surplus']),
      blobOf([name, Buffer.concat([Buffer.of(0, 0), first]), ...rest]),
      blobOf(['rsa-sha2-512', first, ...rest]),
      blobOf([`${name}\0`, first, ...rest]),
    );
    return joined(
      one('', ' \t'),
      options,
      rarely(type, type, 'rsa-sha2-256', type.toUpperCase()),
      one(' ', '\t '),
      blob,
      one('', ' a comment', '\t"'),
      one('\n', '\r\n', ''),
    ).map((text) => ({ n, text }));
  };
  const lines = fc.sample(fc.nat(2).chain(lineFor), 100);
  const output = await onScratchHost(
    `useradd -m -p '*' ada; mkdir /home/ada/.ssh; for n in 0 1 2; do install -m 600 key-$n /run/key-$n; done
    echo 'KexAlgorithms curve25519-sha256' >/etc/ssh/sshd_config.d/quick.conf
    ${lines.map(({ n }, index) => `cp line-${index} /home/ada/.ssh/authorized_keys; login ada ${n}`).join('\n')}`,
    Object.fromEntries([
      ...pairs.map(([secret], n) => [`key-${n}`, secret]),
      ...lines.map(({ text }, index) => [`line-${index}`, text]),
    ]),
  );
  const real = output
    .trim()
    .split('\n')
    .map((answer, index) => [lines[index].text, answer.endsWith('accepted')]);
  const ours = lines.map(({ n, text }) => {
    const { key, options } = parseKeyLine(text);
    return [text, key !== undefined && fingerprintOf(key) === pairs[n][2] && faultInOptions(options) === undefined];
  });
  expect(ours).toEqual(real);
  expect(new Set(real.map(([, accepted]) => accepted)).size).toBe(2);
});

test('any key file is split into lines that join to the same text', () => {
  const text = fc.string({ unit: one(...' \t\r\n\0"\\#,=a', 'ssh-ed25519', 'AAAA') });
  fc.assert(
    fc.property(
      text,
      (file) =>
        void expect(
          parseAuthorizedKeys(file)
            .map((line) => line.text)
            .join(''),
        ).toBe(file),
    ),
  );
});
