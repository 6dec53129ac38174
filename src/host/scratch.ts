import { lstatSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { parentOf } from '../common/paths.ts';

export interface Scratch {
  root: string;
  /** Every file in it now, by the path it stands for. */
  read(): Map<string, Buffer>;
}

/** Lets a tool that edits files in place work on private copies, so that a plan can learn what it would write. */
export async function withScratchRoot<T>(
  files: Map<string, Buffer>,
  directories: string[],
  work: (scratch: Scratch) => Promise<T>,
): Promise<T> {
  const root = mkdtempSync(`${tmpdir()}/catalog-agent-`);
  const read = (): Map<string, Buffer> => {
    const paths = readdirSync(root, { recursive: true, encoding: 'utf8' }).map((path) => `/${path}`);
    return new Map(
      paths.filter((path) => lstatSync(root + path).isFile()).map((path) => [path, readFileSync(root + path)]),
    );
  };
  try {
    for (const directory of [...directories, ...[...files.keys()].map(parentOf)])
      mkdirSync(root + directory, { recursive: true });
    for (const [path, content] of files) writeFileSync(root + path, content);
    return await work({ root, read });
  } finally {
    rmSync(root, { recursive: true, force: true });
  }
}
