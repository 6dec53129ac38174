import { Failure, type ListedRecord, type PlanContext, type Resource, type SyncPlan } from '../../../src/sdk/index.ts';
import { readWrittenKey } from '../../shared/ssh/declared-key.ts';
import { decodeKey, fingerprintOf } from '../../shared/ssh/key-blob.ts';
import { purgeRecords, recordChange, recordReader, spliceRecords, withoutDeclaredLines } from '../record-file.ts';
import { type HashTest, hashTestFor } from './hashed.ts';
import { formatKnownHost, HASHED, isHashed, type KnownHost, knownHostsFormat, withoutAlias } from './known-hosts.ts';
import { hostAndTypeOf, hostKeyTitle, KNOWN_HOSTS, type Params } from './schema.ts';

type Entry = KnownHost & ListedRecord;

export const readKnownHosts = recordReader(knownHostsFormat);

const lineNumberOf = ({ lineNumbers: [index = 0] }: ListedRecord): number => index + 1;

/** The end of a key tells it from others. */
function briefHostKey({ name, aliases, key }: Pick<KnownHost, 'name' | 'aliases' | 'key'>): string {
  return `${[name, ...aliases].join(',')} ...${key.slice(-12)}`;
}

const briefEntries = (entries: Entry[]): string | undefined =>
  entries.map((entry) => briefHostKey(isHashed(entry) ? { ...entry, name: '(hashed)' } : entry)).join(', ') ||
  undefined;

/** The entries that go, with the hashed ones that give the same keys to their aliases: hashing gives each name a line. */
function withHashedAliases(going: Entry[], aliases: string[], entries: Entry[], isHashOf: HashTest): Entry[] {
  const names = [...aliases, ...going.flatMap((entry) => entry.aliases)];
  const isOfAlias = (entry: Entry): boolean =>
    going.some(({ key }) => key === entry.key) && names.some((alias) => isHashOf(entry, alias));
  return entries.filter((entry) => going.includes(entry) || isOfAlias(entry));
}

/** The resource that wants this entry's type of key for a host, as its name or as an alias. */
function declaring(name: string, { type }: Entry, target: string, { catalog }: PlanContext): Resource | undefined {
  return catalog.all<Params>('Sshkey').find((other) => {
    const { ensure, target: file = KNOWN_HOSTS, host_aliases: aliases = [] } = other.params;
    const declared = hostAndTypeOf(other);
    return (
      ensure !== 'absent' && file === target && declared.type === type && [declared.name, ...aliases].includes(name)
    );
  });
}

export function* removeHostKey(resource: Resource<Params>, context: PlanContext): SyncPlan {
  const { name, type } = hostAndTypeOf(resource);
  const { target = KNOWN_HOSTS, key: text, host_aliases: aliases = [] } = resource.params;
  const { file, lines, records } = readKnownHosts(target, context.host);
  const entries = records.find(name, HASHED);
  const isHashOf = hashTestFor(context.catalog);
  const isNamed = (entry: Entry): boolean => entry.name === name || isHashOf(entry, name);
  const { fromPuppet } = context.catalog;
  if (type === undefined && fromPuppet) {
    if (entries.some(isNamed)) context.warn('nothing in Puppet', `without a 'type', no key of ${name} is removed`);
    return;
  }
  const isMeant = (entry: Entry): boolean => {
    if (type !== undefined) return entry.type === type;
    return text === undefined ? !declaring(name, entry, target, context) : text.split(/\s+/).includes(entry.key);
  };
  const plain = entries.filter((entry) => !entry.marker);
  const going = withHashedAliases(plain.filter(isNamed).filter(isMeant), aliases, plain, isHashOf);
  const sharing = plain
    .filter((entry) => !going.includes(entry) && entry.aliases.includes(name) && isMeant(entry))
    .filter((entry) => {
      const message = `line ${lineNumberOf(entry)} of ${target} stays, and has ${name} as an alias`;
      const other = fromPuppet ? undefined : declaring(name, entry, target, context);
      // To Puppet, a line belongs to its first name alone.
      if (fromPuppet) context.warn('nothing in Puppet', message);
      else if (other) context.notDone(message, `take it out of the 'host_aliases' of ${other.ref}`);
      return !fromPuppet && !other;
    });
  if (going.length + sharing.length === 0) return;
  const edit = spliceRecords(lines, going);
  for (const at of sharing.flatMap(({ lineNumbers }) => lineNumbers)) edit.set(at, withoutAlias(lines[at] ?? '', name));
  const from = briefEntries([...going, ...sharing.map((entry) => ({ ...entry, name, aliases: [] }))]);
  yield recordChange(file, { what: 'key', from, to: undefined, keepsValues: false, lines: edit }, context);
}

