// Key files when their account gets a new uid. usermod re-owns only what is in a home that the user owns.

import {
  type Account,
  type Action,
  type Change,
  Failure,
  isWithin,
  normalizePath,
  type PlanContext,
  reasonOf,
  type SyncPlan,
  selfAndAncestors,
  unlessFailing,
} from '../../../../src/sdk/index.ts';
import { isHandedOver } from '../../homes.ts';
import { keysOf, presentKeysOf } from '../declared/keys.ts';
import { isOwnerManaged } from '../declared/other-resources.ts';
import { tryKeyFile } from '../sshd/key-file.ts';
import { locationsIn, type Owner } from '../sshd/locations.ts';
import { variantsOf } from '../sshd/settings.ts';
import { trustedPath } from '../sshd/trusted-path.ts';
import { scopesFor } from './purge.ts';

/** Key files that kept the old uid would stop working, and belong to whoever gets that uid next. */
export function* reownKeyFiles(before: Account, after: Account, context: PlanContext): SyncPlan {
  for (const { path, inHome } of leftBehind(before, after, context)) {
    const change = reowning(path, before, after);
    // The change of uid has been reported, and stands for all of the home.
    yield inHome ? { unreported: change.actions } : change;
  }
}

/** A later resource may mount the key files of a renumbered account, or name other ones in sshd's config. */
export function* reownRevealedKeyFiles(before: Account, context: PlanContext): SyncPlan {
  const { accounts, files } = context.host;
  const after = accounts.localUser(before.name);
  if (!after || after.uid === before.uid) return;
  for (const { path } of leftBehind(before, after, context))
    if (!isOwnerManaged(path, context)) yield reowning(path, before, after);
  const heir = accounts.localUserById(before.uid);
  if (!heir) return;
  const hasOldUid = (path: string): boolean => unlessFailing(() => files.entry(path))?.uid === before.uid;
  const lost = keyPaths(after, after, context)?.find((path) => hasOldUid(path) && !isOwnerManaged(path, context));
  if (lost)
    throw new Failure(`the key file ${lost} still has the old uid ${before.uid}, which is now ${heir.name}'s`, {
      hint: `if it is ${before.name}'s, give it the new uid with chown`,
    });
}

/** Throws unless each key file, and each directory above one, can follow the account to its new uid. */
export function* requireKeysToFollow(before: Account, after: Account, context: PlanContext): SyncPlan {
  const { files, mounts, accounts } = context.host;
  const refusal = (why: string, hint?: string): Failure =>
    new Failure(`the uid stays ${before.uid}, or ${before.name} would be locked out: ${why}`, { hint });
  const byHand = 'give it the new uid with chown, and run again';
  const holdsKeys = (path: string): boolean => (tryKeyFile(path, before, context.host)?.byId.size ?? 0) > 0;
  const home = trustedPath(normalizePath(before.home), files);
  const current = keyPaths(after, before, context) ?? [];
  for (const file of (keyPaths(before, before, context) ?? []).filter(holdsKeys)) {
    if (!current.includes(file)) {
      const isLast = !current.some(holdsKeys) && presentKeysOf(after, context.catalog).every(({ fault }) => fault);
      if (isLast || losesKeys(file, current, before, after, context))
        throw refusal(`${file} is named after the uid`, 'copy it to the new name, or declare its keys');
      context.warn('undeclared', `${file} is named after the old uid, and would open the next account that gets it`);
      continue;
    }
    const mount = mounts
      .within(home)
      .find(
        ({ target }) => home !== '/' && isWithin(file, target) && !(target === home && isHandedOver(after, context)),
      );
    for (const path of selfAndAncestors(file).reverse()) {
      const entry = files.entry(path);
      if (!entry || entry.kind === 'link') break;
      if (entry.uid !== before.uid) continue;
      if (mount && isWithin(path, mount.target)) throw refusal(`${path} is on the mount ${mount.target}`, byHand);
      if (!isWithin(path, home) && accounts.localUsersById(before.uid).length > 1)
        throw refusal(`another account shares the uid that owns ${path}`, byHand);
      try {
        // Setting the mode that it has shows whether root may change it: it may be immutable, read-only or squashed.
        yield { unreported: [{ kind: 'attributes', path, mode: entry.mode, undo: false }] };
      } catch (error) {
        throw refusal(reasonOf(error), byHand);
      }
    }
  }
}

/** Whether a file that sshd will stop reading has a key that is not in the new files, not declared, and not to be purged. */
function losesKeys(old: string, current: string[], before: Account, after: Account, context: PlanContext): boolean {
  const { catalog, host } = context;
  if (scopesFor(after, context).some(({ sshd }) => sshd)) return false;
  const idsIn = (path: string): string[] => [...(tryKeyFile(path, before, host)?.byId.keys() ?? [])];
  const known = new Set([...current.flatMap(idsIn), ...keysOf(after, catalog).map(({ key }) => key?.id)]);
  const names = new Set(keysOf(after, catalog).map(({ comment }) => comment));
  const { lines = [] } = tryKeyFile(old, before, host) ?? {};
  return lines.some(({ key, comment }) => key && !known.has(key.id) && !names.has(comment));
}

/** The account's own key files, as they are named for `owner`. A config that cannot be understood is for the keys to report. */
function keyPaths(owner: Owner, account: Account, context: PlanContext): string[] | undefined {
  const find = (): string[] =>
    variantsOf(account, 'AuthorizedKeysFile', context)
      .flatMap((setting) => locationsIn(setting, owner, false, context))
      .flatMap(({ path, personal }) => (personal ? trustedPath(path, context.host.files) : []));
  return unlessFailing(find);
}

/** The key files, and the directories above them, that still have the old uid. None while an account has that uid. */
function* leftBehind(
  before: Account,
  after: Account,
  context: PlanContext,
): Generator<{ path: string; inHome: boolean }> {
  const { files, mounts, accounts } = context.host;
  if (accounts.localUserById(before.uid)) return;
  const home = trustedPath(normalizePath(after.home), files);
  for (const file of keyPaths(after, after, context) ?? []) {
    for (const path of selfAndAncestors(file).reverse()) {
      const inHome = isWithin(path, home);
      const entry = inHome && mounts.at(path) ? undefined : files.entry(path);
      if (!entry || entry.kind === 'link') break;
      if (entry.uid === before.uid) yield { path, inHome };
    }
  }
}

function reowning(path: string, before: Account, { uid }: Account): Change {
  const actions: Action[] = [{ kind: 'attributes', path, uid, undo: false }];
  return { what: 'owner', path, from: String(before.uid), to: String(uid), actions };
}
