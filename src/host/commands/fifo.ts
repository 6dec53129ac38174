import { spawnSync } from 'node:child_process';
import { closeSync, constants, openSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { makeTemporaryDirectory } from '../files/scratch.ts';
import { coreutilsEnvironment } from '../own-process.ts';
import { mayBeConfined, withShellPipe } from './confined.ts';

const { O_RDWR, O_RDONLY, O_WRONLY, O_NONBLOCK } = constants;

interface Pipe {
  readFd: number;
  writeFd: number;
}

function openEnds(path: string, ours: 'read' | 'write'): Pipe {
  // Otherwise opening one end would wait for the other.
  const bothEnds = openSync(path, O_RDWR);
  try {
    return {
      readFd: openSync(path, O_RDONLY | (ours === 'read' ? O_NONBLOCK : 0)),
      writeFd: openSync(path, O_WRONLY | (ours === 'write' ? O_NONBLOCK : 0)),
    };
  } finally {
    closeSync(bothEnds);
  }
}

function withFifoIn<T>(base: string, open: (path: string) => T): T {
  const directory = makeTemporaryDirectory(base);
  try {
    spawnSync('mkfifo', [`${directory}/pipe`], { env: coreutilsEnvironment(), stdio: 'ignore' });
    return open(`${directory}/pipe`);
  } finally {
    rmSync(directory, { recursive: true, force: true });
  }
}

/** A nameless pipe, of which the end that we keep never blocks. Undefined where none can be made. */
export function openFifo(ours: 'read' | 'write'): Pipe | undefined {
  const open = (path: string): Pipe => openEnds(path, ours);
  const ways = [tmpdir(), '/run'].map((base) => () => withFifoIn(base, open));
  if (mayBeConfined()) ways.unshift(() => withShellPipe(open));
  for (const way of ways) {
    try {
      return way();
    } catch {
      // The next directory may take a FIFO.
    }
  }
  return undefined;
}
