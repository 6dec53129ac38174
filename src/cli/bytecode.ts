// The saved bytecode of main.js. V8 checks only its own version and the length of the source, and crashes on damage.
// So main.bytecode holds the source and then the bytecode twice: comparing takes less time than loading Node's checksums.
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { Script } from 'node:vm';

/** Comparing through one small buffer is much quicker than filling a large one. */
const CHUNK_BYTES = 64 * 1024;

/** The script's value is the bundle's one function. */
export function compileBundle(source: Buffer, filename: string, cachedData?: Buffer): Script {
  return new Script(source.toString(), { filename, cachedData });
}

export function packBytecode(source: Buffer, bytecode: Buffer): Buffer {
  return Buffer.concat([source, bytecode, bytecode]);
}

function holdsAt(fd: number, position: number, expected: Buffer): boolean {
  const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
  for (let start = 0; start < expected.length; start += CHUNK_BYTES) {
    const length = readSync(fd, chunk, 0, Math.min(CHUNK_BYTES, expected.length - start), position + start);
    if (expected.compare(chunk, 0, length, start, Math.min(start + CHUNK_BYTES, expected.length)) !== 0) return false;
  }
  return true;
}

/** The bytecode in `file`, unless that is missing, is damaged or was made from other source. */
export function readBytecode(file: string, source: Buffer): Buffer | undefined {
  try {
    const fd = openSync(file, 'r');
    const bytecode = Buffer.allocUnsafe((fstatSync(fd).size - source.length) >> 1);
    readSync(fd, bytecode, 0, bytecode.length, source.length);
    const isSound = holdsAt(fd, 0, source) && holdsAt(fd, source.length + bytecode.length, bytecode);
    closeSync(fd);
    return isSound && bytecode.length > 0 ? bytecode : undefined;
  } catch {
    return undefined;
  }
}
