// Rotation: a new key under an old name ends the old key, in every file that sshd reads for the account.
import {
  type Account,
  independently,
  type PlanContext,
  type ReadContext,
  type SyncPlan,
  type Unreported,
  unique,
  unlessFailing,
} from '../../../../src/sdk/index.ts';
import { accountsOpenedBy, placedLineOf } from '../declared/intended.ts';
import { type DeclaredKey, isAnothersKey } from '../declared/keys.ts';
import { contentOwner, isDeclaredLine } from '../declared/other-resources.ts';
import type { KeyLine } from '../format/authorized-keys.ts';
import { type KeyFile, linesHolding, linesNamed, openKeyFile, sshdPaths, tryKeyFile } from '../sshd/key-file.ts';
import { requireKeyFileMounted } from '../sshd/mounted.ts';
import { sharersOf } from '../verdict/sharing.ts';
import { requireSafeRotation } from './lockout.ts';
import { removeFrom } from './revoke.ts';

const keyFor = ({ user, target, comment }: DeclaredKey): string => `old keys of ${user}:${target ?? ''}:${comment}`;

function recallOldKeys(declared: DeclaredKey, { host }: ReadContext): string[] {
  const stored = host.recall(keyFor(declared));
  return Array.isArray(stored) ? stored.map(String) : [];
}

function rememberOldKeys(declared: DeclaredKey, ids: string[] | undefined): Unreported {
  return { unreported: [{ kind: 'remember', key: keyFor(declared), value: ids }] };
}

/** The account that the key opens, and its other key files. None if sshd does not read the key's own file. */
function otherFiles(declared: DeclaredKey, file: KeyFile, context: ReadContext): { account: Account; paths: string[] } {
  const [account = file.account] = accountsOpenedBy(declared, file.account, context);
  // With a target, the key itself does not need sshd's config.
  const all = unlessFailing(() => sshdPaths(account, context)) ?? [];
  const paths = all.filter((path) => path !== file.path && tryKeyFile(path, account, context.host)?.real !== file.real);
  return { account, paths: paths.length < all.length ? paths : [] };
}

function isUndeclared(line: KeyLine, file: KeyFile, context: ReadContext): boolean {
  return !isAnothersKey(line, file, context) && !isDeclaredLine(line, file, context);
}

function isInPlace({ key, comment }: DeclaredKey, file: KeyFile): boolean {
  return linesNamed(file, comment).some((line) => line.key?.id === key?.id);
}

/** The undeclared lines with the key's name. None once the key is in place: ssh-keygen gives a user's keys one comment. */
function oldLinesIn(file: KeyFile, declared: DeclaredKey, context: ReadContext): KeyLine[] {
  if (isInPlace(declared, file)) return [];
  return linesNamed(file, declared.comment).filter((line) => isUndeclared(line, file, context));
}

/** Call before the key is written to `file`. That write may take away the only line that tells which key is the old one. */
export function* noteOldKeys(declared: DeclaredKey, file: KeyFile, context: PlanContext): SyncPlan {
  if (isInPlace(declared, file)) return;
  const { account, paths } = otherFiles(declared, file, context);
  const others = paths.flatMap((path) => tryKeyFile(path, account, context.host) ?? []);
  const own = oldLinesIn(file, declared, context);
  // In a file that others share, or that the catalog writes whole, the name may be another's.
  const elsewhere = others.flatMap((other) => {
    const lines = oldLinesIn(other, declared, context);
    return lines.length > 0 && !contentOwner(other, context) && sharersOf(other, context).length === 0 ? lines : [];
  });
  const ids = new Set([...own, ...elsewhere].flatMap(({ key }) => key?.id ?? []));
  if (ids.size === 0) return;
  // The write replaces the old line, unless it finds the new key under another name.
  const goesWithWrite =
    !file.byId.has(declared.key?.id ?? '') &&
    own.length === 1 &&
    others.length === paths.length &&
    [file, ...others].flatMap((each) => linesHolding(each, ids)).length === 1;
  if (!goesWithWrite) yield rememberOldKeys(declared, unique([...recallOldKeys(declared, context), ...ids]));
}

/** Does nothing until the new key is in place. A copy that has to stay fails the resource, in each run until it has gone. */
export function* removeOldKeys(declared: DeclaredKey, context: PlanContext): SyncPlan {
  const ids = new Set(recallOldKeys(declared, context));
  const file = ids.size > 0 ? placedLineOf(declared, context)?.file : undefined;
  if (!file) return;
  const { account, paths } = otherFiles(declared, file, context);
  const removeIn = function* (path: string, reader: Account): SyncPlan {
    requireKeyFileMounted(path, context);
    const holder = openKeyFile(path, reader, context.host);
    const lines = linesHolding(holder, ids).filter(
      (line) => !isAnothersKey(line, file, context) && !isAnothersKey(line, holder, context),
    );
    for (const line of lines) requireSafeRotation(declared, file, { line, file: holder }, context);
    if (lines.length > 0)
      yield* removeFrom({ file: holder, lines }, declared, { account, exists: true }, [file.path], context);
  };
  yield* independently(removeIn(file.path, file.account), context);
  for (const path of paths) yield* independently(removeIn(path, account), context);
  if (context.outcomeOf(declared.resource) !== 'failed') yield rememberOldKeys(declared, undefined);
}
