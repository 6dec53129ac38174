// Key files when their account gets a new uid. usermod re-owns only what is in a home that the user owns.
import {
  type Account,
  type Action,
  isWithin,
  normalizePath,
  type PlanContext,
  type SyncPlan,
  selfAndAncestors,
  unlessFailing,
} from '../../src/sdk/index.ts';
import { locationsIn, type Owner } from './locations.ts';
import { isOwnerManaged } from './other-resources.ts';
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
  // A later resource may mount the directory that holds them, or name another in sshd's config.
  context.finishAtEnd(function* () {
    for (const { path } of leftBehind(before, after, context)) {
      if (isOwnerManaged(path, context)) continue;
      // As a change of its own, it would owe the user's subscribers a second refresh.
      context.note(`${path} gets the new uid too`);
      yield { unreported: [givingTo(after, path)] };
    }
  });
  warnOfAbandoned(before, after, context);
}

/** With `%U` in its name, a key file stays with the old uid. */
function warnOfAbandoned(before: Account, after: Account, context: PlanContext): void {
  const current = keyPaths(after, after, context);
  if (!current) return;
  for (const path of keyPaths(before, after, context) ?? [])
    if (!current.includes(path) && context.host.files.entry(path)?.size)
      context.warn(
        `the keys in ${path} no longer open ${after.name}, and will open the next account with uid ${before.uid}`,
      );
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
