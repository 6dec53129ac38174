// Which other mounts the kernel takes away with one that is unmounted; see mount_namespaces(7).
import type { LiveMount } from '../mounts/mountinfo.ts';
import type { MountTable } from '../mounts/table.ts';

/** The ids of its peers, their slaves, and so on down. */
function receiversOf(sender: LiveMount | undefined, all: readonly LiveMount[]): Set<number> {
  const receivers = new Set<number>();
  const groups = new Set([sender?.peerGroup]);
  for (const group of groups) {
    if (group === undefined) continue;
    for (const { id, peerGroup, masterGroup } of all) {
      if (peerGroup !== group && masterGroup !== group) continue;
      receivers.add(id);
      groups.add(peerGroup);
    }
  }
  return receivers;
}

/** Those on the same directory of a mount that receives from its parent, unless something is mounted within them. */
export function unmountedWith(mount: LiveMount, mounts: MountTable): LiveMount[] {
  const all = mounts.all();
  const holder = all.find(({ id }) => id === mount.parent);
  const receivers = receiversOf(holder, all);
  return all.filter(
    (other) =>
      other.id !== mount.id &&
      receivers.has(other.parent) &&
      mounts.attachmentOf(other) === mounts.attachmentOf(mount) &&
      !all.some(({ parent, target }) => parent === other.id && target !== other.target),
  );
}
