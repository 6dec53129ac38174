// File names and config files need not be UTF-8. Each stray byte becomes a lone surrogate
// (U+DC80..U+DCFF) in the string, and the same byte again on the way out.
import { isUtf8 } from 'node:buffer';

const ESCAPE_BASE = 0xdc00;
const ESCAPED_BYTE = /([\udc80-\udcff])/u;

export function bytesToText(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  const parts: string[] = [];
  let start = 0;
  for (let at = 0; at < bytes.length; ) {
    const lead = bytes.readUInt8(at);
    const width = lead < 0x80 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
    if (width === 1 || isUtf8(bytes.subarray(at, at + width))) {
      at += width;
    } else {
      parts.push(bytes.toString('utf8', start, at), String.fromCharCode(ESCAPE_BASE + lead));
      start = ++at;
    }
  }
  return parts.join('') + bytes.toString('utf8', start);
}

export function textToBytes(text: string): Buffer {
  if (!hasRawBytes(text)) return Buffer.from(text);
  const parts = text.split(ESCAPED_BYTE);
  return Buffer.concat(
    parts.map((part, index) => (index % 2 ? Buffer.of(part.charCodeAt(0) - ESCAPE_BASE) : Buffer.from(part))),
  );
}

export function hasRawBytes(text: string): boolean {
  return ESCAPED_BYTE.test(text);
}

export const MIB = 1024 * 1024;
