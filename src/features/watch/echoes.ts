import { unlessFailing } from '../../common/problem.ts';
import type { Action, WriteFile } from '../../host/actions.ts';
import { differenceFrom, type EntryState, entryStateOf, intendedState } from '../../host/files/entry-state.ts';
import type { Host } from '../../host/host.ts';

const MOST_REMEMBERED = 20_000;

/** Tells the events that need no run: those of the agent's own writes, and writes to files whose content is free. */
export class Echoes {
  private readonly written = new Map<string, EntryState>();
  private readonly seen = new Map<string, string>();

  /** The state is the one that was meant, so that a write by someone else just after ours is not taken for ours. */
  noteOwn(action: Action, host: Host): void {
    if (!('path' in action) || action.kind === 'check') return;
    const { path } = action;
    this.seen.delete(path);
    this.written.delete(path);
    // A source may have changed since it was copied, but not the stored copy of a file that was put back.
    const isFixed = ({ content, original }: WriteFile): boolean =>
      Buffer.isBuffer(content) || (original !== undefined && !original.shouldMove);
    const isKnown = action.kind === 'write' ? isFixed(action) : action.kind !== 'attributes';
    const found = isKnown && !host.mounts.mayHang(path) && this.look(path, host);
    if (!found || this.written.size >= MOST_REMEMBERED) return;
    const { uid = found.uid, gid = found.gid, mode = found.mode } = action.kind === 'remove' ? {} : action;
    this.written.set(path, { ...intendedState(action, found, host.files), uid, gid, mode, label: found.label });
  }

  isEcho(path: string, ignoresContent: boolean, host: Host): boolean {
    if (host.mounts.mayHang(path)) return false;
    const own = this.written.get(path);
    if (own && unlessFailing(() => differenceFrom(own, path, host.files.entry(path), host) === undefined)) return true;
    this.written.delete(path);
    const state = ignoresContent ? this.look(path, host) : undefined;
    if (!state) return false;
    const now = JSON.stringify({ ...state, size: undefined });
    if (this.seen.get(path) === now) return true;
    if (this.seen.size >= MOST_REMEMBERED) this.seen.clear();
    this.seen.set(path, now);
    return false;
  }

  /** By the next run, the last one's events have come, though they may not have been judged. */
  startRun(isWhole: boolean, areAllJudged: boolean): void {
    if (areAllJudged) this.written.clear();
    if (isWhole) this.seen.clear();
  }

  private look(path: string, host: Host): EntryState | undefined {
    return unlessFailing(() => entryStateOf(path, host.files.entry(path), host));
  }
}
