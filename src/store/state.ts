import { renameSync } from 'node:fs';
import { join } from 'node:path';
import { isMapping, type Mapping } from '../common/collections.ts';
import { reasonOf } from '../common/problem.ts';
import { makePrivateDirectory, readOwnFile, writeOwnFile } from '../host/files/own-files.ts';
import type { Memory } from '../host/host.ts';

export const STATE_VERSION = 1;

export interface OwedRefresh {
  resource: string;
  /** The resource whose change asked for it. */
  cause: string;
  since: string;
  catalog: string;
  /** A hash of the resource's parameters. Older records lack it. */
  declaration?: string;
}

/** The state directory. Losing it, or being unable to write to it, costs a warning here; callers judge what follows. */
export class StateDirectory {
  /** Why the last write that failed did so. */
  lastObstacle: unknown;
  private readonly warned = new Set<string>();
  private readonly untouchable = new Set<string>();

  constructor(
    readonly path: string,
    readonly readOnly: boolean,
    private readonly warn: (message: string) => void,
  ) {}

  /** A versioned JSON file; undefined if it is missing or cannot be used. */
  read(name: string): Mapping | undefined {
    const path = join(this.path, name);
    try {
      const text = readOwnFile(path);
      const value: unknown = text === undefined ? undefined : JSON.parse(text);
      if (value === undefined || (isMapping(value) && value.version === STATE_VERSION)) return value;
      if (!isMapping(value) || typeof value.version !== 'number') throw new SyntaxError();
      this.untouchable.add(name);
      this.warn(`${path} has format ${value.version}, from a newer release; it is left alone and not used`);
    } catch (error) {
      if (error instanceof SyntaxError) {
        this.warn(`${path} is damaged, so what it held is forgotten`);
        this.attempt(() => renameSync(path, `${path}.damaged`));
      } else {
        this.untouchable.add(name);
        this.warn(`cannot read ${path}: ${reasonOf(error)}`);
      }
    }
    return undefined;
  }

  write(name: string, fields: Mapping, durable: boolean): boolean {
    if (this.untouchable.has(name)) {
      this.lastObstacle = `${name} is unreadable or from a newer release`;
      return false;
    }
    const text = `${JSON.stringify({ version: STATE_VERSION, ...fields })}\n`;
    return this.attempt(() => writeOwnFile(join(this.path, name), text, { durable }));
  }

  /** Runs work that writes here, and tells whether it was done. */
  attempt(work: () => void): boolean {
    if (this.readOnly) return false;
    try {
      makePrivateDirectory(this.path);
      work();
      return true;
    } catch (error) {
      this.lastObstacle = error;
      const reason = reasonOf(error);
      if (!this.warned.has(reason)) this.warn(`cannot write state in ${this.path}: ${reason}`);
      this.warned.add(reason);
      return false;
    }
  }
}

/** For looking only. The run that follows says what is wrong with the files. */
export function stateToRead(stateDirectory: string): StateDirectory {
  return new StateDirectory(stateDirectory, true, () => {});
}

/** What one run leaves for the next. */
export class State implements Memory {
  readonly owed: Set<OwedRefresh>;
  private readonly memory: Map<string, unknown>;
  private hasNewMemory = false;

  constructor(
    readonly directory: StateDirectory,
    private readonly beforeSave?: () => void,
  ) {
    const stored = directory.read('state.json');
    const entries = (value: unknown): [string, unknown][] => (isMapping(value) ? Object.entries(value) : []);
    const owed = entries(stored?.owed).flatMap(([resource, value]) => (isMapping(value) ? { resource, ...value } : []));
    this.owed = new Set(owed as OwedRefresh[]);
    this.memory = new Map(entries(stored?.memory));
  }

  recall(key: string): unknown {
    return this.memory.get(key);
  }

  /** With `isFollowed`, it is stored by the next call. */
  remember(key: string, value: unknown, isFollowed = false): void {
    this.hasNewMemory ||= JSON.stringify(this.memory.get(key)) !== JSON.stringify(value);
    if (value === undefined) this.memory.delete(key);
    else this.memory.set(key, value);
    if (isFollowed || !this.hasNewMemory) return;
    this.hasNewMemory = false;
    this.save();
  }

  /** Tells whether the state was stored. */
  save(): boolean {
    if (this.directory.readOnly) return false;
    this.beforeSave?.();
    // Keyed by the resource, and by more where several catalogs owe it one.
    const owed = new Map<string, OwedRefresh>();
    for (const each of this.owed)
      owed.set(owed.has(each.resource) ? `${each.resource} ${owed.size}` : each.resource, each);
    const fields = { owed: Object.fromEntries(owed), memory: Object.fromEntries(this.memory) };
    return this.directory.write('state.json', fields, true);
  }
}
