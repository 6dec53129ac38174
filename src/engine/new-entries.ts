// The owner and mode of what a change creates. They are read back, so that defaults and inherited groups show too.
import { formatMode } from '../common/modes.ts';
import { unlessFailing } from '../common/problem.ts';
import { groupName, ownerName } from '../host/accounts/names.ts';
import type { MakeDirectory, MakeLink, WriteFile } from '../host/actions.ts';
import { entryBefore, entrySeenBy } from '../host/files/entry-state.ts';
import type { Host } from '../host/host.ts';
import type { Change } from '../sdk/contract.ts';

const KINDS = { write: 'file', mkdir: 'directory', link: 'link' } as const;

type Making = WriteFile | MakeDirectory | MakeLink;

/** The action by which a change puts a new entry in place. Ask before the change is made. */
export function creationIn({ what, actions }: Change, host: Host): Making | undefined {
  const last = actions.findLast(({ kind }) => kind !== 'attributes' && kind !== 'remember');
  // Other links are how a type keeps a state, such as a service's `enable`.
  const makes = last?.kind === 'write' || last?.kind === 'mkdir' || (last?.kind === 'link' && what === 'ensure');
  return makes && unlessFailing(() => entryBefore(last, host))?.kind !== KINDS[last.kind] ? last : undefined;
}

/** Ask once the change is made. */
export function withCreation(change: Change, creation: Making | undefined, host: Host): Change {
  const entry = creation && unlessFailing(() => entrySeenBy(creation, host));
  if (!entry) return change;
  const { kind, uid, gid, mode } = entry;
  const properties = {
    ...change.properties,
    creates: kind === 'link' || change.to === kind ? undefined : kind,
    owner: ownerName(uid, host),
    group: groupName(gid, host),
    mode: kind === 'link' ? undefined : formatMode(mode),
  };
  return { ...change, properties };
}
