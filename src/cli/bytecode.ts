// The parts of main.js, and their saved bytecode. V8 checks only its own version and the length of the source, and crashes
// on damage. So after a line that says where each part lies, main.bytecode holds each part's source and then its bytecode
// twice: comparing takes less time than loading Node's checksums.
import { openSync, readSync } from 'node:fs';
import { Script } from 'node:vm';

/** It starts with a form feed, since a rare byte is quick to find. */
const MARKER = '\f// part: ';
const MOST_INDEX_BYTES = 64 * 1024;

/** Start and length, counted from the end of the index. */
type Index = Record<string, [number, number]>;

/** The source of each part, by name. */
export function splitParts(bundle: Buffer): Map<string, Buffer> {
  const parts = new Map<string, Buffer>();
  const boundary = Buffer.from(MARKER);
  for (let start = 0, end = 0; end < bundle.length; start = end) {
    end = bundle.indexOf(boundary, start + 1);
    if (end < 0) end = bundle.length;
    const name = bundle.toString('latin1', start + MARKER.length, bundle.indexOf(10, start));
    parts.set(name, bundle.subarray(start, end));
  }
  return parts;
}

/** The script's value is a function that adds the part to the object that it is given. */
export function compilePart(source: Buffer, filename: string, cachedData?: Buffer): Script {
  return new Script(`(function (exports) {${source.toString()}\n})`, { filename, cachedData });
}

export function packBytecode(parts: { name: string; source: Buffer; bytecode: Buffer }[]): Buffer {
  const index: Index = {};
  let start = 0;
  const records = parts.map(({ name, source, bytecode }) => {
    const record = Buffer.concat([source, bytecode, bytecode]);
    index[name] = [start, record.length];
    start += record.length;
    return record;
  });
  return Buffer.concat([Buffer.from(`${JSON.stringify(index)}\n`), ...records]);
}

/** Gives a part's bytecode, unless that is missing, is damaged or was made from other source. The next call overwrites it. */
export function openBytecode(file: string): (name: string, source: Buffer) => Buffer | undefined {
  const readRecord = unlessDamaged(() => openRecords(file));
  return (name, source) => readRecord && unlessDamaged(() => unpack(readRecord(name), source));
}

function openRecords(file: string): (name: string) => Buffer {
  const fd = openSync(file, 'r');
  // Fresh memory costs more than reading does, so all records share one buffer. Only what is written of it is paid for.
  let shared = Buffer.allocUnsafeSlow(MOST_INDEX_BYTES);
  const read = (start: number, length: number): Buffer => shared.subarray(0, readSync(fd, shared, 0, length, start));
  const first = read(0, MOST_INDEX_BYTES).indexOf(10) + 1;
  const index: Index = JSON.parse(shared.toString('latin1', 0, first));
  shared = Buffer.allocUnsafeSlow(Math.max(...Object.values(index).map((place) => place[1])));
  return (name) => {
    const [start, length] = index[name] ?? [0, 0];
    return read(first + start, length);
  };
}

function unpack(record: Buffer, source: Buffer): Buffer | undefined {
  const middle = (source.length + record.length) >> 1;
  const bytecode = record.subarray(source.length, middle);
  const isSound = source.equals(record.subarray(0, source.length)) && bytecode.equals(record.subarray(middle));
  return isSound && bytecode.length > 0 ? bytecode : undefined;
}

function unlessDamaged<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
