// The file that RevokedKeys names: a list of public keys, or a binary KRL (see PROTOCOL.krl in OpenSSH). Pure.

import { createHash } from 'node:crypto';
import { splitLines } from '../../../../src/sdk/index.ts';
import type { PublicKey } from '../../../shared/ssh/key-blob.ts';
import { parseKeyLine } from '../format/authorized-keys.ts';

const KRL_MAGIC = Buffer.from('SSHKRL\n\0', 'latin1');
/** The magic, the format's version, and the list's version, date and flags. */
const KRL_HEADER_BYTES = KRL_MAGIC.length + 4 + 3 * 8;
/** The sections that name plain keys: by their blobs, and by two hashes of those. */
const KEY_SECTIONS = [2, 3, 5];
const SIGNATURE_SECTION = 4;

export interface RevokedKeys {
  /** In base64: the keys' blobs, or hashes of them. */
  entries: Set<string>;
  /** Why sshd cannot use the file, which makes it refuse every key. */
  fault?: string;
}

export function parseRevokedKeys(content: Buffer): RevokedKeys {
  if (!content.subarray(0, KRL_MAGIC.length).equals(KRL_MAGIC)) return parseKeyList(content.toString('latin1'));
  try {
    return { entries: new Set(parseKrl(content)) };
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return { entries: new Set(), fault: 'is damaged' };
  }
}

export function isRevoked({ id }: PublicKey, { entries }: RevokedKeys): boolean {
  const hashed = (hash: string): string => createHash(hash).update(id, 'base64').digest('base64');
  return entries.size > 0 && (entries.has(id) || entries.has(hashed('sha1')) || entries.has(hashed('sha256')));
}

function parseKeyList(text: string): RevokedKeys {
  const entries = new Set<string>();
  for (const [index, line] of splitLines(text).entries()) {
    if (/^[ \t]*(#|\n|\0|$)/.test(line)) continue;
    const { key, options } = parseKeyLine(line);
    if (!key || options !== '') return { entries, fault: `has no plain key on line ${index + 1}` };
    entries.add(key.id);
  }
  return { entries };
}

/** Throws a RangeError where the content ends too soon. */
function parseKrl(content: Buffer): string[] {
  const entries: string[] = [];
  let at = KRL_HEADER_BYTES;
  const readString = (limit = content.length): Buffer => {
    const start = at + 4;
    at = start + content.readUInt32BE(at);
    if (at > limit) throw new RangeError('a field runs past its end');
    return content.subarray(start, at);
  };
  // A reserved field, and the comment.
  readString();
  readString();
  while (at < content.length && content[at] !== SIGNATURE_SECTION) {
    const holdsKeys = KEY_SECTIONS.includes(content.readUInt8(at++));
    const { length } = readString();
    const end = at;
    if (holdsKeys) for (at -= length; at < end; ) entries.push(readString(end).toString('base64'));
  }
  return entries;
}