export function requireType(type: string | undefined): asserts type is string {
  if (type === undefined) throw new Failure("it needs a 'type'");
}

export function* placeHostKey(resource: Resource<Params>, context: PlanContext): SyncPlan {
  const { name, type } = hostAndTypeOf(resource);
  const { target = KNOWN_HOSTS, key: text, host_aliases: aliases } = resource.params;
  const { file, lines, records } = readKnownHosts(target, context.host);
  const entries = records.find(name, HASHED);
  requireType(type);
  const { base64: key, comment } = text === undefined ? { base64: undefined, comment: '' } : readWrittenKey(text, type);
  const ofType = entries.filter((entry) => entry.type === type && !entry.marker);
  const named = ofType.filter((entry) => entry.name === name);
  const current = named.find((entry) => entry.key === key) ?? named.at(-1);
  if (!(key ?? current)) throw new Failure(`it needs a 'key', since ${target} has none for ${name}`);
  const kept = current?.key === (key ?? current?.key) ? current : undefined;
  const wanted = {
    name,
    type,
    aliases: aliases?.filter(Boolean) ?? current?.aliases ?? [],
    key: key ?? kept?.key ?? '',
    comment: comment || (kept?.comment ?? ''),
  };
  const isHashOf = hashTestFor(context.catalog);
  // ssh accepts a key that any line gives the host.
  const outdated = ofType.filter(
    (entry) => entry.key !== (key ?? entry.key) && (entry.name === name || isHashOf(entry, name)),
  );
  const rivals = withHashedAliases(outdated, wanted.aliases, ofType, isHashOf).filter((entry) => entry !== current);
  const line = formatKnownHost(wanted);
  const isInPlace = current !== undefined && line === formatKnownHost(current);
  if (isInPlace && rivals.length === 0) return;
  const replaced = [...(current ? [current] : []), ...rivals];
  const edit = {
    what: 'key',
    from: briefEntries(replaced),
    to: briefHostKey(wanted),
    keepsValues: key === undefined || aliases === undefined,
    lines: isInPlace ? spliceRecords(lines, rivals) : spliceRecords(lines, replaced, line),
  };
  const decoded = key === undefined ? undefined : decodeKey(type, key);
  yield { ...recordChange(file, edit, context), properties: { type, key: decoded && fingerprintOf(decoded) } };
}

export function* purgeHostKeys(context: PlanContext): SyncPlan {
  const { file, records } = readKnownHosts(KNOWN_HOSTS, context.host);
  const keys = context.catalog.all<Params>('Sshkey').map((each) => ({ ...each.params, ...hostAndTypeOf(each) }));
  const declared = new Set(keys.map(hostKeyTitle));
  const ofAnyType = new Set(keys.flatMap(({ name, type }) => (type ? [] : name)));
  const isHashOf = hashTestFor(context.catalog);
  const isDeclared = (entry: Entry): boolean => {
    if (!isHashed(entry)) return declared.has(hostKeyTitle(entry)) || ofAnyType.has(entry.name);
    return keys.some(
      ({ name, type = entry.type, key, host_aliases: aliases = [] }) =>
        type === entry.type &&
        (isHashOf(entry, name) ||
          ((key?.includes(entry.key) ?? true) && aliases.some((alias) => isHashOf(entry, alias)))),
    );
  };
  const going = records.entries
    .filter((entry) => !entry.marker && !isDeclared(entry))
    .map((entry) => ({
      name: isHashed(entry) ? `the hashed entry on line ${lineNumberOf(entry)}` : hostKeyTitle(entry),
      lineNumbers: entry.lineNumbers,
    }));
  yield* purgeRecords(KNOWN_HOSTS, file, going, context);
  reportAuthorities(context);
}

/** No `sshkey` can declare a certificate authority, and ssh may know no host without it, so it is not removed. */
function reportAuthorities(context: PlanContext): void {
  const { lines, records } = readKnownHosts(KNOWN_HOSTS, context.host);
  const authorities = records.entries.filter(({ marker }) => marker === '@cert-authority');
  const numbers = withoutDeclaredLines(KNOWN_HOSTS, lines, authorities, context).map(lineNumberOf);
  if (numbers.length > 0)
    context.notDone(
      `certificate authorities are not purged: ${KNOWN_HOSTS}, line ${numbers.slice(0, 10).join(', ')}`,
      "declare each with a 'file_line', or remove it",
    );
}
