// File names and config files need not be UTF-8. Each stray byte becomes a lone surrogate
// (U+DC80..U+DCFF) in the string, and the same byte again on the way out.
import { isUtf8 } from 'node:buffer';

const ESCAPE_BASE = 0xdc00;
const ESCAPED_BYTE = /[\udc80-\udcff]/u;
const ESCAPED_BYTES = /[\udc80-\udcff]{1,4096}/gu;

/** Both directions fill one buffer, since a list of millions of pieces would not fit the heap. */
export function bytesToText(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  const text = Buffer.allocUnsafe(2 * bytes.length);
  let [start, filled] = [0, 0];
  for (let at = 0; at < bytes.length; ) {
    const lead = bytes.readUInt8(at);
    const width = lead < 0x80 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
    const isContinued = ((bytes[at + 1] ?? 0) & 0xc0) === 0x80;
    if (width === 1 || (isContinued && isUtf8(bytes.subarray(at, at + width)))) {
      at += width;
    } else {
      if (start < at) filled += text.write(bytes.toString('utf8', start, at), filled, 'utf16le');
      filled = text.writeUInt16LE(ESCAPE_BASE + lead, filled);
      start = ++at;
    }
  }
  return text.toString('utf16le', 0, filled) + bytes.toString('utf8', start);
}

export function textToBytes(text: string): Buffer {
  if (!hasRawBytes(text)) return Buffer.from(text);
  const bytes = Buffer.allocUnsafe(Buffer.byteLength(text));
  let [start, filled] = [0, 0];
  for (const { 0: escaped, index } of text.matchAll(ESCAPED_BYTES)) {
    filled += bytes.write(text.slice(start, index), filled);
    // Latin-1 keeps the low byte of each character.
    filled += bytes.write(escaped, filled, 'latin1');
    start = index + escaped.length;
  }
  return bytes.subarray(0, filled + bytes.write(text.slice(start), filled));
}

export function hasRawBytes(text: string): boolean {
  return ESCAPED_BYTE.test(text);
}

export const MIB = 1024 * 1024;
