// What was at a path, kept for as long as a command has yet to accept what replaced it.
// The backup store will not do: its copies may be waived or pruned, and it takes only one of a path in a run.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Original } from '../host/actions.ts';
import type { Disk } from '../host/files/disk.ts';
import { type EntryState, entryStateOf, intendedState } from '../host/files/entry-state.ts';
import { makePrivateDirectory, removeOwnFile, syncOwnDirectory } from '../host/files/own-files.ts';
import type { Host } from '../host/host.ts';
import { Copier, type Replacement } from './copies/copier.ts';
import { copyKeyOf } from './copies/format.ts';
import type { StateDirectory } from './state.ts';

const RECORD = /^unjudged-[0-9a-f]+\.json$/;

export interface Held {
  path: string;
  /** The path as it may be printed. */
  shownAs: string;
  /** The mount point of the filesystem that it is on. */
  mount: string | undefined;
  before: EntryState;
  after: EntryState;
  /** For a file. */
  original?: Omit<Original, 'stored'>;
}

const nameFor = (path: string, extension: string): string => `unjudged-${copyKeyOf(path)}.${extension}`;

function namesIn(directory: string): string[] {
  try {
    return readdirSync(directory);
  } catch {
    // It is not there yet, or else reading the state has warned of it.
    return [];
  }
}

export class UnjudgedEntries {
  private readonly copier: Copier;

  constructor(
    private readonly directory: StateDirectory,
    disk: Disk,
    private readonly host: Host,
  ) {
    this.copier = new Copier(disk, host);
  }

  /** Call before the action. Throws unless all that it takes to put the entry back is on disk. */
  hold(action: Replacement, shownAs: string): Held {
    const { directory, host } = this;
    const { path } = action;
    const entry = host.files.entry(path);
    const before = entryStateOf(path, entry, host);
    const after = intendedState(action, before, host.files);
    const held: Held = { path, shownAs, mount: host.mounts.holding(path)?.target, before, after };
    try {
      makePrivateDirectory(directory.path);
      if (entry?.kind === 'file') {
        const hasAttributes = this.copier.copy(action, entry, this.copyOf(held), this.fileFor(path, 'tmp'));
        held.original = { hasAttributes, accessedAt: entry.accessedAt, modifiedAt: entry.modifiedAt };
      }
      if (!directory.write(nameFor(path, 'json'), { held }, true)) throw directory.lastObstacle;
      return held;
    } catch (error) {
      this.release(held);
      throw error;
    }
  }

  copyOf({ path }: Held): string {
    return this.fileFor(path, 'old');
  }

  /** The record goes first and for good, or a power cut could have an accepted file taken back. */
  release(held: Held): void {
    this.directory.attempt(() => {
      removeOwnFile(this.fileFor(held.path, 'json'));
      syncOwnDirectory(this.directory.path);
      removeOwnFile(this.copyOf(held));
    });
  }

  /** What killed runs have left. Copies that no record names are removed. */
  leftOver(): Held[] {
    const { directory } = this;
    const names = namesIn(directory.path);
    const records = names.filter((name) => RECORD.test(name));
    const wanted = records.flatMap((name) => [name, name.replace(/json$/, 'old')]);
    for (const name of names.filter((each) => each.startsWith('unjudged-') && !wanted.includes(each)))
      directory.attempt(() => removeOwnFile(join(directory.path, name)));
    return records.flatMap((name) => (directory.read(name)?.held as Held | undefined) ?? []);
  }

  private fileFor(path: string, extension: string): string {
    return join(this.directory.path, nameFor(path, extension));
  }
}
