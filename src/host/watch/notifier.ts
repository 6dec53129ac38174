// inotify, through fs.watch. Directories are watched, so a file that is replaced by a rename is still seen.
import { type FSWatcher, readFileSync, watch } from 'node:fs';
import { bytesToText } from '../../common/bytes.ts';
import { elapsed } from '../../common/clock.ts';
import { childOf, nameOf } from '../../common/paths.ts';
import { errorCode, reasonOf, unlessFailing } from '../../common/problem.ts';
import { kernelPath } from '../files/directory-handles.ts';
import type { Entry } from '../files/disk.ts';
import type { Host } from '../host.ts';

const DEFAULT_QUEUE = 16_384;
/** Node reads events until there are none, so a writer that outruns it would keep it from all else. */
const MOST_EVENTS_A_SECOND = 2000;
const LIMITS: Record<string, string> = {
  ENOSPC: 'the kernel has no more watches (see fs.inotify.max_user_watches)',
  EMFILE: 'the kernel has no more watchers (see fs.inotify.max_user_instances)',
};

export interface Listener {
  /** With `isItself`, a watched directory may have been replaced by one that looks the same. */
  changed(path: string, isItself: boolean): void;
  /** Anything may have changed, and some paths are not watched until the next renewal. */
  overflowed(): void;
}

/** One for each inode, which binds may show at several paths. */
interface Watch {
  watcher: FSWatcher;
  paths: string[];
  /** The inode may be gone, and its number in use again. */
  isSuspect: boolean;
}

export interface Renewal {
  /** Not watched until now, so what happened there before went unseen. */
  added: string[];
  /** For each reason, what could not be watched. */
  refused: Map<string, string[]>;
}

function queueLength(): number {
  try {
    return Number(readFileSync('/proc/sys/fs/inotify/max_queued_events', 'latin1'));
  } catch {
    return DEFAULT_QUEUE;
  }
}

export class Notifier {
  private watches = new Map<string, Watch>();
  /** Node hides the kernel's word of an overflow. It reads the whole queue in one turn, so a long one can be counted. */
  private readonly fullQueue = Math.min(queueLength() / 2, MOST_EVENTS_A_SECOND);
  private eventsThisTurn = 0;

  constructor(private readonly listener: Listener) {}

  /**
   * Watches these real paths from now on, and no others. Each is looked at only once those before it are watched, so
   * give a directory ahead of what is in it.
   */
  renew(wanted: Iterable<{ path: string; kind: Entry['kind'] }>, { files }: Host): Renewal {
    const renewal: Renewal = { added: [], refused: new Map() };
    const old = this.watches;
    const known = new Map([...old].map(([inode, { paths, isSuspect }]) => [inode, isSuspect ? [] : paths]));
    this.watches = new Map();
    for (const { path, kind } of wanted) {
      const entry = unlessFailing(() => files.entry(path));
      if (entry?.kind !== kind) continue;
      const inode = `${entry.device} ${entry.inode}`;
      try {
        const [present, kept] = [this.watches.get(inode), old.get(inode)];
        const each = present ?? (kept && !kept.isSuspect ? kept : this.start(path, kind));
        if (present?.paths.includes(path)) continue;
        each.paths = [...(present?.paths ?? []), path];
        this.watches.set(inode, each);
        if (!known.get(inode)?.includes(path)) renewal.added.push(path);
      } catch (error) {
        if (errorCode(error) === 'ENOENT') continue;
        const reason = LIMITS[errorCode(error) ?? ''] ?? reasonOf(error);
        if (!renewal.refused.get(reason)?.push(path)) renewal.refused.set(reason, [path]);
      }
    }
    for (const [inode, each] of old) if (this.watches.get(inode) !== each) each.watcher.close();
    return renewal;
  }

  close(): void {
    for (const { watcher } of this.watches.values()) watcher.close();
    this.watches.clear();
  }

  private start(path: string, kind: Entry['kind']): Watch {
    let recent = { since: elapsed(), events: 0 };
    const watcher = watch(kernelPath(path), { encoding: 'buffer' }, (type, bytes) => {
      this.count();
      if (elapsed() - recent.since > 1000) recent = { since: elapsed(), events: 0 };
      if (++recent.events > MOST_EVENTS_A_SECOND) {
        // The events that are still queued for it go uncounted.
        this.eventsThisTurn = Infinity;
        watcher.close();
        return;
      }
      const name = bytesToText(bytes ?? Buffer.alloc(0));
      // An event on the watched inode itself comes under the name that it was first watched by.
      const isItself = kind !== 'directory' || name === '' || (type === 'rename' && name === nameOf(path));
      started.isSuspect ||= isItself && type === 'rename';
      for (const each of started.paths) {
        if (isItself) this.listener.changed(each, kind === 'directory' && type === 'rename');
        if (kind === 'directory' && name !== '') this.listener.changed(childOf(each, name), false);
      }
    });
    const started: Watch = { watcher, paths: [], isSuspect: false };
    watcher.on('error', () => this.distrustAll());
    return started;
  }

  private count(): void {
    if (this.eventsThisTurn++ > 0) return;
    setImmediate(() => {
      if (this.eventsThisTurn >= this.fullQueue) this.distrustAll();
      this.eventsThisTurn = 0;
    });
  }

  private distrustAll(): void {
    for (const each of this.watches.values()) each.isSuspect = true;
    this.listener.overflowed();
  }
}
