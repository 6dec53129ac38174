// Who may read a file that holds a secret.
import { formatMode } from '../common/modes.ts';
import { selfAndAncestors } from '../common/paths.ts';
import type { Catalog, ReadContext, SyncPlan } from './contract.ts';

const READABLE_BY_OTHERS = 0o004;

export function isWorldReadable({ mode }: { mode: number }): boolean {
  return (mode & READABLE_BY_OTHERS) !== 0;
}

/** The mode of a new file that holds a secret, where the catalog names none. */
export function privateMode(hasGroup: boolean): number {
  return hasGroup ? 0o640 : 0o600;
}

/** Whether the resource that owns this real path, or a tree around it, sets that attribute. */
export function isDeclared(attribute: 'mode' | 'group', path: string, { paths }: Catalog): boolean {
  return selfAndAncestors(path).some((each) =>
    paths
      .at(each)
      .some(
        ({ kind, recursive, resource }) =>
          kind === 'owns' && (each === path || recursive) && attribute in resource.params,
      ),
  );
}

/** For a system file, such as fstab, that is to hold a password. A mode that the catalog declares for it stands. */
export function* closeToOthers(file: string, { catalog, host }: ReadContext): SyncPlan {
  const path = host.files.resolve(file);
  const entry = host.files.entry(path);
  if (!entry || !isWorldReadable(entry) || isDeclared('mode', path, catalog)) return;
  const mode = entry.mode & ~0o007;
  yield {
    what: 'mode',
    path,
    from: formatMode(entry.mode),
    to: formatMode(mode),
    detail: 'for the password in it',
    actions: [{ kind: 'attributes', path, mode }],
  };
}
