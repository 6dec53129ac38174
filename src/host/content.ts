// Reading and comparing file content. Whatever its size, a file is streamed through the same two buffers.
import { closeSync, readFileSync, readSync } from 'node:fs';
import { MIB } from '../common/bytes.ts';
import { Failure } from '../common/problem.ts';
import { type Content, type Disk, OPEN_SAFELY } from './disk.ts';

const CHUNK = 256 * 1024;
const first = Buffer.allocUnsafeSlow(CHUNK);
const second = Buffer.allocUnsafeSlow(CHUNK);
/** Node takes numeric flags, though its types say otherwise. */
const READ_TEXT = { encoding: 'utf8', flag: OPEN_SAFELY as unknown as string } as const;

export interface Reader {
  size: number;
  /** The next bytes, in `buffer` or not: a full chunk unless it is the last, and empty at the end. */
  next(buffer?: Buffer): Buffer;
  close(): void;
}

export function openReader(disk: Disk, content: Content): Reader {
  let position = 0;
  if (Buffer.isBuffer(content)) {
    const next = (): Buffer => {
      position += CHUNK;
      return content.subarray(position - CHUNK, position);
    };
    return { size: content.length, next, close() {} };
  }
  const { fd, stats } = disk.open(content.file);
  if (stats.uid !== (content.owner ?? stats.uid)) {
    closeSync(fd);
    throw new Failure(`${content.file} changed hands while being read`);
  }
  position = content.skip ?? 0;
  const next = (buffer = first): Buffer => {
    let filled = 0;
    try {
      // Files in /proc claim to be empty, so only a size above zero is believed.
      while (filled < CHUNK && (stats.size === 0 || position < stats.size)) {
        const count = readSync(fd, buffer, filled, CHUNK - filled, position);
        if (count === 0) break;
        filled += count;
        position += count;
      }
    } catch (error) {
      throw disk.explain(error, 'read', content.file);
    }
    return buffer.subarray(0, filled);
  };
  return { size: stats.size - position, next, close: () => closeSync(fd) };
}

export function withReader<T>(disk: Disk, content: Content, use: (reader: Reader) => T): T {
  const reader = openReader(disk, content);
  try {
    return use(reader);
  } finally {
    reader.close();
  }
}

export function readContent(disk: Disk, content: Content, limit: number): Buffer {
  if (Buffer.isBuffer(content)) return content;
  return withReader(disk, content, (reader) => {
    const chunks: Buffer[] = [];
    for (let total = 0, chunk = reader.next(); chunk.length > 0; chunk = reader.next()) {
      total += chunk.length;
      if (Math.max(total, reader.size) > limit) {
        throw new Failure(`${content.file} is larger than ${limit / MIB} MiB`, { code: 'EFBIG' });
      }
      chunks.push(Buffer.from(chunk));
    }
    return Buffer.concat(chunks);
  });
}

export function sameContent(disk: Disk, a: Content, b: Content): boolean {
  return withReader(disk, a, (left) =>
    withReader(disk, b, (right) => {
      if (left.size !== right.size && left.size > 0 && right.size > 0) return false;
      for (;;) {
        const chunk = left.next(first);
        if (!chunk.equals(right.next(second))) return false;
        if (chunk.length < CHUNK) return true;
      }
    }),
  );
}

/** `sameContent` for the commonest case, a small text in a file of `size` bytes, in one call into Node. */
export function holdsText(disk: Disk, file: string, size: number, text: string): boolean {
  // Bytes that are not UTF-8 are read as U+FFFD, so a text that has that character is compared as bytes.
  if (size === 0 || size >= CHUNK || text.includes('\ufffd')) return sameContent(disk, { file }, Buffer.from(text));
  if (size !== Buffer.byteLength(text)) return false;
  try {
    return (
      readFileSync(disk.pins.addressOf(file), READ_TEXT) === text || sameContent(disk, { file }, Buffer.from(text))
    );
  } catch (error) {
    throw disk.explain(error, 'read', file);
  }
}
