import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { saltFrom, sha512Crypt } from '../../src/common/sha512-crypt.ts';

const ofLength = (length: number): string => 'correct horse '.repeat(20).slice(0, length);

test.each(['pässwörd $ 🔑', ...[1, 63, 64, 65, 128, 200].map(ofLength)])('hashes %s as OpenSSL does', (password) => {
  const salt = saltFrom(`seed ${password.length}`);
  const expected = execFileSync('openssl', ['passwd', '-6', '-salt', salt, '-stdin'], { input: password });
  expect(sha512Crypt(password, salt)).toBe(expected.toString().trim());
});
