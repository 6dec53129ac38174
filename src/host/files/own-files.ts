// The agent's own files: state and reports. Managed files go through `Writer`.

import {
  appendFileSync,
  existsSync,
  fchmodSync,
  fchownSync,
  lstatSync,
  mkdirSync,
  readFileSync,
  statSync,
  unlinkSync,
  writeFileSync,
} from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { errorCode } from '../../common/problem.ts';
import { isRoot, withUmask } from '../own-process.ts';
import { AtomicWriter, type StageOptions } from './atomic-writer.ts';
import type { OpenFile } from './disk.ts';
import { directCalls } from './system-calls.ts';

export function defaultStateDirectory(): string {
  if (isRoot()) return '/var/lib/catalog-agent';
  return join(process.env.XDG_STATE_HOME || join(homedir(), '.local/state'), 'catalog-agent');
}

export function makePrivateDirectory(path: string): void {
  makeDirectory(path, 0o700);
}

/** Node's recursive mkdir never returns where a filesystem such as /proc answers "no such file". */
export function makeDirectory(path: string, mode = 0o755): void {
  if (existsSync(path)) return;
  makeDirectory(dirname(path));
  try {
    withUmask(() => mkdirSync(path, { mode }), 0);
  } catch (error) {
    if (!existsSync(path)) throw error;
  }
}

/** Undefined if there is no such file. */
export function readOwnFile(path: string): string | undefined {
  try {
    return readFileSync(path, 'utf8');
  } catch (error) {
    if (errorCode(error) === 'ENOENT' || errorCode(error) === 'ENOTDIR') return undefined;
    throw error;
  }
}

export function removeOwnFile(path: string): void {
  try {
    unlinkSync(path);
  } catch (error) {
    if (errorCode(error) !== 'ENOENT') throw error;
  }
}

interface WriteOptions extends StageOptions {
  temporary?: string;
  /** For a file that other programs read: one that is replaced keeps its owner and mode. */
  isShared?: boolean;
  /** The caller syncs the directory itself, after its next file there. */
  isFollowed?: boolean;
}

const atomic = new AtomicWriter((path, use) => use(path, directCalls));

/** Whether what is written there is appended, as to /dev/stdout. */
export function isStream(path: string): boolean {
  return /^\/(dev\/(null|std(out|err)|fd\/\d+)|proc\/self\/fd\/\d+)$/.test(path);
}

export function writeOwnFile(path: string, content: string | ((fd: number) => void), options: WriteOptions = {}): void {
  const { mode = 0o600, durable = false, temporary = `${path}.tmp` } = options;
  if (typeof content === 'string' && isStream(path)) {
    appendFileSync(path, content);
    return;
  }
  const old = options.isShared ? statSync(path, { throwIfNoEntry: false }) : undefined;
  const fill = ({ fd }: OpenFile): void => {
    if (old && isRoot()) fchownSync(fd, old.uid, old.gid);
    if (old) fchmodSync(fd, old.mode);
    if (typeof content === 'string') writeFileSync(fd, content);
    else content(fd);
  };
  withUmask(() => atomic.stage(temporary, fill, { mode, durable }));
  atomic.commit(temporary, path, () => {
    const existing = lstatSync(path, { throwIfNoEntry: false });
    if (existing && !existing.isFile() && !existing.isSymbolicLink()) throw new Error('it is not a regular file');
  });
  if (durable && !options.isFollowed) syncOwnDirectory(dirname(path));
}

/** Durably, but not atomically: for a new file whose reader can tell that it is cut short. It saves the disk a commit. */
export function createOwnFile(path: string, content: string): void {
  withUmask(() => atomic.stage(path, ({ fd }) => writeFileSync(fd, content)));
  syncOwnDirectory(dirname(path));
}

export function syncOwnDirectory(path: string): void {
  // The final dot follows a link, in case the directory is named by one.
  atomic.syncDirectory(`${path}/.`);
}
