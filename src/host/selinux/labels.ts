import type { Disk, DiskView } from '../files/disk.ts';
import type { EntryKind } from '../files/system-calls.ts';
import type { MountTable } from '../mounts/table.ts';
import { keepsLabels } from './disk-labels.ts';
import { canonical, type Decision, decide, hasRanges } from './kernel.ts';

/** What plans may know of SELinux. All paths are real ones. Unless it `isEnabled`, ask nothing else. */
export class Labels {
  constructor(
    private readonly disk: Disk,
    private readonly view: DiskView,
    private readonly mounts: MountTable,
  ) {}

  get isEnabled(): boolean {
    return this.disk.labels.isEnabled;
  }

  /** Whether each entry of the filesystem there has a label of its own. */
  areKeptAt(path: string): boolean {
    return this.isEnabled && keepsLabels(path, this.mounts);
  }

  /** An entry's label. Undefined if nothing is there, or a dry run cannot tell. */
  of(path: string): string | undefined {
    return this.areKeptAt(path) ? this.view.label(path) : undefined;
  }

  /** What the policy gives a new entry, if it says. */
  defaultFor(path: string, kind: EntryKind): string | undefined {
    return this.disk.labels.defaultFor(path, kind);
  }

  /** Announces the paths whose labels will be asked for, in order, so that one process can read many. */
  expect(paths: readonly string[]): void {
    this.disk.labels.expected.add(paths);
  }

  /** A label as the kernel would show it. Throws if the policy does not know it. */
  spell(label: string): string {
    return this.disk.labels.policy.spell(label);
  }

  /** The SELinux user that an account logs in as. */
  userFor(login: string, groups: () => string[]): string | undefined {
    return this.disk.labels.policy.userFor(login, groups);
  }

  isKnown(label: string): boolean {
    return canonical(label) !== undefined;
  }

  /** Whether a daemon of this type may read a file, or pass through a directory. Undefined if there is no such type. */
  access(type: string, label: string, kind: EntryKind): Decision | undefined {
    const daemon = `system_u:system_r:${type}${hasRanges() ? ':s0-s0:c0.c1023' : ''}`;
    return kind === 'directory'
      ? decide(daemon, label, 'dir', ['search'])
      : decide(daemon, label, 'file', ['open', 'read']);
  }
}
