// Reading and comparing file content. Whatever its size, a file is streamed through the same two buffers.
import { constants } from 'node:fs';
import { MIB } from '../../common/bytes.ts';
import { Failure } from '../../common/problem.ts';
import type { Content, Disk } from './disk.ts';
import { type BufferSlot, CHUNK } from './system-calls.ts';

export interface Reader {
  size: number;
  /** The next bytes, valid until that buffer is used again: a full chunk unless it is the last, and empty at the end. */
  next(slot?: BufferSlot): Buffer;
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
  const { fd, stats, calls } = disk.open(content.file, content.keepsAccessTime ? constants.O_NOATIME : undefined);
  if (stats.uid !== (content.owner ?? stats.uid)) {
    calls.close(fd);
    throw new Failure(`${content.file} changed hands while being read`);
  }
  position = content.skip ?? 0;
  // Files in /proc claim to be empty, so only a size above zero is believed.
  const end = stats.size || Infinity;
  const next = (slot: BufferSlot = 0): Buffer => {
    try {
      const chunk = calls.read(fd, position, end, slot);
      position += chunk.length;
      return chunk;
    } catch (error) {
      throw disk.explain(error, 'read', content.file);
    }
  };
  return { size: stats.size - position, next, close: () => calls.close(fd) };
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
        const chunk = left.next(0);
        if (!chunk.equals(right.next(1))) return false;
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
  const found = disk.attempt('read', file, (address, calls) => calls.readText(address));
  return found === text || sameContent(disk, { file }, Buffer.from(text));
}
