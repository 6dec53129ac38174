import {
  type Account,
  append,
  type Catalog,
  groupBy,
  type Host,
  isBeneath,
  normalizePath,
  type ReadContext,
  type Resource,
  unlessFailing,
} from '../../../../src/sdk/index.ts';
import { readWrittenKey } from '../../../shared/ssh/declared-key.ts';
import type { PublicKey } from '../../../shared/ssh/key-blob.ts';
import { faultInLine, formatKeyLine, type KeyLine } from '../format/authorized-keys.ts';
import type { Params } from '../schema.ts';
import type { KeyFile } from '../sshd/key-file.ts';
import { destinationOf } from './destination.ts';

export const TYPE = 'Ssh_authorized_key';

/** A key resource, decoded. */
export interface DeclaredKey {
  resource: Resource<Params>;
  /** A name or a uid. Empty if the catalog's value is one that we do not support. */
  user: string;
  present: boolean;
  target: string | undefined;
  comment: string;
  options: string;
  key: PublicKey | undefined;
  /** The line that it stands for. */
  spelling: string;
  /** Why it cannot be used. */
  fault: string | undefined;
}

export interface DeclaredKeys {
  of(resource: Resource<Params>): DeclaredKey;
  all: DeclaredKey[];
  byUser: Map<string, DeclaredKey[]>;
  /** Present keys only. */
  bySpelling: Map<string, DeclaredKey[]>;
  byId: Map<string, DeclaredKey[]>;
}

export function keyTargetOf({ target }: Params): string | undefined {
  return target === undefined || target === 'absent' ? undefined : normalizePath(target);
}

export function decodeResource(resource: Resource<Params>, fromPuppet = false): DeclaredKey {
  const { params } = resource;
  const { user = '', key: text = '' } = params;
  const present = params.ensure !== 'absent';
  const comment = (params.comment ?? resource.name).trim();
  const options = (params.options ?? []).filter((option) => option !== '' && option !== 'absent').join(',');
  const { type, base64, key, fault } = readWrittenKey(text, params.type);
  const faultIfPresent = (): string | undefined => {
    if (fromPuppet && /\s/.test(text.trim())) return "in a compiled catalog, 'key' must be the base64 field alone";
    if (fault || !resource.sensitive.includes('options')) return fault ?? faultInLine({ key, options });
    return faultInLine({ key, options: '' }) ?? (faultInLine({ key, options }) && "sshd would refuse its 'options'");
  };
  return {
    resource,
    user,
    present,
    target: keyTargetOf(params),
    comment,
    options,
    key,
    spelling: formatKeyLine(options, type, base64, comment),
    // A key that is to go is known by its blob, whatever type the catalog gives it, or by its name alone.
    fault: present ? faultIfPresent() : key || text === '' ? undefined : fault,
  };
}

export function declaredKeys(catalog: Catalog): DeclaredKeys {
  // A key that a function gives in its turn is decoded anew.
  const late = catalog.once('keys from functions', () => catalog.all(TYPE).filter(({ isAwaiting }) => isAwaiting));
  return catalog.once(`declared keys but ${late.filter(({ isAwaiting }) => isAwaiting).length}`, () => {
    const all = new Map(
      catalog.all<Params>(TYPE).map((resource) => [resource, decodeResource(resource, catalog.fromPuppet)]),
    );
    const bySpelling = new Map<string, DeclaredKey[]>();
    const byId = new Map<string, DeclaredKey[]>();
    for (const declared of all.values()) {
      if (!declared.present || !declared.key) continue;
      append(bySpelling, declared.spelling, declared);
      append(byId, declared.key.id, declared);
    }
    return {
      of: (resource) => all.get(resource) ?? decodeResource(resource, catalog.fromPuppet),
      all: [...all.values()],
      byUser: groupBy(all.values(), ({ user }) => user),
      bySpelling,
      byId,
    };
  });
}

/** Whether the key is declared for this account, by name or by uid. */
export function isFor({ user }: DeclaredKey, { name, uid }: Account): boolean {
  return user === name || user === String(uid);
}

export function keysOf({ name, uid }: Account, catalog: Catalog): DeclaredKey[] {
  const { byUser } = declaredKeys(catalog);
  return [name, String(uid)].flatMap((user) => byUser.get(user) ?? []);
}

export function presentKeysOf(account: Account, catalog: Catalog): DeclaredKey[] {
  return keysOf(account, catalog).filter(({ present }) => present);
}

/** The keys found right since the host last changed. A batch, a key's own turn and a purge then check each only once. */
export function settledKeys(host: Host): Set<DeclaredKey> {
  return host.cached('settled keys', () => new Set());
}

/** The line of a file that is exactly as declared. */
export function declaredLineIn({ key, spelling }: DeclaredKey, { byId, lines }: KeyFile): KeyLine | undefined {
  const index = byId.get(key?.id ?? '')?.find((each) => lines[each]?.spelling === spelling);
  return index === undefined ? undefined : lines[index];
}

/** The declared keys, among `keys`, that may have been put in this file. */
export function belongingIn(file: KeyFile, keys: DeclaredKey[] | undefined, context: ReadContext): DeclaredKey[] {
  // Two accounts may have one home, and a `target` may lie in another account's.
  const goesThereByDefault = ({ user, target }: DeclaredKey): boolean => {
    const owner = target === undefined ? context.host.accounts.localUser(user) : undefined;
    if (!owner || !isBeneath(file.path, normalizePath(owner.home))) return false;
    return unlessFailing(() => destinationOf(undefined, owner, context)) === file.path;
  };
  return (keys ?? []).filter(
    (each) => isFor(each, file.account) || each.target === file.path || goesThereByDefault(each),
  );
}

/** Whether some resource declares the line's key for this file or its account, under whatever name. */
export function isAnothersKey({ key }: KeyLine, file: KeyFile, context: ReadContext): boolean {
  return belongingIn(file, declaredKeys(context.catalog).byId.get(key?.id ?? ''), context).length > 0;
}
