// The bundle's saved bytecode. V8 checks only its own version and the length of the source, and crashes on damage.
// So the file holds the source and then the bytecode twice: comparing takes less time than loading Node's checksums.
import { Script } from 'node:vm';

export function compileBundle(source: Buffer, filename: string, cachedData?: Buffer): Script {
  return new Script(`(function (require) {${source.toString()}\n})`, { filename, cachedData });
}

export function packBytecode(source: Buffer, bytecode: Buffer): Buffer {
  return Buffer.concat([source, bytecode, bytecode]);
}

/** Undefined unless `saved` is whole, and was made from this source. */
export function unpackBytecode(saved: Buffer, source: Buffer): Buffer | undefined {
  const middle = (source.length + saved.length) >> 1;
  const bytecode = saved.subarray(source.length, middle);
  const isSound = source.equals(saved.subarray(0, source.length)) && bytecode.equals(saved.subarray(middle));
  return isSound && bytecode.length > 0 ? bytecode : undefined;
}
