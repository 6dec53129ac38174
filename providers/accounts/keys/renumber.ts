// Key files when their account gets a new uid. usermod re-owns only what is in a home that the user owns.
import {
  type Account,
  type Action,
  Failure,
  isWithin,
  normalizePath,
  type PlanContext,
  reasonOf,
  type SyncPlan,
  selfAndAncestors,
  unlessFailing,
} from '../../../src/sdk/index.ts';
import { isHandedOver } from '../../shared/accounts/homes.ts';
import { presentKeysOf } from './declared.ts';
import { tryKeyFile } from './key-file.ts';
import { locationsIn, type Owner } from './locations.ts';
import { variantsOf } from './sshd/settings.ts';
import { trustedPath } from './trusted-path.ts';

/** Left with the old uid, they would stop working, and belong to whoever gets that uid next. */
export function* reownKeyFiles(before: Account, after: Account, context: PlanContext): SyncPlan {
  if (context.host.accounts.localUserById(before.uid)) return;
  for (const { path, inHome } of leftBehind(before, after, context)) {
    const actions = [givingTo(after, path)];
    if (inHome) yield { unreported: actions };
    else yield { what: 'owner', path, from: String(before.uid), to: String(after.uid), actions };
  }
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
      if (!current.some(holdsKeys) && presentKeysOf(after, context.catalog).every(({ fault }) => fault))
        throw refusal(`${file} is named after the uid`, 'copy it to the new name, or declare its keys');
      context.warn(`the keys in ${file} will no longer open ${before.name}, since it is named after the old uid`);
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

/** The account's own key files, as they are named for `owner`. A config that cannot be understood is for the keys to report. */
function keyPaths(owner: Owner, account: Account, context: PlanContext): string[] | undefined {
  const find = (): string[] =>
    variantsOf(account, 'AuthorizedKeysFile', context)
      .flatMap((setting) => locationsIn(setting, owner, false, context))
      .flatMap(({ path, personal }) => (personal ? trustedPath(path, context.host.files) : []));
  return unlessFailing(find);
}

/** The key files, and the directories above them, that still have the old uid. */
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

function givingTo({ uid }: Account, path: string): Action {
  return { kind: 'attributes', path, uid, undo: false };
}
