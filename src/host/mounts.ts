import { readFileSync } from 'node:fs';
import { bytesToText } from '../common/bytes.ts';
import { isWithin, lineageOf } from '../common/paths.ts';
import { Failure, reasonOf } from '../common/problem.ts';
import { type LiveMount, parseMountinfo, visibleStacks } from './mountinfo.ts';

const REMOTE_TYPE =
  /^(nfs4?|cifs|smb3|smbfs|ceph|glusterfs|9p|afs|lustre|gpfs|beegfs|davfs|coda|orangefs|virtiofs|fuse(blk)?(\..*)?)$/;

/** Whether a server or a daemon must answer before a call on this filesystem returns. */
export function isRemote(type: string): boolean {
  return REMOTE_TYPE.test(type);
}

/** What is mounted where, by real path. */
export class MountTable {
  private stacks: Map<string, LiveMount[]> | undefined;
  private hasRemote: boolean | undefined;
  private readonly predicted = new Map<string, LiveMount[]>();

  /** The mount that a process sees at exactly this path. */
  at(path: string): LiveMount | undefined {
    return this.stackAt(path)?.at(-1);
  }

  stackAt(path: string): readonly LiveMount[] | undefined {
    return (this.predicted.size > 0 ? this.predicted.get(path) : undefined) ?? this.live().get(path);
  }

  /** The mount that this path lies on. */
  holding(path: string): LiveMount | undefined {
    const target = lineageOf(path).find((ancestor) => this.at(ancestor));
    return target === undefined ? undefined : this.at(target);
  }

  /** The mounts at or beneath this path. */
  within(path: string): LiveMount[] {
    const targets = new Set([...this.live().keys(), ...this.predicted.keys()]);
    return [...targets].flatMap((target) => (isWithin(target, path) ? (this.at(target) ?? []) : []));
  }

  /** Whether any mount is one that needs probing. */
  mayHang(): boolean {
    this.hasRemote ??= [...this.live().values()].flat().some(({ type }) => type === 'autofs' || isRemote(type));
    return this.hasRemote;
  }

  predict(target: string, stack: LiveMount[]): void {
    this.predicted.set(target, stack);
  }

  forget(): void {
    this.stacks = undefined;
    this.hasRemote = undefined;
  }

  private live(): Map<string, LiveMount[]> {
    try {
      this.stacks ??= visibleStacks(parseMountinfo(bytesToText(readFileSync('/proc/self/mountinfo'))));
    } catch (error) {
      throw new Failure(`cannot read /proc/self/mountinfo: ${reasonOf(error)}`, { hint: 'mount /proc first' });
    }
    return this.stacks;
  }
}
