// Choosing uids and gids, and waiting for declared ones to come free.
import {
  type Accounts,
  type Catalog,
  Failure,
  formatLocation,
  groupBy,
  type Host,
  type ReadContext,
  type Relation,
  type Resource,
  type ValidationIssue,
} from '../../src/sdk/index.ts';
import { declaredAccount } from '../shared/accounts/relations.ts';
import { formerIds } from './former-ids.ts';

type AccountType = 'User' | 'Group';

interface Numbered {
  ensure?: string;
  uid?: number;
  gid?: number | string;
  allowdupe?: boolean;
}

export interface ChosenId {
  id: number;
  /** Whether the shadow tool must be told, since it might otherwise take an id that is declared, or was a leaver's. */
  explicit: boolean;
}

/** Lower uids are system accounts'. */
export function firstOrdinaryUid(host: Host): number {
  return host.cached('first uid', () => host.accounts.loginDefault('UID_MIN', 1000));
}

/** The users or groups that declare an id, by that id. */
export function declaredIds(type: AccountType, catalog: Catalog): Map<number, Resource<Numbered>> {
  return catalog.once(`${type} by id`, () => {
    const byId = new Map<number, Resource<Numbered>>();
    for (const resource of catalog.all<Numbered>(type)) {
      const id = resource.params[type === 'User' ? 'uid' : 'gid'];
      if (typeof id === 'number' && !(byId.has(id) && resource.params.ensure === 'absent')) byId.set(id, resource);
    }
    return byId;
  });
}

export function idTaken(field: 'uid' | 'gid', id: number, holder: string): Failure {
  const message = `${field} ${id} belongs to the ${field === 'uid' ? 'user' : 'group'} ${holder}`;
  return new Failure(message, { hint: "'allowdupe' allows that" });
}

/** A run leaves this to its plans, since a host that has both accounts already is as declared. */
export function foreseeTakenId(resource: Resource<Numbered>, { catalog }: ReadContext): ValidationIssue[] {
  const field = resource.type === 'User' ? 'uid' : 'gid';
  const claims = ({ params }: Resource<Numbered>): boolean => params.ensure !== 'absent' && !params.allowdupe;
  const id = resource.params[field];
  if (typeof id !== 'number' || !claims(resource)) return [];
  const byId = catalog.once(`sole ${field}s`, () =>
    groupBy(
      catalog.all<Numbered>(resource.type).filter((each) => claims(each) && !each.leftOut),
      ({ params }) => params[field],
    ),
  );
  const [first = resource] = byId.get(id) ?? [];
  if (first === resource) return [];
  const { message, details } = idTaken(field, id, `${first.name}, declared at ${formatLocation(first.place.locate())}`);
  return [{ message, hint: details.hint, parameter: field }];
}

/**
 * The id that useradd or groupadd would pick, were the catalog's own ids and those of leavers taken already.
 * For a user's own group, useradd tries the uid first: that is `preferred`.
 */
export function nextFreeId(type: AccountType, system: boolean, context: ReadContext, preferred?: number): ChosenId {
  const { catalog } = context;
  const { accounts } = context.host;
  const isUser = type === 'User';
  const { first, last } = rangeOf(isUser ? 'UID' : 'GID', system, accounts);
  const inRange = (id: number): boolean => id >= first && id <= last;
  const ids = isUser ? accounts.localUsers().map(({ uid }) => uid) : accounts.localGroups().map(({ gid }) => gid);
  const used = new Set(ids);
  // A user who is declared with a leaver's uid takes over that leaver's files, and so their gid.
  const handedOver = preferred !== undefined && formerIds('uid', context).includes(preferred) ? preferred : undefined;
  const former = formerIds(isUser ? 'uid' : 'gid', context).filter((id) => id !== handedOver);
  const reserved = new Set(
    [...declaredIds(type, catalog).keys(), ...former].filter((id) => id <= last && !used.has(id)),
  );
  const inDirectory = (id: number): boolean =>
    accounts.hasDirectory(isUser ? 'passwd' : 'group') &&
    (isUser ? accounts.user(String(id)) : accounts.group(String(id))) !== undefined;
  const isFree = (id: number): boolean => !used.has(id) && !reserved.has(id) && !inDirectory(id);
  if (preferred && preferred <= last && (system || preferred >= first) && isFree(preferred))
    return { id: preferred, explicit: false };

  // System ids count down from the lowest in use, and others up from the highest. Then the gaps are filled.
  const [start, step] = system ? [last, -1] : [first, 1];
  const further = system ? Math.min : Math.max;
  const beyondUsed = ids.filter(inRange).reduce((furthest, id) => further(furthest, id + step), start);
  for (const from of [beyondUsed, start]) {
    for (let id = from; inRange(id); id += step) if (isFree(id)) return { id, explicit: reserved.size > 0 };
  }
  // The tool will say that none is left.
  return { id: last, explicit: false };
}

function rangeOf(kind: 'UID' | 'GID', system: boolean, accounts: Accounts): { first: number; last: number } {
  const ordinary = accounts.loginDefault(`${kind}_MIN`, 1000);
  if (!system) return { first: ordinary, last: accounts.loginDefault(`${kind}_MAX`, 60_000) };
  return {
    first: accounts.loginDefault(`SYS_${kind}_MIN`, 101),
    last: accounts.loginDefault(`SYS_${kind}_MAX`, ordinary - 1),
  };
}

/** The resource that removes or renumbers the user or group of this name, or the purge that may remove it. */
export function afterRelease(type: AccountType, name: string, id: number, catalog: Catalog): Relation[] {
  const declared = declaredAccount<Numbered>(type, name, catalog);
  const keepsId = declared && declared.params.ensure !== 'absent' && declaredIds(type, catalog).get(id) === declared;
  const other = keepsId ? undefined : (declared ?? catalog.find('Resources', type.toLowerCase()));
  return other ? [{ direction: 'after', other, why: `takes the id ${id} from ${name}`, orderOnly: true }] : [];
}
