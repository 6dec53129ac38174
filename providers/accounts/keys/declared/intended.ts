// Which declared keys are meant to open an account, and where they are.

import {
  type Account,
  groupBy,
  isBeneath,
  normalizePath,
  type ReadContext,
  type Resource,
  unlessFailing,
} from '../../../../src/sdk/index.ts';
import type { PublicKey } from '../../../shared/ssh/key-blob.ts';
import { parseKeyLine } from '../format/authorized-keys.ts';
import { copiesIn, type KeyFile, openKeyFile, type Placed, pathsAtLocations, tryKeyFile } from '../sshd/key-file.ts';
import { sshdLocations } from '../sshd/locations.ts';
import { readersOf, UNLISTED } from '../sshd/readers.ts';
import { trustedPath } from '../sshd/trusted-path.ts';
import { destinationOf } from './destination.ts';
import { type DeclaredKey, declaredKeys, declaredLineIn, isFor, presentKeysOf } from './keys.ts';

/** A key that a resource of any type declares, and its line if that is in place. */
export interface IntendedKey {
  resource: Resource;
  key: PublicKey | undefined;
  placed: Placed | undefined;
}

/** The file where the key belongs, if its user exists. */
export function keyFileFor({ user, target }: DeclaredKey, context: ReadContext): KeyFile | undefined {
  const owner = context.host.accounts.user(user);
  return owner && openKeyFile(destinationOf(target, owner, context), owner, context.host);
}

/** The declared key's line, if it is where it belongs. */
export function placedLineOf(declared: DeclaredKey, context: ReadContext): Placed | undefined {
  const file = keyFileFor(declared, context);
  const line = file && declaredLineIn(declared, file);
  return line && file && { line, file };
}

/** Manifests often say `user: root` for a key in another account's file, to keep that file root's. */
export function accountsOpenedBy({ target }: DeclaredKey, owner: Account, context: ReadContext): Account[] {
  const home = normalizePath(owner.home);
  if (owner.uid !== 0 || !target || (home !== '/' && isBeneath(target, home))) return [owner];
  const readers = unlessFailing(() => readersOf([target], context)) ?? [];
  const others = readers.filter((reader) => reader !== UNLISTED);
  return others.length === 0 || others.some(({ uid }) => uid === 0) ? [owner] : others;
}

/** The keys that are declared present with this file as their `target`, for whichever user. */
export function keysTargeting(path: string, { catalog, host }: ReadContext): DeclaredKey[] {
  const byTarget = host.cached('keys by target', () =>
    groupBy(
      declaredKeys(catalog).all.filter(({ present, target }) => present && target !== undefined),
      ({ target = '' }) => trustedPath(target, host.files),
    ),
  );
  return byTarget.size === 0 ? [] : (byTarget.get(trustedPath(path, host.files)) ?? []);
}

export function personalPaths(account: Account, context: ReadContext): string[] {
  return context.host.cached(`personal key files of ${account.name}`, () => {
    const locations = unlessFailing(() => sshdLocations(account, context))?.filter(({ personal }) => personal);
    return pathsAtLocations(locations ?? [], account, context.host);
  });
}

/** The keys that are meant to open this account: its own, and others' that are put in a file that is its alone. */
export function keysIntendedFor(account: Account, context: ReadContext): DeclaredKey[] {
  return [
    ...presentKeysOf(account, context.catalog).filter((declared) =>
      accountsOpenedBy(declared, account, context).includes(account),
    ),
    ...personalPaths(account, context)
      .flatMap((path) => keysTargeting(path, context))
      .filter((declared) => !isFor(declared, account)),
  ];
}

/** The keys that other types, such as file_line, put in the files that are this account's alone. */
export function editedKeysOf(account: Account, context: ReadContext): IntendedKey[] {
  const { paths } = context.catalog;
  return personalPaths(account, context).flatMap((path) =>
    paths.at(paths.resolve(path)).flatMap(({ kind, text, resource }) => {
      const { key, spelling } = parseKeyLine((kind === 'edits' && text) || '');
      if (!key) return [];
      const file = tryKeyFile(path, account, context.host);
      const line = file && copiesIn(file, key.id).find((copy) => copy.spelling === spelling);
      return { resource, key, placed: line && file && { line, file } };
    }),
  );
}
