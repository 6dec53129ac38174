// The pure parsers behind the verdict on a key. test/host compares them with a real sshd.

import { createHash } from 'node:crypto';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { faultInAddressList } from '../../../providers/accounts/keys/format/address-list.ts';
import { keyExpiryOf, parseKeyOptions, splitKeyOptions } from '../../../providers/accounts/keys/format/key-options.ts';
import { acceptsKeyType } from '../../../providers/accounts/keys/sshd/algorithms.ts';
import { matchesPattern } from '../../../providers/accounts/keys/sshd/match.ts';
import { isRevoked, parseRevokedKeys } from '../../../providers/accounts/keys/sshd/revoked-keys.ts';
import { hasDebianPatches, versionIn } from '../../../providers/accounts/keys/sshd/version.ts';
import { splitWords } from '../../../providers/accounts/keys/sshd/words.ts';
import { readWrittenKey } from '../../../providers/shared/ssh/declared-key.ts';

const awkward = fc.string({ unit: fc.constantFrom(...'a ,="\'\\#\t'), maxLength: 8 });

test('quoted words of a config line are read back as they were', () => {
  const quoted = (word, quote) => quote + word.replace(/["'\\]/g, '\\$&') + quote;
  fc.assert(
    fc.property(fc.array(awkward), fc.constantFrom('"', "'"), (words, quote) => {
      expect(splitWords(`${words.map((word) => quoted(word, quote)).join(' ')} # note`)).toEqual(words);
    }),
  );
});

test('a command may hold commas, spaces and quotes, and stays one option', () => {
  fc.assert(
    fc.property(awkward, (text) => {
      const options = ['restrict', `command="${text.replaceAll('"', '\\"')};"`, 'pty'];
      expect(splitKeyOptions(options.join())).toEqual(options);
      expect(parseKeyOptions(options.join()).fault).toBeUndefined();
    }),
  );
});

test('the earliest expiry counts', () => {
  const options = parseKeyOptions('expiry-time="20400101Z",expiry-time="203001021530Z"');
  expect(keyExpiryOf(options)).toBe(Date.parse('2030-01-02T15:30:00Z'));
});

test('a network is sound exactly when no bit is set beyond its prefix', () => {
  fc.assert(
    fc.property(fc.nat(2 ** 32 - 1), fc.nat(32), (address, prefix) => {
      const dotted = (value) => [24, 16, 8, 0].map((shift) => (value >>> shift) & 255).join('.');
      const hostPart = address % 2 ** (32 - prefix);
      expect(faultInAddressList(`${dotted(address - hostPart)}/${prefix}`)).toBeUndefined();
      expect(faultInAddressList(`${dotted(address)}/${prefix}`) === undefined).toBe(hostPart === 0);
    }),
  );
});

test('a revocation list revokes its keys, and is damaged if it is cut short', () => {
  const field = (bytes) => Buffer.concat([Buffer.of(0, 0, bytes.length >> 8, bytes.length & 255), bytes]);
  const header = Buffer.concat([Buffer.from('SSHKRL\n\0\0\0\0\x01'), Buffer.alloc(24 + 4 + 4)]);
  const sections = fc.constantFrom([2], [3, 'sha1'], [5, 'sha256']);
  const blobs = fc.uniqueArray(fc.base64String({ minLength: 8 }), { minLength: 2 });
  fc.assert(
    fc.property(sections, blobs, fc.nat(), ([section, hash], texts, cut) => {
      const [spared, ...revoked] = texts.map((text) => Buffer.from(text));
      const entries = revoked.map((blob) => field(hash ? createHash(hash).update(blob).digest() : blob));
      const krl = Buffer.concat([header, Buffer.of(section), field(Buffer.concat(entries))]);
      const list = parseRevokedKeys(krl);
      expect([spared, ...revoked].filter((blob) => isRevoked({ id: blob.toString('base64') }, list))).toEqual(revoked);
      const length = header.length + 1 + (cut % (krl.length - header.length - 1));
      expect(parseRevokedKeys(krl.subarray(0, length)).fault).toBe('is damaged');
    }),
  );
});

test.for([
  ['OpenSSH_7.4*\0OpenSSH_9.2\0OpenSSH_9.2p1 Debian-2+deb12u7\0', 'OpenSSH_9.2p1 Debian-2+deb12u7', true],
  ['OpenSSH_9.6p1 Ubuntu-3ubuntu13.5\0OpenSSH_6.6.1*\0', 'OpenSSH_9.6p1 Ubuntu-3ubuntu13.5', true],
  ['OpenSSH_3.*,OpenSSH_2.5.3*\0OpenSSH_10.0\0OpenSSH_10.0p2\0', 'OpenSSH_10.0p2', false],
])('the release is found among strings like it in %j', ([text, release, isDebian]) => {
  expect(versionIn(text).release).toBe(release);
  expect(hasDebianPatches(versionIn(text))).toBe(isDebian);
});

test('an RSA key needs one of its three algorithms, of which the oldest is off by default from 8.8', () => {
  const acceptedBy = (minor, list) => acceptsKeyType('ssh-rsa', list, () => ({ major: 8, minor }));
  expect([acceptedBy(7, '-rsa-sha2-*'), acceptedBy(8, '-rsa-sha2-*'), acceptedBy(8, '-rsa-sha2-512')]).toEqual([
    true,
    false,
    true,
  ]);
});

test("sshd's patterns match as a plain regular expression does", () => {
  const text = (characters) => fc.string({ unit: fc.constantFrom(...characters), maxLength: 7 });
  fc.assert(
    fc.property(text('ab1'), text('ab1**?'), (name, pattern) => {
      const plain = new RegExp(`^${pattern.replaceAll('?', '.').replaceAll('*', '.*')}$`);
      expect(matchesPattern(name, pattern)).toBe(plain.test(name));
    }),
    { numRuns: 2000 },
  );
});

test('a .pub line gives its key whatever blanks and comment it has, and none if it is cut short', () => {
  const base64 = 'AAAAC3NzaC1lZDI1NTE5AAAAIBQ83CcYTwc535sd0xWTwQedmdCYphVycRFPKBZiGwpC';
  const gap = fc.constantFrom(' ', '\t', '  ');
  const edge = fc.constantFrom('', ' ', '\n', '\r\n');
  fc.assert(
    fc.property(edge, gap, awkward, edge, fc.nat(base64.length - 1), (start, blank, comment, end, length) => {
      const read = (field) => readWrittenKey(`${start}ssh-ed25519${blank}${field}${blank}${comment}${end}`, undefined);
      expect(read(base64)).toMatchObject({ type: 'ssh-ed25519', base64, key: { id: base64 }, fault: undefined });
      expect(read(base64.slice(0, length)).fault).toMatch('malformed');
    }),
  );
});
