// The labels of the real disk's entries. Node has no calls for them, so stat reads them and chcon sets them.
import { closeSync, constants, openSync } from 'node:fs';
import { hasRawBytes } from '../../common/bytes.ts';
import { Failure, unlessFailing } from '../../common/problem.ts';
import { querySync } from '../commands/query.ts';
import { O_PATH } from '../files/directory-handles.ts';
import type { Address, EntryKind } from '../files/system-calls.ts';
import type { MountTable } from '../mounts/table.ts';
import { Expected } from './expected.ts';
import { isEnabled } from './kernel.ts';
import { Policy } from './policy.ts';

/** The kernel's own filesystems have labels too, but those are not the policy's files to give. */
const LABELLED_TYPE = /^(ext[234]|xfs|btrfs|tmpfs|zfs|f2fs|jfs|gfs2)$/;
const PASSED_FILE = '/proc/self/fd/3';

export function keepsLabels(path: string, mounts: MountTable): boolean {
  const mount = mounts.holding(path);
  if (!mount || !LABELLED_TYPE.test(mount.type) || mounts.mayHang(path)) return false;
  const isPredicted = mount.id < 0;
  return isPredicted
    ? !mount.options.some((each) => each.startsWith('context='))
    : mount.superOptions.includes('seclabel');
}

export function relabelOpen(fd: number, label: string, path: string): void {
  const { status, stderr } = querySync(['chcon', '--', label, PASSED_FILE], [fd]);
  if (status !== 0) throw new Failure(`cannot give ${path} the SELinux label ${label}`, { output: stderr });
}

/** What the labels need of the `Disk` that holds them. */
interface LabelledDisk {
  readonly mounts: MountTable;
  entry(path: string): { device: number; inode: number; changedAt: number } | undefined;
  attempt<T>(verb: string, path: string, use: (address: Address) => T): T;
}

export class DiskLabels {
  readonly expected = new Expected();
  private enabled: boolean | undefined;
  private loaded: Policy | undefined;
  /** A label is good for as long as its entry has this stamp. */
  private readonly known = new Map<string, { stamp: string | undefined; label: string }>();

  constructor(private readonly disk: LabelledDisk) {}

  get isEnabled(): boolean {
    this.enabled ??= isEnabled(this.disk.mounts);
    return this.enabled;
  }

  get policy(): Policy {
    this.loaded ??= new Policy();
    return this.loaded;
  }

  defaultFor(path: string, kind: EntryKind): string | undefined {
    // matchpathcon looks at each path, and would wait for a dead server.
    const isLocal = (other: string): boolean => !this.disk.mounts.mayHang(other);
    return this.policy.defaultFor(path, kind, (wanted) =>
      this.expected.along(path, (other) => wanted(other) && isLocal(other)),
    );
  }

  /** An entry's label. Undefined if nothing is there, or its filesystem keeps no labels. */
  of(path: string): string | undefined {
    const stamp = this.stampOf(path);
    if (stamp === undefined) return undefined;
    if (this.known.get(path)?.stamp !== stamp) this.readAlong(path);
    const shown = this.known.get(path)?.label ?? this.readOne(path);
    return this.policy.untranslated(shown);
  }

  /** Sets a label. `check` is given the open entry first, and may throw to refuse it. */
  set(path: string, label: string, check: (fd: number) => void): void {
    this.known.delete(path);
    this.holding('label', path, (fd) => {
      check(fd);
      relabelOpen(fd, label, path);
    });
  }

  /** Call after a command, which may have changed the policy. */
  forget(): void {
    if (this.loaded?.isOutdated) this.loaded = undefined;
  }

  private stampOf(path: string): string | undefined {
    const entry = this.isEnabled && keepsLabels(path, this.disk.mounts) ? this.disk.entry(path) : undefined;
    return entry && `${entry.device} ${entry.inode} ${entry.changedAt}`;
  }

  private readAlong(path: string): void {
    this.known.delete(path);
    const stamps = new Map<string, string | undefined>();
    const isWanted = (other: string): boolean => {
      if (this.known.has(other) || hasRawBytes(other)) return false;
      return (
        stamps
          .set(
            other,
            unlessFailing(() => this.stampOf(other)),
          )
          .get(other) !== undefined
      );
    };
    if (!isWanted(path)) return;
    const { stdout } = querySync(['stat', '--printf=%n\\0%C\\0', '--', ...this.expected.along(path, isWanted)]);
    for (const [, each = '', label = ''] of stdout.matchAll(/([^\0]*)\0([^\0]*)\0/g))
      if (label.includes(':')) this.known.set(each, { stamp: stamps.get(each), label });
  }

  /** Reads one label through a descriptor. That works for any name, and gives the reason if it fails. */
  private readOne(path: string): string {
    const argv = ['stat', '--dereference', '--printf=%C', PASSED_FILE];
    const { stdout, stderr } = this.holding('inspect', path, (fd) => querySync(argv, [fd]));
    if (!stdout.includes(':')) throw new Failure(`cannot read the SELinux label of ${path}`, { output: stderr });
    return stdout;
  }

  /** Gives `use` a descriptor of the entry itself, even if it is a link, and whatever becomes of its name. */
  private holding<T>(verb: string, path: string, use: (fd: number) => T): T {
    const fd = this.disk.attempt(verb, path, (address) => openSync(address, O_PATH | constants.O_NOFOLLOW));
    try {
      return use(fd);
    } finally {
      closeSync(fd);
    }
  }
}
