// Half of a YAML file or a template is often valid, and a purge would take what the other half declares.
import { realpathSync, type Stats, statSync } from 'node:fs';
import { type Input, notingInputs, wasRewritten } from '../catalog/inputs.ts';
import { Failure } from '../common/problem.ts';
import { findWriter } from '../host/watch/writers.ts';

/** To look through every process's files is slow on a busy host, and a writer seldom pauses for longer. */
const LONGEST_PAUSE_MS = 5 * 60_000;

/** An input need not exist, and the loader has reported one that cannot be read. */
export function fileOfInput({ path }: Input): { real: string; stats: Stats } | undefined {
  try {
    const stats = statSync(path);
    return stats.isFile() ? { real: realpathSync.native(path), stats } : undefined;
  } catch {
    return undefined;
  }
}

/** Throws if a file that `load` has read was being written. Half of a JSON file never loads, so that needs no look. */
export function loadWhole<T>(load: () => T): T {
  const inputs: Input[] = [];
  const loaded = notingInputs(inputs, load);
  requireWhole(inputs);
  return loaded;
}

export function requireWhole(inputs: readonly Input[]): void {
  for (const input of inputs) {
    const file = fileOfInput(input);
    if (!file) continue;
    const { dev: device, ino: inode, size, ctimeMs } = file.stats;
    if ((input.path.endsWith('.json') && size > 0) || Date.now() - ctimeMs > LONGEST_PAUSE_MS) continue;
    const writer = findWriter(file.real, { device, inode, modifiedAt: ctimeMs });
    if (!writer && !wasRewritten(input)) continue;
    throw new Failure(writer ? `process ${writer.pid} has it open for writing` : 'it changed while it was read', {
      location: { file: input.path },
      hint: 'run again once it is complete; a file that is written under another name and then renamed always is',
    });
  }
}
