import { realpathSync, rmSync } from 'node:fs';
import { parentOf, selfAndAncestors } from '../../common/paths.ts';
import { unlessFailing } from '../../common/problem.ts';
import type { Disk } from '../files/disk.ts';
import { closeNameless, makeNameless } from '../files/nameless.ts';
import { makeTemporaryDirectory } from '../files/scratch.ts';

/** Each takes a descriptor, and a dry run keeps all its downloads. */
const MOST_NAMELESS = 500;

/** The private files that hold downloads. */
export class Downloads {
  private readonly nameless = new Set<string>();
  private directory: string | undefined;
  private count = 0;

  constructor(private readonly disk: Disk) {}

  /** A file on the filesystem of the real path `destination` if that can be had, and otherwise a name in $TMPDIR. */
  add(destination?: string, suffix = ''): string {
    const beside = destination === undefined ? undefined : unlessFailing(() => this.addBeside(destination));
    if (beside) return beside;
    this.directory ??= realpathSync(makeTemporaryDirectory());
    return `${this.directory}/${++this.count}${suffix}`;
  }

  has(file: string): boolean {
    return this.nameless.has(file) || (this.directory !== undefined && file.startsWith(`${this.directory}/`));
  }

  remove(file: string): void {
    if (this.nameless.delete(file)) closeNameless(file);
    else rmSync(file, { force: true });
  }

  close(): void {
    for (const file of this.nameless) this.remove(file);
    if (this.directory) rmSync(this.directory, { recursive: true, force: true });
  }

  private addBeside(destination: string): string | undefined {
    const { disk } = this;
    // A write to a server that has died would hang the agent itself.
    if (this.nameless.size >= MOST_NAMELESS || disk.prober.remotePointsTo(destination).length > 0) return undefined;
    // A dry run has not made the directories above it.
    const directory = selfAndAncestors(parentOf(destination)).find((each) => disk.entry(each)?.kind === 'directory');
    const file = makeNameless(directory ?? '/', disk);
    this.nameless.add(file);
    return file;
  }
}
