import { append } from '../common/collections.ts';
import { parentOf, selfAndAncestors } from '../common/paths.ts';
import { unlessFailing } from '../common/problem.ts';
import type { Action } from '../host/actions.ts';
import type { Entry } from '../host/files/disk.ts';
import type { Host } from '../host/host.ts';

/** Notes what actions make in the directories that plans have asked about, through whichever bind. */
export class NewEntries {
  private readonly collecting = new Map<string, Map<string, Entry>[]>();

  collect(directory: string): ReadonlyMap<string, Entry> {
    const entries = new Map<string, Entry>();
    append(this.collecting, directory, entries);
    return entries;
  }

  /** Returns what to call once the action has succeeded, if it is of interest. */
  before(action: Action, { files, mounts }: Host): (() => void) | undefined {
    if (this.collecting.size === 0 || (action.kind !== 'write' && action.kind !== 'mkdir' && action.kind !== 'link'))
      return undefined;
    const interested = [action.path, ...mounts.aliasesOf(action.path)].flatMap((name) =>
      selfAndAncestors(parentOf(name))
        .flatMap((directory) => this.collecting.get(directory) ?? [])
        .map((entries) => ({ name, entries })),
    );
    if (interested.length === 0) return undefined;
    const read = (): Entry | undefined => unlessFailing(() => files.entry(action.path));
    const earlier = read();
    return () => {
      const entry = read();
      if (entry && entry.kind !== earlier?.kind) for (const { name, entries } of interested) entries.set(name, entry);
    };
  }
}
