// SELinux keeps sshd from a key file with the wrong label, and so its user from the host.

import { type Change, type EntryKind, type Host, type ReadContext, withParts } from '../../../../src/sdk/index.ts';
import { isLabelManaged } from '../declared/other-resources.ts';
import type { KeyFile } from '../sshd/key-file.ts';
import { SSHD_DOMAIN } from '../verdict/file.ts';

const KEY_TYPE = 'ssh_home_t';

const isClosed = (label: string, kind: EntryKind, { labels }: Host): boolean =>
  (labels.access(SSHD_DOMAIN, label, kind) ?? 'allowed') !== 'allowed';

/** The policy's default if sshd can read that. It cannot in a home that the policy has not been told of. */
function readableLabel(path: string, kind: EntryKind, host: Host): string | undefined {
  const { labels } = host;
  const usual = labels.areKeptAt(path) ? labels.defaultFor(path, kind) : undefined;
  if (usual !== undefined && !isClosed(usual, kind, host)) return usual;
  const base = usual ?? labels.of(path);
  const forKeys = base && withParts(base, { type: KEY_TYPE });
  return forKeys && labels.isKnown(forKeys) ? forKeys : undefined;
}

/** Mends the labels of the file and of ~/.ssh, if they keep sshd out and no other resource sees to them. */
export function labelRepairs({ real, entry, directories, as }: KeyFile, context: ReadContext): Change[] {
  const { host } = context;
  if (!host.labels.isEnabled) return [];
  const steps = [...directories.slice(0, 1).filter(({ path }) => path.endsWith('/.ssh')), { path: real, entry }];
  return steps.flatMap(({ path, entry: each }): Change[] => {
    if (!each || (as && each.uid !== as.uid) || isLabelManaged(path, context)) return [];
    const from = host.labels.of(path);
    const label = from && isClosed(from, each.kind, host) && readableLabel(path, each.kind, host);
    return label && label !== from
      ? [{ what: 'label', path, from, to: label, actions: [{ kind: 'attributes', path, label, as }] }]
      : [];
  });
}
