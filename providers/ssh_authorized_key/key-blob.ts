// Different base64 can be the same key to sshd, so keys are compared by their decoded, normalised fields.
import { createHash } from 'node:crypto';

type Field = { text: string } | { length: number } | 'integer' | 'any';

const ecdsa = (curve: string, pointLength: number): Field[] => [{ text: curve }, { length: pointLength }];

const LAYOUTS = new Map<string, Field[]>([
  ['ssh-ed25519', [{ length: 32 }]],
  ['ssh-rsa', ['integer', 'integer']],
  ['ssh-dss', ['integer', 'integer', 'integer', 'integer']],
  ['ecdsa-sha2-nistp256', ecdsa('nistp256', 65)],
  ['ecdsa-sha2-nistp384', ecdsa('nistp384', 97)],
  ['ecdsa-sha2-nistp521', ecdsa('nistp521', 133)],
  ['sk-ssh-ed25519@openssh.com', [{ length: 32 }, 'any']],
  ['sk-ecdsa-sha2-nistp256@openssh.com', [...ecdsa('nistp256', 65), 'any']],
  ['ssh-mldsa44-ed25519@openssh.com', ['any']],
]);

const ALIASES = new Map([
  ['rsa-sha2-256', 'ssh-rsa'],
  ['rsa-sha2-512', 'ssh-rsa'],
  ['webauthn-sk-ecdsa-sha2-nistp256@openssh.com', 'sk-ecdsa-sha2-nistp256@openssh.com'],
]);

/** Before 9.9, sshd also takes these inside a blob, in any letter case. */
const SHORT_NAMES = new Map([
  ['ED25519', 'ssh-ed25519'],
  ['RSA', 'ssh-rsa'],
  ['DSA', 'ssh-dss'],
  ['ED25519-SK', 'sk-ssh-ed25519@openssh.com'],
]);

const CERTIFICATE = '-cert-v01@openssh.com';

export const KEY_TYPES = [...LAYOUTS.keys(), ...ALIASES.keys()];
export const CERTIFICATE_TYPES = [...LAYOUTS.keys()].map((type) => type.replace('@openssh.com', '') + CERTIFICATE);

export interface PublicKey {
  type: string;
  /** The base64 of the normalised blob: equal for equal keys. */
  id: string;
  /** Why sshd lets nobody in with it, if so. */
  useless?: string;
}

/** The type that a blob names for itself. */
export function typeInside(base64: string): string | undefined {
  return splitFields(Buffer.from(base64, 'base64'))?.[0]?.toString('latin1');
}

/** The commonest key by far has just one spelling, and a fixed start and length, so it needs no decoding. */
const PLAIN_ED25519 = /^AAAAC3NzaC1lZDI1NTE5AAAAI[A-P][A-Za-z0-9+/]{42}$/;

/** Undefined unless sshd would read a key from this type and base64. */
export function decodeKey(lineType: string, base64: string): PublicKey | undefined {
  if (lineType === 'ssh-ed25519' && PLAIN_ED25519.test(base64))
    return { type: lineType, id: base64, useless: undefined };
  const type = ALIASES.get(lineType) ?? lineType;
  const layout = LAYOUTS.get(type);
  if (!layout && !CERTIFICATE_TYPES.includes(type)) return undefined;
  const text = base64.replace(/[\r\v\f]/g, '');
  const blob = Buffer.from(text, 'base64');
  // Node's decoder forgives what sshd's does not, such as missing padding.
  if (blob.toString('base64') !== text) return undefined;
  if (!layout) {
    const named = blob.toString('latin1', 4, 4 + type.length) === type;
    return named ? { type, id: text, useless: 'a certificate in a key file authorises nothing' } : undefined;
  }

  const [name, ...values] = splitFields(blob) ?? [];
  // sshd tolerates one NUL at the end of a name.
  const nameOf = (field: Buffer | undefined): string => field?.toString('latin1').replace(/\0$/, '') ?? '';
  const inner = nameOf(name);
  if ((ALIASES.get(inner) ?? SHORT_NAMES.get(inner.toUpperCase()) ?? inner) !== type || values.length !== layout.length)
    return undefined;
  const fields: Buffer[] = [Buffer.from(type)];
  for (const [index, value] of values.entries()) {
    const field = layout[index] ?? 'any';
    if (field === 'any') fields.push(type.startsWith('sk-') ? Buffer.from(nameOf(value), 'latin1') : value);
    else if (field === 'integer' && (value[0] ?? 0) < 0x80) fields.push(shortestInteger(value));
    else if (field !== 'integer' && 'text' in field && nameOf(value) === field.text)
      fields.push(Buffer.from(field.text));
    else if (field !== 'integer' && 'length' in field && value.length === field.length) fields.push(value);
    else return undefined;
  }
  const tooShort = type === 'ssh-rsa' && (fields[2]?.length ?? 0) <= 128;
  const unchanged =
    inner === type &&
    name?.length === type.length &&
    values.every((value, index) => value.length === fields[index + 1]?.length);
  return {
    type,
    id: unchanged ? text : joinFields(fields),
    useless: tooShort ? 'sshd refuses RSA keys of under 1024 bits' : undefined,
  };
}

/** As `ssh-keygen -l` prints it. */
export function fingerprintOf({ id }: Pick<PublicKey, 'id'>): string {
  return `SHA256:${createHash('sha256').update(id, 'base64').digest('base64').replace(/=+$/, '')}`;
}

function splitFields(blob: Buffer): Buffer[] | undefined {
  const fields: Buffer[] = [];
  for (let at = 0; at < blob.length; ) {
    const end = at + 4 > blob.length ? Infinity : at + 4 + blob.readUInt32BE(at);
    if (end > blob.length || fields.length > 8) return undefined;
    fields.push(blob.subarray(at + 4, end));
    at = end;
  }
  return fields;
}

function joinFields(fields: Buffer[]): string {
  const framed = fields.flatMap((field) => {
    const length = Buffer.alloc(4);
    length.writeUInt32BE(field.length);
    return [length, field];
  });
  return Buffer.concat(framed).toString('base64');
}

/** A leading zero stays only where it keeps the number positive. */
function shortestInteger(value: Buffer): Buffer {
  let start = 0;
  while (value[start] === 0 && (value[start + 1] ?? 0) < 0x80) start++;
  return value.subarray(start);
}
