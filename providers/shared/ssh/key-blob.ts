// Different base64 can be the same key to sshd, so keys are compared by their decoded, normalised fields.
import { createHash, ECDH } from 'node:crypto';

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

/** OpenSSL's names for them. */
const CURVES = new Map([
  ['nistp256', 'prime256v1'],
  ['nistp384', 'secp384r1'],
  ['nistp521', 'secp521r1'],
]);

const CERTIFICATE = '-cert-v01@openssh.com';

export const KEY_TYPES = [...LAYOUTS.keys(), ...ALIASES.keys()];
export const CERTIFICATE_TYPES = [...LAYOUTS.keys()].map((type) => type.replace('@openssh.com', '') + CERTIFICATE);

export interface PublicKey {
  type: string;
  /** The base64 of the normalised blob: equal for equal keys. */
  id: string;
  /** For RSA, the size of the modulus. */
  bits?: number;
}

/** Why no sshd lets anyone in with this key, if so. */
export function faultInKey({ type, id, bits }: PublicKey): string | undefined {
  if (type.endsWith(CERTIFICATE)) return 'a certificate in a key file authorises nothing';
  if (bits !== undefined && bits < 1024) return 'sshd refuses RSA keys of under 1024 bits';
  if (bits !== undefined && bits > 16_384) return 'sshd refuses RSA keys of over 16384 bits';
  const curve = CURVES.get(/nistp\d+/.exec(type)?.[0] ?? '');
  return curve && !isOnCurve(splitFields(Buffer.from(id, 'base64'))?.[2], curve)
    ? 'the key is malformed: its point is not on its curve'
    : undefined;
}

function isOnCurve(point: Buffer | undefined, curve: string): boolean {
  try {
    // sshd takes only the uncompressed form, which starts with a 4.
    return point?.[0] === 4 && ECDH.convertKey(point, curve).length > 0;
  } catch {
    return false;
  }
}

/** The type that a blob names for itself. */
export function typeInside(base64: string): string | undefined {
  return splitFields(Buffer.from(base64, 'base64'))?.[0]?.toString('latin1');
}

/** The commonest key by far has just one spelling, and a fixed start and length, so it needs no decoding. */
const PLAIN_ED25519 = /^AAAAC3NzaC1lZDI1NTE5AAAAI[A-P][A-Za-z0-9+/]{42}$/;

/** Undefined unless sshd would read a key from this type and base64. */
export function decodeKey(lineType: string, base64: string): PublicKey | undefined {
  if (lineType === 'ssh-ed25519' && PLAIN_ED25519.test(base64)) return { type: lineType, id: base64 };
  const type = ALIASES.get(lineType) ?? lineType;
  const layout = LAYOUTS.get(type);
  if (!layout && !CERTIFICATE_TYPES.includes(type)) return undefined;
  const text = base64.replace(/[\r\v\f]/g, '');
  const blob = Buffer.from(text, 'base64');
  // Node's decoder forgives what sshd's does not, such as missing padding.
  if (blob.toString('base64') !== text) return undefined;
  if (!layout) {
    const named = blob.toString('latin1', 4, 4 + type.length) === type;
    return named ? { type, id: text } : undefined;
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
  const unchanged =
    inner === type &&
    name?.length === type.length &&
    values.every((value, index) => value.length === fields[index + 1]?.length);
  return {
    type,
    id: unchanged ? text : joinFields(fields),
    bits: type === 'ssh-rsa' ? bitLength(fields[2]) : undefined,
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

function bitLength(integer: Buffer | undefined): number {
  return integer?.length ? (integer.length - 1) * 8 + 32 - Math.clz32(integer.readUInt8(0)) : 0;
}

/** A leading zero stays only where it keeps the number positive. */
function shortestInteger(value: Buffer): Buffer {
  let start = 0;
  while (value[start] === 0 && (value[start + 1] ?? 0) < 0x80) start++;
  return value.subarray(start);
}
