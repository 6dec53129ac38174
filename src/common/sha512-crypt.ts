// The `$6$` hashes of crypt(5), with the default 5,000 rounds. The library unixcrypt is not used, because it is several
// times slower, and gives a wrong hash for a password of 64 bytes.
import { createHash, hash } from 'node:crypto';

const ALPHABET = './0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz';
const ROUNDS = 5000;
const SIZE = 64;
/** What a round hashes depends on its number modulo 2, 3 and 7. */
const CYCLE = 42;
const NOTHING = Buffer.alloc(0);

/** As text, which is quicker to make than a Buffer. Node has `hash` since 20.12. */
function digestText(input: Buffer): string {
  return hash?.('sha512', input, 'binary') ?? createHash('sha512').update(input).digest('binary');
}

const digest = (...parts: Buffer[]): Buffer => Buffer.from(digestText(Buffer.concat(parts)), 'binary');
const repeated = (bytes: Buffer, times: number): Buffer => Buffer.alloc(bytes.length * times, bytes);

/** Three bytes as four characters, lowest bits first. */
function encoded(bytes: Buffer, indexes: number[]): string {
  const bits = indexes.reduce((sum, index) => (sum << 8) | bytes.readUInt8(index), 0);
  return [0, 6, 12, 18].map((shift) => ALPHABET.charAt((bits >> shift) & 63)).join('');
}

/** A salt of the greatest length, which is the same for the same seed. */
export function saltFrom(seed: string): string {
  const bytes = digest(Buffer.from(seed));
  return [0, 3, 6, 9].map((at) => encoded(bytes, [at, at + 1, at + 2])).join('');
}

/** Neither argument may be empty. */
export function sha512Crypt(passwordText: string, saltText: string): string {
  const [password, salt] = [Buffer.from(passwordText), Buffer.from(saltText)];
  const alternate = digest(password, salt, password);
  const byBits = [...password.length.toString(2)].reverse().map((bit) => (bit === '1' ? alternate : password));
  const first = digest(password, salt, Buffer.alloc(password.length, alternate), ...byBits);
  const p = Buffer.alloc(password.length, digest(repeated(password, password.length)));
  const s = Buffer.alloc(salt.length, digest(repeated(salt, 16 + first.readUInt8(0))));

  // Each has room for the previous digest: at its start in an even round, and at its end in an odd one.
  const inputs = Array.from({ length: CYCLE }, (_, round) => {
    const middle = [round % 3 ? s : NOTHING, round % 7 ? p : NOTHING];
    return Buffer.concat(round % 2 ? [p, ...middle, first] : [first, ...middle, p]);
  });
  let last = first.toString('binary');
  for (let round = 0; round < ROUNDS; round++) {
    const input = inputs[round % CYCLE] as Buffer;
    input.write(last, round % 2 ? input.length - SIZE : 0, 'binary');
    last = digestText(input);
  }

  const result = Buffer.from(last, 'binary');
  const groups = Array.from({ length: 21 }, (_, group) => [0, 1, 2].map((place) => group + 21 * ((group + place) % 3)));
  return `$6$${saltText}$${groups.map((each) => encoded(result, each)).join('')}${encoded(result, [63]).slice(0, 2)}`;
}
