// Taking a key out of every file that could let it in. Whatever cannot be done fails, and the rest still is.

import {
  type Account,
  componentsOf,
  Failure,
  independently,
  isBeneath,
  normalizePath,
  type PlanContext,
  type SyncPlan,
  unique,
  unlessFailing,
  warnOnce,
} from '../../../../src/sdk/index.ts';
import { existingAccount, expectedOwner, likelyKeyFiles } from '../declared/expected-account.ts';
import { recallTargets } from '../declared/history.ts';
import { belongingIn, type DeclaredKey, declaredKeys, isFor, keysOf, settledKeys } from '../declared/keys.ts';
import { contentOwner, isDeclaredKey, lineEditor } from '../declared/other-resources.ts';
import type { KeyLine } from '../format/authorized-keys.ts';
import {
  copiesIn,
  distinctFiles,
  type KeyFile,
  linesHolding,
  linesNamed,
  openKeyFile,
  sshdPaths,
} from '../sshd/key-file.ts';
import { isPersonal } from '../sshd/locations.ts';
import { reportUnmounted } from '../sshd/mounted.ts';
import { opensAccount } from '../verdict/index.ts';
import { briefNames, isLeaving, sharersOf } from '../verdict/sharing.ts';
import { keyRemoval, type Removal } from './edits.ts';
import { requireSuccessor } from './lockout.ts';

/** Enough base64 to tell one key from another of its type. */
const TELLING_BASE64 = /[A-Za-z0-9+/]{60,}|AAAAC3Nza[A-Za-z0-9+/]{24,}/;

interface Holder {
  account: Account;
  exists: boolean;
}

/** The key's account, or a stand-in for a removed one, whose files would open the next account of its name. */
function holderOf({ user }: DeclaredKey, context: PlanContext): Holder {
  const account = existingAccount(user, context);
  if (account) return { account, exists: true };
  const former = { ...expectedOwner(user, context), uid: -1, gid: -1, comment: '', shell: '', local: true };
  return { account: former, exists: false };
}

/** The files that sshd reads for the account or, if the config does not tell, every file that it might. */
function sshdPathsOf({ account, exists }: Holder, context: PlanContext): string[] {
  const configured = (): string[] => sshdPaths(account, context);
  // Which groups a departed account was in is not known, but a file with a fixed name may be another's alone.
  if (!exists) return [...(unlessFailing(configured) ?? []), ...likelyKeyFiles(account.name, context, isPersonal)];
  try {
    return configured();
  } catch (error) {
    context.fail(error);
    return likelyKeyFiles(account.name, context);
  }
}

export function* revokeKey(declared: DeclaredKey, context: PlanContext): SyncPlan {
  const { host } = context;
  if (settledKeys(host).has(declared)) return;
  const { target, key, comment } = declared;
  const holder = holderOf(declared, context);
  const { account } = holder;
  const named = [...(target === undefined ? [] : [target]), ...recallTargets(account.name, host).keys()];
  const files = distinctFiles(
    unique([...named, ...sshdPathsOf(holder, context)]).flatMap((path) => {
      try {
        if (holder.exists || named.includes(path)) reportUnmounted(path, context);
        return openKeyFile(path, account, host);
      } catch (error) {
        // What is out of reach for an account that does not exist lets nobody in.
        if (holder.exists || named.includes(path)) context.fail(error);
        return [];
      }
    }),
  );
  const revocable = (file: KeyFile, lines: KeyLine[]): KeyLine[] =>
    lines.filter((line) => !isDeclaredKey(line, file, context));
  const sameName = files.flatMap((file) => revocable(file, linesNamed(file, comment)));
  const ids = new Set([key?.id, ...sameName.map((line) => line.key?.id)]);

  const removals = files.map((file) => ({ file, lines: revocable(file, linesHolding(file, ids)) }));
  if (holder.exists) requireSuccessor(declared, removals, account, context);

  for (const { file, lines } of removals) {
    if (lines.length > 0) yield* independently(removeFrom({ file, lines }, declared, holder, named, context), context);
    requireNoLookalike(declared, file, new Set(lines), context);
    const revoked = [...copiesIn(file, key?.id), ...linesNamed(file, comment)];
    if (holder.exists) reportDeclaredCopy(declared, file, revoked, context);
  }
  settledKeys(host).add(declared);
}

