import { append, groupBy } from '../../src/common/collections.ts';
import { tidyPath } from '../../src/common/paths.ts';
import type { Catalog, Resource } from '../../src/provider/contract.ts';
import { faultInOptions, formatKeyLine } from './authorized-keys.ts';
import { decodeKey, type PublicKey, typeInside } from './key-blob.ts';
import type { Params } from './schema.ts';

export const TYPE = 'Ssh_authorized_key';

/** A key resource, decoded. */
export interface DeclaredKey {
  resource: Resource<Params>;
  /** Empty if the catalog's value is one that we do not support. */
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
  byUser: Map<string, DeclaredKey[]>;
  /** Present keys only. */
  bySpelling: Map<string, DeclaredKey[]>;
  byId: Map<string, DeclaredKey[]>;
}

export function targetOf({ target }: Params): string | undefined {
  return target === undefined || target === 'absent' ? undefined : tidyPath(target);
}

function decode(resource: Resource<Params>): DeclaredKey {
  const { params } = resource;
  const { user = '', key: base64 = '', type = typeInside(base64) ?? '' } = params;
  const present = params.ensure !== 'absent';
  const comment = resource.name.trim();
  const options = (params.options ?? []).filter((option) => option !== '' && option !== 'absent').join(',');
  const key = decodeKey(type, base64);
  const inside = key ? undefined : typeInside(base64);
  const mismatch = inside && decodeKey(inside, base64) ? `the key is of type ${inside}, not ${type}` : undefined;
  const unreadable = /\s/.test(base64)
    ? "'key' must be the base64 field alone"
    : 'the key is malformed; was it cut short when pasted?';
  const fault =
    !key && (present || base64 !== '') ? (mismatch ?? unreadable) : present ? faultInOptions(options) : undefined;
  // A key that is to go is known by its blob, whatever type the catalog gives it.
  const revoked = !present && inside ? decodeKey(inside, base64) : undefined;
  const spelling = formatKeyLine(options, type, base64, comment);
  return {
    resource,
    user,
    present,
    target: targetOf(params),
    comment,
    options,
    key: key ?? revoked,
    spelling,
    fault: revoked ? undefined : fault,
  };
}

export function declaredKeys(catalog: Catalog): DeclaredKeys {
  return catalog.once('declared keys', () => {
    const all = new Map(catalog.all<Params>(TYPE).map((resource) => [resource, decode(resource)]));
    const bySpelling = new Map<string, DeclaredKey[]>();
    const byId = new Map<string, DeclaredKey[]>();
    for (const declared of all.values()) {
      if (!declared.present || !declared.key) continue;
      append(bySpelling, declared.spelling, declared);
      append(byId, declared.key.id, declared);
    }
    return {
      of: (resource) => all.get(resource) ?? decode(resource),
      byUser: groupBy(all.values(), ({ user }) => user),
      bySpelling,
      byId,
    };
  });
}
