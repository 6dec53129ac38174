import { afterUsing, Failure, normalizePath, type Provider, type Resource } from '../../../src/sdk/index.ts';
import * as p from '../../../src/sdk/parameters.ts';
import { afterPackage } from '../../shared/packages.ts';
import { readWrittenKey, SHORT_TYPES } from '../../shared/ssh/declared-key.ts';
import { faultInKey } from '../../shared/ssh/key-blob.ts';
import {
  describeRecords,
  type ListedRecord,
  purgeRecords,
  recordChange,
  recordReader,
  spliceRecords,
} from '../record-file.ts';
import { formatKnownHost, isHashed, isHashOf, type KnownHost, parseKnownHosts } from './known-hosts.ts';

const KNOWN_HOSTS = '/etc/ssh/ssh_known_hosts';
const TYPES = [...Object.values(SHORT_TYPES), ...[256, 384, 521].map((bits) => `ecdsa-sha2-nistp${bits}`)];
const hostName = p.matching(
  'a host name or pattern',
  /^[^\s\0,#@][^\s\0,]*$/,
  "must be one host, without spaces or commas, and not starting with '#' or '@'",
);

const parameters = {
  name: hostName('The first host on the line; by default the title. A title may be `name@type`.'),
  ensure: p.choice(['present', 'absent'])('Default: `present`.'),
  type: p.choice(TYPES, SHORT_TYPES)('A host has one entry for each type of key.'),
  key: p.text('The key in base64, or the whole line of a `.pub` file.'),
  host_aliases: p.list(
    p.matching('a host name or pattern', /^[^\s\0,]*$/, 'must be one host, without spaces or commas'),
  )('The other hosts on the line.'),
  target: p.absolutePath(`Default: \`${KNOWN_HOSTS}\`.`),
  provider: p.implementation(['parsed'])('The only implementation.'),
};

type Params = p.ParamsOf<typeof parameters>;

function hostAndTypeOf({ name: written, params }: Pick<Resource<Params>, 'name' | 'params'>): {
  name: string;
  type?: string;
} {
  const [, name = written, suffix = ''] = (params.name === undefined && /^(.*?)@(.*)$/.exec(written)) || [];
  const inTitle = Object.hasOwn(SHORT_TYPES, suffix) ? SHORT_TYPES[suffix] : suffix || undefined;
  const inKey = (): string | undefined => TYPES.find((type) => type === params.key?.trim().split(/\s/, 1)[0]);
  return { name, type: params.type ?? inTitle ?? inKey() };
}

function hostKeyTitle({ name, type = '' }: { name: string; type?: string }): string {
  return `${name}@${type}`;
}

const readKnownHosts = recordReader('known hosts', parseKnownHosts);

const lineNumberOf = ({ lineNumbers: [index = 0] }: ListedRecord): number => index + 1;

/** The end of a key tells it from others. */
function briefHostKey({ name, aliases, key }: Pick<KnownHost, 'name' | 'aliases' | 'key'>): string {
  return `${[name, ...aliases].join(',')} ...${key.slice(-12)}`;
}

export const sshkey: Provider<Params> = {
  type: 'Sshkey',
  summary:
    "A host's key in a known_hosts file, found by its first name and its type. The other lines stay byte for byte, hashed ones included.",
  parameters,

  naming: { identity: (resource) => hostKeyTitle(hostAndTypeOf(resource)) },

  validation: {
    check(resource) {
      const { type } = hostAndTypeOf(resource);
      if (type !== undefined && !TYPES.includes(type))
        return [{ message: `'${type}' in the title is not a type of key` }];
      const { ensure, key: text } = resource.params;
      if (ensure === 'absent' || text === undefined) return [];
      const { key, fault = key && faultInKey(key) } = readWrittenKey(text, type);
      return fault ? [{ message: fault, parameter: 'key', doomed: true }] : [];
    },
  },

  footprint: ({ params }) => [{ path: normalizePath(params.target ?? KNOWN_HOSTS), kind: 'edits' }],
  relations: ({ params: { target } }, { catalog }) => [
    ...afterUsing(target ?? KNOWN_HOSTS, catalog),
    ...(target ? [] : afterPackage(['openssh-client', 'openssh-clients', 'openssh'], 'makes /etc/ssh', catalog)),
  ],

  *plan(resource, context) {
    const { host, warn } = context;
    const { name, type } = hostAndTypeOf(resource);
    const { target = KNOWN_HOSTS, ensure, key: text, host_aliases: aliases } = resource.params;
    const absent = ensure === 'absent';
    const { lines, entries } = readKnownHosts(target, host);
    if (type === undefined) {
      if (!absent) throw new Failure("it needs a 'type'");
      if (entries.some((entry) => entry.name === name))
        warn('unsorted', `without a 'type', no key of ${name} is removed`);
      return;
    }
    const { base64: key, comment } =
      text === undefined ? { base64: undefined, comment: '' } : readWrittenKey(text, type);
    const ofType = entries.filter((entry) => entry.type === type && !entry.marker);
    const hashed = ofType.find((entry) => isHashOf(entry, name) && (absent || entry.key !== (key ?? entry.key)));
    if (hashed) {
      warn(
        'unsorted',
        `the hashed entry on line ${lineNumberOf(hashed)} of ${target} stays, and ssh still trusts its key for ${name}`,
        "'ssh-keygen -R' removes it",
      );
    }
    const named = ofType.filter((entry) => entry.name === name);
    const current = named.find((entry) => entry.key === key) ?? named.at(-1);
    const rival = absent ? undefined : named.find((entry) => entry !== current && entry.key !== (key ?? entry.key));
    if (rival)
      warn('unsorted', `line ${lineNumberOf(rival)} of ${target} stays, and gives ${name} another key of this type`);
    if (!absent && !(key ?? current)) throw new Failure(`it needs a 'key', since ${target} has none for ${name}`);
    const kept = current?.key === (key ?? current?.key) ? current : undefined;
    const wanted = absent
      ? undefined
      : {
          name,
          type,
          aliases: aliases?.filter(Boolean) ?? current?.aliases ?? [],
          key: key ?? kept?.key ?? '',
          comment: comment || (kept?.comment ?? ''),
        };
    const line = wanted && formatKnownHost(wanted);
    if (line === (current && formatKnownHost(current))) return;
    const edit = {
      what: 'key',
      from: current && briefHostKey(current),
      to: wanted && briefHostKey(wanted),
      keepsValues: key === undefined || aliases === undefined,
      text: spliceRecords(
        lines,
        named.filter((entry) => absent || entry === current),
        line,
      ),
    };
    yield recordChange(target, edit, context);
  },

  describe(name, context) {
    const found = readKnownHosts(KNOWN_HOSTS, context.host)
      .entries.filter(
        (entry) =>
          !entry.marker && TYPES.includes(entry.type) && [undefined, entry.name, hostKeyTitle(entry)].includes(name),
      )
      .map((entry) => ({
        path: KNOWN_HOSTS,
        title: hostKeyTitle(entry),
        values: { key: entry.key, host_aliases: entry.aliases },
      }));
    return describeRecords(name, found, context);
  },

  purge: {
    find: () => [KNOWN_HOSTS],

    *plan(_rule, context) {
      const { lines, entries } = readKnownHosts(KNOWN_HOSTS, context.host);
      const keys = context.catalog.all<Params>('Sshkey');
      const declared = new Set(keys.map((each) => hostKeyTitle(hostAndTypeOf(each))));
      const ofAnyType = new Set(keys.map(hostAndTypeOf).flatMap(({ name, type }) => (type ? [] : name)));
      const undeclared = entries.filter((entry) => !declared.has(hostKeyTitle(entry)) && !ofAnyType.has(entry.name));
      const staying = undeclared.filter((entry) => entry.marker !== '@revoked' && (entry.marker || isHashed(entry)));
      if (staying.length > 0) {
        const numbers = staying.slice(0, 10).map(lineNumberOf);
        context.warn(
          'unsorted',
          `hashed entries and certificate authorities are not purged: ${KNOWN_HOSTS}, line ${numbers.join(', ')}`,
        );
      }
      const going = undeclared
        .filter((entry) => !entry.marker && !isHashed(entry))
        .map((entry) => ({ name: hostKeyTitle(entry), lineNumbers: entry.lineNumbers }));
      yield* purgeRecords(KNOWN_HOSTS, lines, going, context);
    },
  },
};