/** The accounts that the key is still meant to open through this file. */
function othersKeeping({ key, comment }: DeclaredKey, file: KeyFile, context: PlanContext): Account[] {
  // Where the config cannot be understood, a file that is named after the account is taken to be its alone.
  const isNamedAfterIt =
    isBeneath(file.path, normalizePath(file.account.home)) || componentsOf(file.path).includes(file.account.name);
  const sharers = isNamedAfterIt ? (unlessFailing(() => sharersOf(file, context)) ?? []) : sharersOf(file, context);
  const revokesIt = (other: DeclaredKey): boolean =>
    !other.present &&
    (key && other.key ? other.key.id === key.id : other.comment === comment) &&
    context.willApply(other.resource);
  return sharers.filter((other) => !isLeaving(other, context) && !keysOf(other, context.catalog).some(revokesIt));
}

/** `named` are the files that the catalog, now or earlier, gave as the key's target. */
export function* removeFrom(
  removal: Removal,
  declared: DeclaredKey,
  holder: Holder,
  named: string[],
  context: PlanContext,
): SyncPlan {
  const { file, lines } = removal;
  const stays = (why: string, hint?: string): Failure =>
    new Failure(`the ${declared.present ? 'old ' : ''}key stays in ${file.path}, because ${why}`, { hint });
  const others = named.includes(file.path) ? [] : othersKeeping(declared, file, context);
  if (others.length > 0 && !holder.exists) return;
  if (others.length > 0)
    throw stays(
      `sshd also reads that file for ${briefNames(others)}`,
      declared.present ? "revoke it with the file as 'target'" : "name the file as 'target' to remove it there",
    );
  // A resource that has failed, or has yet to run, does not get to keep the key in.
  const owner = contentOwner(file, context);
  if (owner && context.outcomeOf(owner) === 'applied') throw stays(`${owner.ref} sets that file's content`);
  const editor = lines.map((line) => lineEditor(line, file, context)).find(Boolean);
  if (editor && context.willApply(editor)) throw stays(`${editor.ref} puts it there`);
  yield keyRemoval(removal, 'key').map((change) => ({ ...change, resource: declared.resource }));
}

/** Reports a revoked key that another resource declares present. */
function reportDeclaredCopy(declared: DeclaredKey, file: KeyFile, revoked: KeyLine[], context: PlanContext): void {
  const { bySpelling } = declaredKeys(context.catalog);
  const [other] = revoked.flatMap(({ spelling }) => belongingIn(file, bySpelling.get(spelling), context));
  if (!other) return;
  const message = `the key stays in ${file.path}, because ${other.resource.ref} declares it`;
  if (!isFor(other, file.account)) {
    if (unlessFailing(() => opensAccount(file, file.account, context))) context.fail(new Failure(message));
  } else if ((declared.target ?? file.path) === file.path && other.key?.id === declared.key?.id) {
    // Puppet revokes by the name alone, so to it this is a key's change of name.
    if (context.catalog.fromPuppet) warnOnce('nothing in Puppet', message, context);
    else context.notDone(message, 'drop one of the two; a key that only gets a new name needs no revocation');
  }
}

/** Fails the revocation of a key that was cut short, if a line that stays holds the same base64. */
function requireNoLookalike(
  { fault, resource }: DeclaredKey,
  file: KeyFile,
  leaving: Set<KeyLine>,
  context: PlanContext,
): void {
  const fragment = fault && TELLING_BASE64.exec(resource.params.key ?? '')?.[0];
  const index = fragment ? file.lines.findIndex((line) => line.spelling.includes(fragment) && !leaving.has(line)) : -1;
  if (index >= 0)
    context.fail(new Failure(`${file.path}:${index + 1} looks like this key, but stays, because ${fault}`));
}
