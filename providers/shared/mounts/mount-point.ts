import { type Action, formatMode, type Host, type SyncPlan, selfAndAncestors } from '../../../src/sdk/index.ts';

/** Makes the mount point, and any directories above it, as root's and 0755. */
export function* planMountPoint(path: string, kind: 'file' | 'directory', { files, mounts }: Host): SyncPlan {
  const missing = selfAndAncestors(path).filter((each) => !mounts.at(each) && !files.entry(each));
  const actions = missing
    .reverse()
    .map(
      (each): Action =>
        each === path && kind === 'file'
          ? { kind: 'write', path, content: Buffer.alloc(0), basis: null }
          : { kind: 'mkdir', path: each },
    );
  if (actions.length > 0) yield { what: 'mount point', from: 'absent', to: kind, actions };
}

/**
 * The half of a File that comes before its Mount. While the bare directory is root's, nobody can fill
 * the disk beneath it when the mount is away. One that holds something is not ours to open up.
 */
export function* planBareMountPoint(path: string, kind: 'file' | 'directory' | undefined, host: Host): SyncPlan {
  if (host.mounts.at(path) || !kind) return;
  const entry = host.files.entry(path);
  if (!entry) return yield* planMountPoint(path, kind, host);
  if (entry.kind === 'link' && kind === 'directory') {
    const actions: Action[] = [
      { kind: 'remove', path },
      { kind: 'mkdir', path },
    ];
    return yield { what: 'mount point', from: 'link', to: kind, actions };
  }
  if (
    entry.kind !== 'directory' ||
    (entry.uid === 0 && (entry.mode & 0o777) === 0o755) ||
    host.files.list(path).length > 0
  )
    return;
  const from = `${entry.uid}:${entry.gid} ${formatMode(entry.mode)}`;
  yield {
    what: 'mount point',
    from,
    to: '0:0 0755',
    actions: [{ kind: 'attributes', path, uid: 0, gid: 0, mode: 0o755 }],
  };
}
