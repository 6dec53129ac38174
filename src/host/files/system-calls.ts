// Every call that the agent makes on managed files. Arguments and results are plain data, so that a
// child process can make the call instead (see relay/).

import * as fs from 'node:fs';
import { bytesToText } from '../../common/bytes.ts';
import { copyAttributes } from './cp.ts';

export const OPEN_SAFELY = fs.constants.O_NOFOLLOW | fs.constants.O_NONBLOCK | fs.constants.O_NOCTTY;
export const CHUNK = 256 * 1024;

const buffers = [Buffer.allocUnsafeSlow(CHUNK), Buffer.allocUnsafeSlow(CHUNK)] as const;
/** Node takes numeric flags, though its types say otherwise. */
const READ_TEXT = { encoding: 'utf8', flag: OPEN_SAFELY as unknown as string } as const;

/** A path as the kernel is given it. */
export type Address = string | Buffer;
export type Status = Pick<
  fs.Stats,
  'mode' | 'uid' | 'gid' | 'size' | 'dev' | 'ino' | 'nlink' | 'ctimeMs' | 'mtimeMs' | 'atimeMs'
>;
export type EntryKind = 'file' | 'directory' | 'link' | 'special';
/** Which of two shared buffers a read may fill. */
export type BufferSlot = 0 | 1;

export function entryKindOf({ mode }: Status): EntryKind {
  const { S_IFMT, S_IFREG, S_IFDIR, S_IFLNK } = fs.constants;
  const format = mode & S_IFMT;
  return format === S_IFREG ? 'file' : format === S_IFDIR ? 'directory' : format === S_IFLNK ? 'link' : 'special';
}

function listNames(address: Address): string[] {
  // Node's types omit the buffer encoding, which names that are not UTF-8 need.
  const directory = fs.opendirSync(address, { encoding: 'buffer' as BufferEncoding, bufferSize: 256 });
  try {
    const names: string[] = [];
    for (let item = directory.readSync(); item; item = directory.readSync()) {
      names.push(bytesToText(item.name as unknown as Buffer));
    }
    return names;
  } finally {
    directory.closeSync();
  }
}

/** Reads a full chunk, unless the file ends or `end` is reached first. */
function read(fd: number, position: number, end: number, slot: BufferSlot): Buffer {
  const buffer = buffers[slot];
  let filled = 0;
  while (filled < CHUNK && position + filled < end) {
    const count = fs.readSync(fd, buffer, filled, CHUNK - filled, position + filled);
    if (count === 0) break;
    filled += count;
  }
  return buffer.subarray(0, filled);
}

function write(fd: number, bytes: Buffer, position: number): void {
  for (let done = 0; done < bytes.length; ) done += fs.writeSync(fd, bytes, done, bytes.length - done, position + done);
}

export const directCalls = {
  lstat: (address: Address): Status | undefined => fs.lstatSync(address, { throwIfNoEntry: false }),
  fstat: (fd: number): Status => fs.fstatSync(fd),
  readlink: (address: Address): string => bytesToText(fs.readlinkSync(address, 'buffer')),
  readText: (address: Address): string => fs.readFileSync(address, READ_TEXT),
  list: listNames,
  read,
  write,
  copyAttributes,
  access: fs.accessSync,
  open: fs.openSync,
  close: fs.closeSync,
  fsync: fs.fsyncSync,
  ftruncate: fs.ftruncateSync,
  futimes: fs.futimesSync,
  fchmod: fs.fchmodSync,
  fchown: fs.fchownSync,
  chmod: fs.chmodSync,
  chown: fs.chownSync,
  lchown: fs.lchownSync,
  mkdir: fs.mkdirSync,
  symlink: fs.symlinkSync,
  rename: fs.renameSync,
  rmdir: fs.rmdirSync,
  unlink: fs.unlinkSync,
};

/** A file descriptor means something only to the calls that opened it. */
export type SystemCalls = typeof directCalls;

export interface OpenFile {
  fd: number;
  stats: Status;
  calls: SystemCalls;
}
