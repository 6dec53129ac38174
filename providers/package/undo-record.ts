// What the journal keeps of a package manager's command. It is part of the journal's format.
import { createHash } from 'node:crypto';
import { type ReadContext, type RunCommand, unique, unlessFailing } from '../../src/sdk/index.ts';
import type { Backend, Entry, Inventory, Need } from './backend.ts';
import { isExact, isVersion } from './version.ts';

export type Mark = 'held' | 'auto';

/** Written before the command. But for `manager` and `purged`, it is read only if there is no outcome. */
export interface PackageRecord {
  manager: Backend['name'];
  /** What the command was asked for, and by key the packages that answered to that before. */
  names: string[];
  before: Record<string, Entry>;
  /** The `fingerprintOf` every package that was there, joined. */
  present?: string;
  /** In place of that, for a command that only sets or clears this mark. It has no outcome. */
  mark?: Mark;
  /** The names whose config files dpkg is told to delete. */
  purged?: string[];
}

/** A side is left out where the package is not on the host. A command's outcome is a list of these. */
export interface Difference {
  key: string;
  before?: Entry;
  after?: Entry;
}

type Recorded = Pick<RunCommand, 'undo' | 'outcome' | 'beforeRetry' | 'access'>;

/** Without these, nobody may be able to log in, or to become root. */
const WAYS_IN = /^(openssh-server|ssh|dropbear|sudo(-ldap|-rs)?)([:.]|$)/;

/** Five characters for the key and three for the version. A host's whole list in words would swell each record. */
export function fingerprintOf(key: string, { version }: Entry): string {
  const digest = (text: string): string => createHash('sha256').update(text).digest('base64url');
  return digest(key).slice(0, 5) + digest(`${key} ${version}`).slice(0, 3);
}

export function differences(before: Inventory, after: Inventory, keys: Iterable<string>): Difference[] {
  const all = unique([...keys])
    .sort()
    .map((key) => ({ key, before: before.get(key), after: after.get(key) }));
  return all.filter((each) => JSON.stringify(each.before) !== JSON.stringify(each.after));
}

function recordOf(backend: Backend, names: string[], inventory: Inventory, context: ReadContext): PackageRecord {
  const keys = new Set(names.flatMap((name) => backend.keysOf(name, context)));
  return { manager: backend.name, names, before: Object.fromEntries([...inventory].filter(([key]) => keys.has(key))) };
}

export function recordedMarking(backend: Backend, names: string[], mark: Mark, context: ReadContext): Recorded {
  const record = { ...recordOf(backend, names, backend.inventory(context), context), mark };
  return { undo: { type: 'Package', record, evenIfFailed: true } };
}

/** For a command that installs or removes. Only the database can tell what it has done besides. */
export function recorded(
  backend: Backend,
  names: string[],
  context: ReadContext,
  { caveat, purged }: { caveat?: string; purged?: string[] } = {},
): Recorded {
  let before = backend.inventory(context);
  const present = [...before].map(([key, entry]) => fingerprintOf(key, entry)).join('');
  const record: PackageRecord = { ...recordOf(backend, names, before, context), present, purged };
  const waysIn = names.filter((name) => WAYS_IN.test(name));
  const isNew = (name: string): boolean => backend.keysOf(name, context).length === 0;
  return {
    undo: { type: 'Package', record, evenIfFailed: true, caveat },
    access: waysIn.some(isNew) ? 'opens' : undefined,
    // What the program that held the lock has done is not the run's work.
    beforeRetry() {
      before = unlessFailing(() => backend.inventory(context)) ?? before;
    },
    outcome() {
      const after = backend.inventory(context);
      return differences(before, after, [...before.keys(), ...after.keys()]);
    },
  };
}

function caveatFor(backend: Backend, needs: Need[]): string | undefined {
  const isDowngrade = ({ before, to }: Need): boolean =>
    isVersion(to) && isExact(to) && backend.compare(to, before.version) < 0;
  const operation = needs[0]?.operation;
  if (operation === 'purge') return 'a purge removes config files';
  if (operation === 'remove') return backend.name === 'dnf' ? 'rpm sets edited config files aside' : undefined;
  const upgraded = needs.filter((need) => need.before.state === 'installed' && !isDowngrade(need));
  const names = upgraded.map(({ resource }) => resource.name).join(', ');
  return names ? `only 'agent undo --downgrade' takes back the upgrade of ${names}` : undefined;
}

/** `needs` share one command. A refresh's reinstall is named by an undo, and not repeated. */
export function recordedNeeds(backend: Backend, needs: [Need, ...Need[]], context: ReadContext): Recorded {
  const [{ operation }] = needs;
  if (operation === 'reinstall') return {};
  const names = needs.map(({ resource }) => resource.name);
  const purged = operation === 'purge' && backend.removed === 'config-files' ? names : undefined;
  return recorded(backend, names, context, { caveat: caveatFor(backend, needs), purged });
}
