// Files that another program is still writing. The watcher neither applies, copies nor edits one.
import { type Input, wasRewritten } from '../../catalog/inputs.ts';
import { unlessFailing } from '../../common/problem.ts';
import { fileOfInput } from '../../engine/whole-inputs.ts';
import type { Host } from '../../host/host.ts';
import { OpenFiles, type OpenForWriting } from '../../host/watch/writers.ts';
import { CATALOG_SETTLE_MS } from './agenda.ts';

export interface Unfinished {
  path: string;
  /** Undefined if the file is closed, but changed a moment ago. */
  writer?: OpenForWriting;
}

export function describeUnfinished({ path, writer }: Unfinished): string {
  return writer ? `process ${writer.pid} has ${path} open for writing` : `${path} keeps changing`;
}

/** Call after loading. A file that is closed by then, and has not changed since it was read, was read whole. */
export function unfinishedInput(inputs: readonly Input[]): Unfinished | undefined {
  const open = new OpenFiles();
  for (const input of inputs) {
    const found = fileOfInput(input);
    if (!found) continue;
    const { dev: device, ino: inode, ctimeMs } = found.stats;
    const writer = open.writerOf(found.real, { device, inode });
    // A script that appends line by line closes the file in between.
    const isFresh = Math.abs(Date.now() - ctimeMs) < CATALOG_SETTLE_MS;
    if (writer || isFresh || wasRewritten(input)) return { path: input.path, writer };
  }
  return undefined;
}

export function writerOf(path: string, open: OpenFiles, { files }: Host): OpenForWriting | undefined {
  const entry = unlessFailing(() => files.entry(path));
  return entry?.kind === 'file' ? open.writerOf(path, entry) : undefined;
}
