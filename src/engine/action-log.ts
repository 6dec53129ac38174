import { append } from '../common/collections.ts';
import { parentOf, selfAndAncestors } from '../common/paths.ts';
import { unlessFailing } from '../common/problem.ts';
import type { Action, Attributes, FileAction } from '../host/actions.ts';
import type { Entry } from '../host/files/disk.ts';
import type { Host } from '../host/host.ts';
import type { Resource } from '../sdk/contract.ts';

export interface Logged {
  /** The log's `count` once it was done. */
  at: number;
  by: Resource;
}

export interface LoggedWrite extends Logged, Attributes, Pick<FileAction, 'kind'> {
  /** When the last command before it ran. */
  commandAt: number;
  /** The file as an edit has left it. */
  left: Entry | undefined;
}

/** What a run has done so far, and in which order. A path is logged under each name that binds give it. */
export class ActionLog {
  count = 0;
  lastCommand: Logged | undefined;
  private readonly writes = new Map<string, LoggedWrite>();
  /** By directory, the `count` of the last action beneath it. */
  private readonly beneath = new Map<string, number>();
  /** The actions that `beneath` does not know yet. In most runs it is never asked. */
  private readonly unindexed: { name: string; at: number }[] = [];
  /** By real path, the `count` of the last action that made a link lead there. */
  private readonly linkedTo = new Map<string, number>();
  private readonly written = new Map<Resource, string[]>();

  add(action: Action, by: Resource, { files, mounts }: Host, left?: Entry): void {
    if (action.kind === 'remember' || action.kind === 'check') return;
    const at = ++this.count;
    if (action.kind === 'run' || action.kind === 'delegated') {
      this.lastCommand = { at, by };
      return;
    }
    const { uid, gid, mode }: Attributes = action.kind === 'remove' ? {} : action;
    append(this.written, by, action.path);
    const destination = action.kind === 'link' && unlessFailing(() => files.resolve(action.path));
    if (destination) this.linkedTo.set(destination, at);
    for (const name of [action.path, ...mounts.aliasesOf(action.path)]) {
      this.writes.set(name, { at, by, kind: action.kind, uid, gid, mode, commandAt: this.lastCommand?.at ?? 0, left });
      this.unindexed.push({ name, at });
    }
  }

  /** The last action on this very path, if it came after `since`. */
  writeAt(path: string, since: number): LoggedWrite | undefined {
    const write = this.writes.get(path);
    return write && write.at > since ? write : undefined;
  }

  /** Whether an action after `since` was on a path, on what it leads through, or with `isDeep` on something beneath it. */
  hasTouched(path: string, since: number, isDeep: boolean): boolean {
    if (this.writeAt(path, since) || (isDeep && this.lastBeneath(path) > since)) return true;
    const isReplaced = (each: string): boolean => (this.writeAt(each, since)?.kind ?? 'attributes') !== 'attributes';
    return selfAndAncestors(path).some((each) => isReplaced(each) || (this.linkedTo.get(each) ?? 0) > since);
  }

  pathsWrittenBy(resource: Resource): readonly string[] {
    return this.written.get(resource) ?? [];
  }

  /** The newest action goes first, so that each climb ends where a later one has been. */
  private lastBeneath(directory: string): number {
    for (const { name, at } of this.unindexed.splice(0).reverse()) {
      for (let above = parentOf(name); (this.beneath.get(above) ?? 0) < at; above = parentOf(above))
        this.beneath.set(above, at);
    }
    return this.beneath.get(directory) ?? 0;
  }
}
