import { append } from '../common/collections.ts';
import { parentOf, selfAndAncestors } from '../common/paths.ts';
import { unlessFailing } from '../common/problem.ts';
import type { Action } from '../host/actions.ts';
import type { Entry } from '../host/files/disk.ts';
import type { Host } from '../host/host.ts';
import type { Resource } from '../sdk/catalog.ts';
import type { NewEntry } from '../sdk/plan.ts';

/** Notes what actions make in the directories that plans have asked about, through whichever bind. */
export class NewEntries {
  private readonly collecting = new Map<string, Map<string, NewEntry>[]>();

  /** What `noop` resources pretend to make is on another host. */
  constructor(private readonly host: Host) {}

  collect(directory: string): ReadonlyMap<string, NewEntry> {
    const entries = new Map<string, NewEntry>();
    append(this.collecting, directory, entries);
    return entries;
  }

  /** Returns what to call once the action has succeeded, if it is of interest. */
  before(action: Action, maker: Resource, host: Host): (() => void) | undefined {
    if (host !== this.host || this.collecting.size === 0) return undefined;
    if (action.kind !== 'write' && action.kind !== 'mkdir' && action.kind !== 'link') return undefined;
    const { files, mounts } = host;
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
      if (entry && entry.kind !== earlier?.kind)
        for (const { name, entries } of interested) entries.set(name, { entry, maker });
    };
  }
}
