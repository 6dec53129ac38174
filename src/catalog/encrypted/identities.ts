// The files that hold a host's secret keys, as age-keygen writes them.
import { statSync } from 'node:fs';
import { ARMOR } from '../../common/age-messages.ts';
import { Failure, reasonOf } from '../../common/problem.ts';
import { noteInput } from '../inputs.ts';
import { readSource } from '../source.ts';

export const DEFAULT_IDENTITY = '/etc/catalog-agent/identity';
export const MAKE_A_KEY = 'age-keygen makes a key that the agent can use';

export interface Key {
  text: string;
  /** Its file and line. */
  place: string;
}

/** A pipe can be read only once, and `diff` and `watch` load more than once. */
const piped = new Map<string, string>();

export function isAgeFile(text: string): boolean {
  return text.startsWith('age-encryption.org/') || ARMOR.test(text);
}

function textOf(file: string): string {
  try {
    const { text, stamp } = readSource(file);
    if (stamp === undefined) piped.set(file, text);
    return text;
  } catch (error) {
    throw new Failure(`the identity ${file}: ${reasonOf(error)}`);
  }
}

export function hasDefaultIdentity(): boolean {
  noteInput(DEFAULT_IDENTITY);
  try {
    return statSync(DEFAULT_IDENTITY, { throwIfNoEntry: false }) !== undefined;
  } catch {
    // Reading it will say what is wrong.
    return true;
  }
}

export function keysIn(file: string): Key[] {
  const text = piped.get(file) ?? textOf(file);
  const refusal = (what: string, hint = MAKE_A_KEY): Failure => new Failure(`the identity ${file} ${what}`, { hint });
  if (!piped.has(file) && (statSync(file, { throwIfNoEntry: false })?.mode ?? 0) & 0o006)
    throw refusal('is open to every user', 'give it mode 0600, and replace the key if someone may have read it');
  if (isAgeFile(text)) throw refusal('has a passphrase, which is not supported');
  if (/^-----BEGIN .*PRIVATE KEY|^ssh-/m.test(text)) throw refusal('is an SSH key, which is not supported');
  if (/^AGE-PLUGIN-/m.test(text)) throw refusal('needs a plug-in of age, which is not supported');
  const keys = text
    .split('\n')
    .map((line, index) => ({ text: line.trim(), place: `${file}:${index + 1}` }))
    .filter((key) => key.text !== '' && !key.text.startsWith('#'));
  if (keys.length === 0) throw refusal('holds no key');
  return keys;
}
