// Values in a form that is equal for two spellings of one meaning.
import { createHash } from 'node:crypto';
import { bytesToText, MIB } from '../../common/bytes.ts';
import { isMapping } from '../../common/collections.ts';

export const LARGEST_SHOWN = MIB;

/** What cannot be shown as text. Its digest is only ever compared. */
export class Opaque {
  constructor(
    readonly description: string,
    readonly digest = '',
  ) {}
}

export function opaqueContent(pieces: Iterable<Buffer>, isLarge: boolean): Opaque {
  const hash = createHash('sha256');
  for (const piece of pieces) hash.update(piece);
  return new Opaque(isLarge ? 'too large to show' : 'binary', hash.digest('hex'));
}

export function contentOf(bytes: Buffer): string | Opaque {
  const isLarge = bytes.length > LARGEST_SHOWN;
  return isLarge || bytes.includes(0) ? opaqueContent([bytes], isLarge) : bytesToText(bytes);
}

/** Catalogs differ in whether 80 and true are text, and in whether one item is a list. */
export function isSame(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (a === undefined || b === undefined) return false;
  if (Array.isArray(a) || Array.isArray(b)) {
    const [first, second] = [a, b].map((each): unknown[] => (Array.isArray(each) ? each : [each])) as [
      unknown[],
      unknown[],
    ];
    return first.length === second.length && first.every((item, index) => isSame(item, second[index]));
  }
  if (!isMapping(a) || !isMapping(b)) return typeof a !== 'object' && typeof b !== 'object' && String(a) === String(b);
  const keys = Object.keys(a);
  return keys.length === Object.keys(b).length && keys.every((key) => isSame(a[key], b[key]));
}
