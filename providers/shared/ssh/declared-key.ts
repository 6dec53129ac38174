// The `key` and `type` of a resource, as people write them.
import { CERTIFICATE_TYPES, decodeKey, KEY_TYPES, type PublicKey, typeInside } from './key-blob.ts';

export const SHORT_TYPES: Record<string, string> = {
  rsa: 'ssh-rsa',
  dsa: 'ssh-dss',
  ed25519: 'ssh-ed25519',
  'ecdsa-sk': 'sk-ecdsa-sha2-nistp256@openssh.com',
  'ed25519-sk': 'sk-ssh-ed25519@openssh.com',
};

export const LINE_TYPES = [...KEY_TYPES, ...CERTIFICATE_TYPES];

export interface WrittenKey {
  type: string;
  base64: string;
  comment: string;
  /** Set if the base64 holds a key, even one of another type than is declared. */
  key: PublicKey | undefined;
  /** Why it cannot be used. It quotes nothing, since the text may be a private key that was pasted by mistake. */
  fault: string | undefined;
}

/** `text` is the base64 field, or the whole line of a `.pub` file. */
export function readWrittenKey(text: string, declaredType: string | undefined): WrittenKey {
  const words = text.trim().split(/\s+/);
  const lineType = LINE_TYPES.includes(words[0] ?? '') ? words.shift() : undefined;
  const [base64 = '', ...rest] = words;
  const type = declaredType ?? lineType ?? typeInside(base64) ?? '';
  const comment = rest.join(' ');
  const unusable = (fault: string, key?: PublicKey): WrittenKey => ({ type, base64, comment, key, fault });
  const key = decodeKey(type, base64) ?? decodeKey(typeInside(base64) ?? '', base64);
  const holdsAnother = words.some((word, index) => decodeKey(word, words[index + 1] ?? ''));
  if (text.includes('PRIVATE KEY')) return unusable("'key' is a private key; give the line of its .pub file");
  if (holdsAnother)
    return unusable(key ? "'key' holds more than one key" : "'key' must start with the key's type or its base64");
  if (!key) return unusable('the key is malformed; was it cut short when pasted?');
  if (/[\r\n]/.test(text.trim())) return unusable("'key' must be one line");
  const wrong = [type, lineType ?? type].find((each) => !decodeKey(each, base64));
  return wrong
    ? unusable(`the key is of type ${key.type}, not ${wrong}`, key)
    : { type, base64, comment, key, fault: undefined };
}
