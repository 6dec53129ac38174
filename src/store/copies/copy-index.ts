import { existsSync, readdirSync, realpathSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { append, groupBy } from '../../common/collections.ts';
import { fileNameOf, headerFileOf, idOf, isHeaderFile, parseFileName, type Stored } from './format.ts';
import { BLOCK, fitsIn, type Space, shortfall, spaceFor } from './room.ts';

function byAge(a: Stored, b: Stored): number {
  return a.batch - b.batch || a.time - b.time;
}

function weigh(copies: readonly Stored[]): number {
  return copies.reduce((sum, { size }) => sum + Math.max(size, BLOCK), 0);
}

function spaceOf(copies: readonly Stored[]): Space {
  const total = { bytes: 0, inodes: 0 };
  for (const { size, batch } of copies) {
    const { bytes, inodes } = batch === 0 ? { bytes: size, inodes: 1 } : spaceFor(size);
    total.bytes += bytes;
    total.inodes += inodes;
  }
  return total;
}

/** Which copies the store has, and which of them go when room is needed. */
export class CopyIndex {
  /** The batch of this run's copies. */
  readonly batch: number;
  /** The copies of each path, oldest first. */
  private readonly byKey: Map<string, Stored[]>;
  /** The copies of earlier runs, a list for each run, oldest first. A copy in format 1 stands alone. */
  private readonly earlierRuns: Stored[][];
  private readonly earlier: Set<Stored>;
  private readonly earlierSpace: Space = { bytes: 0, inodes: 0 };
  /** The headers of copies that an undo has moved back. */
  private readonly strayHeaders: Set<string>;
  private realDirectory: string | undefined;

  static directoryIn(stateDirectory: string): string {
    return join(stateDirectory, 'backups');
  }

  static of(stateDirectory: string): CopyIndex {
    return new CopyIndex(CopyIndex.directoryIn(stateDirectory));
  }

  constructor(private readonly directory: string) {
    const names = existsSync(directory) ? readdirSync(directory) : [];
    const all = names.flatMap((name) => parseFileName(name) ?? []).sort(byAge);
    const headers = new Set(all.map((stored) => headerFileOf(fileNameOf(stored))));
    this.strayHeaders = new Set(names.filter((name) => isHeaderFile(name) && !headers.has(name)));
    this.batch = (all.at(-1)?.batch ?? 0) + 1;
    this.byKey = groupBy(all, ({ key }) => key);
    this.earlierRuns = [...groupBy(all, (stored) => stored.batch || stored).values()];
    this.earlier = new Set(all);
    for (const stored of all) this.count(stored, 1);
  }

  /** The copies with this key, or all copies, oldest first. */
  versions(key?: string): readonly Stored[] {
    return key === undefined ? [...this.byKey.values()].flat().sort(byAge) : (this.byKey.get(key) ?? []);
  }

  /** By the id that journals name it with. */
  find(id: string): Stored | undefined {
    return this.versions(id.split('-')[0]).findLast((each) => idOf(each) === id);
  }

  discard(ids: readonly string[]): void {
    for (const stored of ids.flatMap((id) => this.find(id) ?? [])) this.remove(stored);
  }

  fileOf(stored: Stored): string {
    this.realDirectory ??= realpathSync(this.directory);
    return join(this.realDirectory, fileNameOf(stored));
  }

  add(stored: Stored): void {
    this.strayHeaders.delete(headerFileOf(fileNameOf(stored)));
    append(this.byKey, stored.key, stored);
  }

  remove(stored: Stored): void {
    const file = this.fileOf(stored);
    for (const each of [headerFileOf(file), file]) rmSync(each, { recursive: true, force: true });
    const others = this.versions(stored.key).filter((each) => each !== stored);
    this.byKey.set(stored.key, others);
    if (this.earlier.delete(stored)) this.count(stored, -1);
  }

  /** Removes earlier runs' copies until `wanted` fits. None go if all together would not be enough. */
  makeRoom(wanted: Space, totalBytes: number): void {
    const missing = shortfall(this.directory, wanted);
    if (fitsIn(missing) || !fitsIn(missing, this.earlierSpace)) return;
    // Freed space is counted here, since some filesystems report freed blocks only a while later.
    const { bytes, inodes } = this.earlierSpace;
    const freed = (): Space => ({ bytes: bytes - this.earlierSpace.bytes, inodes: inodes - this.earlierSpace.inodes });
    const { older, previous } = this.inOrderOfRemoval(totalBytes);
    // If the previous run's copies must go anyway, they go first, so that older runs may keep theirs.
    for (const run of fitsIn(missing, spaceOf(older.flat())) ? older : [previous, ...older])
      if (!fitsIn(missing, freed())) for (const stored of run) this.remove(stored);
  }

  /** Brings the store within its bounds, as far as that can be done without a copy of this run or the previous. */
  prune(mostVersions: number, totalBytes: number): void {
    for (const name of this.strayHeaders) rmSync(join(this.directory, name), { force: true });
    for (const versions of [...this.byKey.values()])
      for (const stored of versions.slice(0, -mostVersions)) if (this.earlier.has(stored)) this.remove(stored);
    const { older, previous } = this.inOrderOfRemoval(totalBytes);
    const spared = weigh(previous) + weigh(this.versions().filter((stored) => !this.earlier.has(stored)));
    // If the last two runs alone exceed the limit, no removal would meet it, so only the older runs count.
    let total = weigh(older.flat()) + (spared > totalBytes ? 0 : spared);
    for (const run of older) {
      if (total <= totalBytes) return;
      total -= weigh(run);
      for (const stored of run) this.remove(stored);
    }
  }

  /** Runs that are over the limit by themselves come first, and then the oldest. */
  private inOrderOfRemoval(totalBytes: number): { older: Stored[][]; previous: Stored[] } {
    const runs = this.earlierRuns.map((run) => run.filter((stored) => this.earlier.has(stored)));
    const previous = runs.pop() ?? [];
    const isOversized = (run: Stored[]): boolean => weigh(run) > totalBytes;
    return { older: [...runs.filter(isOversized), ...runs.filter((run) => !isOversized(run))], previous };
  }

  private count(stored: Stored, sign: 1 | -1): void {
    const { bytes, inodes } = spaceOf([stored]);
    this.earlierSpace.bytes += sign * bytes;
    this.earlierSpace.inodes += sign * inodes;
  }
}
