import { spawnSync } from 'node:child_process';
import { closeSync, constants, openSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { makeTemporaryDirectory } from '../files/scratch.ts';
import { coreutilsEnvironment } from '../own-process.ts';
import { mayBeConfined, withShellPipe } from './confined.ts';

const { O_RDWR, O_RDONLY, O_WRONLY, O_NONBLOCK } = constants;

/** Never unmounted, so spare pipes keep nothing busy there. */
const RUN = '/run';
const MOST_AT_ONCE = 64;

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

/** Pipes to read from, which no command has had yet. */
const spares: Pipe[] = [];
let nextCount = 1;

/** Adds `count` pipes to `pipes`. */
function makeFifos(base: string, count: number, ours: 'read' | 'write', pipes: Pipe[] = []): Pipe[] {
  const directory = makeTemporaryDirectory(base);
  try {
    const paths = Array.from({ length: count }, (_, index) => `${directory}/pipe${index}`);
    spawnSync('mkfifo', paths, { env: coreutilsEnvironment(), stdio: 'ignore' });
    for (const path of paths) pipes.push(openEnds(path, ours));
    return pipes;
  } finally {
    rmSync(directory, { recursive: true, force: true });
  }
}

export function closeSparePipes(): void {
  for (const { readFd, writeFd } of spares.splice(0)) for (const fd of [readFd, writeFd]) closeSync(fd);
  nextCount = 1;
}

/** It takes a process to make pipes, so the more a run has used, the more are made at once. */
function takeSpare(): Pipe | undefined {
  if (spares.length === 0) {
    try {
      makeFifos(RUN, nextCount, 'read', spares);
      nextCount = Math.min(nextCount * 4, MOST_AT_ONCE);
    } catch (error) {
      // They may have taken the last descriptors, which the command needs.
      closeSparePipes();
      throw error;
    }
  }
  return spares.pop();
}

/** A nameless pipe, of which the end that we keep never blocks. Undefined where none can be made. */
export function openFifo(ours: 'read' | 'write'): Pipe | undefined {
  const ways = [tmpdir(), RUN].map((base) => () => makeFifos(base, 1, ours)[0]);
  if (ours === 'read') ways.unshift(takeSpare);
  if (mayBeConfined()) ways.unshift(() => withShellPipe((path) => openEnds(path, ours)));
  for (const way of ways) {
    try {
      return way();
    } catch {
      // The next directory may take a FIFO.
    }
  }
  return undefined;
}
