// A copy is a hard link to the old file or a duplicate, named HASH-TIME-SIZE-BATCH. Its header adds `.json` to that.
// One directory listing is the whole index. In format 1 the name has no batch, and the header is the file's first line.

import { createHash } from 'node:crypto';
import { lstatSync } from 'node:fs';
import { textToBytes } from '../../common/bytes.ts';
import { isMapping } from '../../common/collections.ts';
import type { Attributes, Original } from '../../host/actions.ts';
import { withReader } from '../../host/files/content.ts';
import type { Disk, FileContent } from '../../host/files/disk.ts';
import { readOwnFile } from '../../host/files/own-files.ts';

export const COPY_VERSION = 2;
const NAME = /^([0-9a-f]{32})-(\d+)-(\d+)(?:-(\d+))?$/;

export interface Stored {
  key: string;
  time: number;
  size: number;
  /** Counts the runs that kept copies, so that their order owes nothing to the clock. 0 in format 1. */
  batch: number;
}

export interface Header
  extends Required<Attributes>,
    Partial<Omit<Original, 'stored' | 'shouldMove' | 'takeDuplicate'>> {
  version: number;
  path: string;
  /** The path as it may be printed, if it holds a secret. */
  shownAs?: string;
  /** The mount point of the filesystem that it was on. The oldest copies lack it, and `above`. */
  mount?: string;
  parent: Attributes;
  above?: Attributes[];
}

export interface Backup extends Required<Attributes>, Pick<Header, 'path' | 'shownAs' | 'mount'> {
  time: number;
  size: number;
  /** The owners and modes of the directories above the file, nearest first, in case they have to be made again. */
  ancestors: Attributes[];
  content: FileContent;
  /** The file's times, and whether its ACL was kept. Format 1 lacks this. */
  original?: Original;
}

/** The copy of a directory is kept under its path with a slash at the end. */
export function copyKeyOf(path: string): string {
  return createHash('sha256').update(textToBytes(path)).digest('hex').slice(0, 32);
}

/** The id by which journals name a copy. A copy that repeats the one before takes over its id. */
export function idOf({ key, time, size }: Stored): string {
  return `${key}-${time}-${size}`;
}

export function fileNameOf(stored: Stored): string {
  return stored.batch === 0 ? idOf(stored) : `${idOf(stored)}-${stored.batch}`;
}

export function parseFileName(name: string): Stored | undefined {
  const [, key, time, size, batch = 0] = NAME.exec(name) ?? [];
  return key ? { key, time: Number(time), size: Number(size), batch: Number(batch) } : undefined;
}

export function headerFileOf(file: string): string {
  return `${file}.json`;
}

export function isHeaderFile(name: string): boolean {
  return name.endsWith('.json') && NAME.test(name.slice(0, -'.json'.length));
}

/** Undefined for a copy that is gone, damaged, or in a newer format. */
export function openCopy(file: string, { time, size, batch }: Stored, disk: Disk): Backup | undefined {
  const found = lstatSync(file, { throwIfNoEntry: false });
  if (!found) return undefined;
  const firstLine = batch === 0 ? firstLineOf(file, disk) : undefined;
  const skip = firstLine?.length;
  const header = parseHeader(firstLine?.toString() ?? readOwnFile(headerFileOf(file)) ?? '');
  if (header?.version !== (firstLine ? 1 : COPY_VERSION) || found.size < (skip ?? 0) + size) return undefined;
  const { version: _version, parent, above = [], hasAttributes, accessedAt, modifiedAt, ...rest } = header;
  const hasTimes = accessedAt !== undefined && modifiedAt !== undefined;
  const original = hasTimes ? { stored: file, hasAttributes, accessedAt, modifiedAt } : undefined;
  return { ...rest, ancestors: [parent, ...above], time, size, content: { file, skip }, original };
}

function firstLineOf(file: string, disk: Disk): Buffer {
  const start = withReader(disk, { file }, (reader) => reader.next());
  return start.subarray(0, start.indexOf('\n') + 1);
}

function parseHeader(text: string): Header | undefined {
  try {
    const header: unknown = JSON.parse(text);
    return isMapping(header) ? (header as unknown as Header) : undefined;
  } catch {
    return undefined;
  }
}
