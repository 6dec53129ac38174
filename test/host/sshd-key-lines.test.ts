// The parser of key lines, against the real sshd.

import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  faultInLine,
  parseAuthorizedKeys,
  parseKeyLine,
} from '../../providers/accounts/keys/format/authorized-keys.ts';
import { fingerprintOf } from '../../providers/shared/ssh/key-blob.ts';
import { onScratchHost } from '../support/scratch.ts';
import { joined, one, withSshd } from '../support/sshd.ts';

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
  const output = await withSshd(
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
    const line = parseKeyLine(text);
    return [text, faultInLine(line) === undefined && fingerprintOf(line.key) === pairs[n][2]];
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
