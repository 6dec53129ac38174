import { lstatSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { parentOf } from '../../common/paths.ts';
import { withUmask } from '../own-process.ts';

const prefixFor = (pid: number | string): string => `catalog-agent-${pid}-`;

/** The directory is private, and named after this process so that the next run can clear it after a kill. */
export function makeTemporaryDirectory(base: string = tmpdir()): string {
  return mkdtempSync(`${base}/${prefixFor(process.pid)}`);
}

export function removeTemporaryDirectoriesOf(pid: string): void {
  try {
    for (const name of readdirSync(tmpdir()).filter((each) => each.startsWith(prefixFor(pid)))) {
      const path = `${tmpdir()}/${name}`;
      if (lstatSync(path).uid === process.geteuid?.()) rmSync(path, { recursive: true, force: true });
    }
  } catch {
    // Leftover directories hold nothing that matters, and must not stop a run.
  }
}

export interface Scratch {
  root: string;
  /** Every file now in the scratch root, by the path that it stands for. */
  read(): Map<string, Buffer>;
}

export async function withScratchRoot<T>(
  files: Map<string, Buffer>,
  directories: string[],
  work: (scratch: Scratch) => Promise<T>,
): Promise<T> {
  const root = makeTemporaryDirectory();
  const read = (): Map<string, Buffer> => {
    const paths = readdirSync(root, { recursive: true, encoding: 'utf8' }).map((path) => `/${path}`);
    return new Map(
      paths.filter((path) => lstatSync(root + path).isFile()).map((path) => [path, readFileSync(root + path)]),
    );
  };
  try {
    withUmask(() => {
      for (const directory of [...directories, ...[...files.keys()].map(parentOf)])
        mkdirSync(root + directory, { recursive: true });
      for (const [path, content] of files) writeFileSync(root + path, content);
    });
    return await work({ root, read });
  } finally {
    rmSync(root, { recursive: true, force: true });
  }
}
