// Which copies the kernel takes away with a mount that is unmounted; see mount_namespaces(7).
import type { LiveMount } from '../mounts/mountinfo.ts';
import type { MountTable } from '../mounts/table.ts';

export class PredictedPropagation {
  /** The ids of the mounts that predicted remounts have cut off. */
  private readonly notSending = new Set<number>();
  private readonly notReceiving = new Set<number>();

  constructor(private readonly mounts: MountTable) {}

  remount(mount: LiveMount, options: string[]): void {
    for (const option of options) {
      const [, recursive, kind] = /^(r?)(private|unbindable|slave)$/.exec(option) ?? [];
      if (!kind) continue;
      for (const { id } of recursive ? this.mounts.within(mount.target) : [mount]) {
        this.notSending.add(id);
        if (kind !== 'slave') this.notReceiving.add(id);
      }
    }
  }

  /** Those on the same directory of a mount that receives from its parent, unless something is mounted beneath them. */
  copiesUnmountedWith(mount: LiveMount): LiveMount[] {
    const all = this.mounts.all();
    const receivers = this.receiversOf(mount.parent);
    return all.filter(
      (other) =>
        other.id !== mount.id &&
        receivers.has(other.parent) &&
        this.mounts.attachmentOf(other) === this.mounts.attachmentOf(mount) &&
        !all.some(({ parent, target }) => parent === other.id && target !== other.target),
    );
  }

  /** The ids of its peers, their slaves, and so on down. */
  private receiversOf(sender: number): Set<number> {
    const receivers = new Set<number>();
    if (this.notSending.has(sender)) return receivers;
    const all = this.mounts.all();
    const groups = new Set([all.find(({ id }) => id === sender)?.peerGroup]);
    for (const group of groups) {
      if (group === undefined) continue;
      for (const { id, peerGroup, masterGroup } of all) {
        if (peerGroup !== group && masterGroup !== group) continue;
        if (!this.notReceiving.has(id)) receivers.add(id);
        groups.add(peerGroup);
      }
    }
    return receivers;
  }
}
