import { spawnSync } from 'node:child_process';
import { closeSync, constants, openSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { makeTemporaryDirectory } from '../files/scratch.ts';
import { coreutilsEnvironment } from '../own-process.ts';

const { O_RDWR, O_RDONLY, O_WRONLY, O_NONBLOCK } = constants;

/** A nameless pipe, of which the end that we keep never blocks. Undefined where no FIFO can be made. */
export function openFifo(ours: 'read' | 'write'): { readFd: number; writeFd: number } | undefined {
  for (const base of [tmpdir(), '/run']) {
    let directory: string | undefined;
    let bothEnds: number | undefined;
    try {
      directory = makeTemporaryDirectory(base);
      const path = `${directory}/pipe`;
      spawnSync('mkfifo', [path], { env: coreutilsEnvironment(), stdio: 'ignore' });
      // Otherwise opening one end would wait for the other.
      bothEnds = openSync(path, O_RDWR);
      return {
        readFd: openSync(path, O_RDONLY | (ours === 'read' ? O_NONBLOCK : 0)),
        writeFd: openSync(path, O_WRONLY | (ours === 'write' ? O_NONBLOCK : 0)),
      };
    } catch {
      // The next place may be writable.
    } finally {
      if (bothEnds !== undefined) closeSync(bothEnds);
      if (directory) rmSync(directory, { recursive: true, force: true });
    }
  }
  return undefined;
}
