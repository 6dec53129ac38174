import { isIP } from 'node:net';
import { afterUsing, Failure, groupBy, normalizePath, type Provider, withoutEnding } from '../../src/sdk/index.ts';
import * as p from '../../src/sdk/parameters.ts';
import { inTarget } from '../shared/leftovers.ts';
import { describeRecords, purgeRecords, recordChange, recordReader, spliceRecords } from './record-file.ts';

const HOSTS = '/etc/hosts';
const hostName = p.matching('a host name', /^[^\s#\0]+$/, "must be a host name, without spaces or '#'");

const parameters = {
  name: hostName('The canonical name; by default the title.'),
  ensure: p.choice(['present', 'absent'])('Default: `present`.'),
  ip: p.word('Its IPv4 or IPv6 address.'),
  host_aliases: p.list(hostName)('Its other names.'),
  comment: p.line('Written after the names.'),
  target: p.absolutePath('Default: `/etc/hosts`.'),
  provider: p.implementation(['parsed'])('The only implementation.'),
};

interface HostEntry {
  ip: string;
  name: string;
  aliases: string[];
  comment: string;
}

const readHosts = recordReader<HostEntry>({
  parse([line = '']) {
    const [fields = '', ...remark] = withoutEnding(line).split('#');
    const [ip = '', name, ...aliases] = fields.trim().split(/\s+/);
    return name === undefined ? [] : [{ ip, name, aliases, comment: remark.join('#').trim(), lineNumbers: [0] }];
  },
  keysOf: ({ name }) => [name],
});

function formatHost({ ip, name, aliases, comment }: HostEntry): string {
  return [ip, name, aliases.join(' '), comment && `# ${comment}`].filter(Boolean).join('\t');
}

/** Puppet allows 010.0.0.1, and the resolver would pass over such a line. */
function withoutPadding(ip: string): string {
  return ip.replace(/(?<=^|\.)0+(?=\d+(\.|$))/g, '');
}

export const host: Provider<p.ParamsOf<typeof parameters>> = {
  type: 'Host',
  summary: 'One line of `/etc/hosts`, found by its first name. The other lines stay byte for byte.',
  parameters,

  validation: {
    check({ params: { ip, ensure } }) {
      if (ip === undefined || isIP(ip)) return [];
      if (!isIP(withoutPadding(ip))) return [{ message: `'${ip}' is not an IP address`, parameter: 'ip' }];
      const message = `the resolver does not read an address with leading zeros, such as ${ip}`;
      return ensure === 'absent' ? [] : [{ message, parameter: 'ip', doomed: true }];
    },
  },

  footprint: ({ params }) => [{ path: normalizePath(params.target ?? HOSTS), kind: 'edits' }],
  relations: ({ params }, { catalog }) => afterUsing(params.target ?? HOSTS, catalog),
  sharedFile: ({ params }) => params.target ?? HOSTS,

  *plan({ name, params }, context) {
    const { target = HOSTS, ip } = params;
    const { file, lines, records } = readHosts(target, context.host);
    const named = records.find(name);
    // A name such as localhost has a line for each address family.
    const current =
      named.find((line) => line.ip === ip) ?? named.find((line) => isIP(line.ip) === isIP(ip ?? '')) ?? named[0];
    let wanted: string | undefined;
    if (params.ensure !== 'absent') {
      if (!(ip ?? current)) throw new Failure(`it needs an 'ip', since ${target} has no line for ${name}`);
      wanted = formatHost({
        ip: ip ?? current?.ip ?? '',
        name,
        aliases: params.host_aliases ?? current?.aliases ?? [],
        comment: params.comment?.trim() ?? current?.comment ?? '',
      });
    }
    const from = current && formatHost(current);
    if (from === wanted) return;
    const shown = (line: string | undefined): string | undefined => line?.replaceAll('\t', ' ');
    const edit = spliceRecords(
      lines,
      named.filter((entry) => wanted === undefined || entry === current),
      wanted,
    );
    const keepsValues = [ip, params.host_aliases, params.comment].includes(undefined);
    yield recordChange(
      file,
      { what: 'entry', from: shown(from), to: shown(wanted), keepsValues, lines: edit },
      context,
    );
  },

  describe(name, context) {
    const sound = readHosts(HOSTS, context.host).records.entries.filter(
      (entry) => isIP(entry.ip) && entry.name === (name ?? entry.name),
    );
    const found = [...groupBy(sound, (entry) => entry.name).values()]
      .flatMap((named) => named.slice(0, 1))
      .map(({ name: title, ip, aliases, comment }) => ({
        path: HOSTS,
        title,
        values: { ip, host_aliases: aliases, comment },
      }));
    return describeRecords(name, found, context);
  },

  leftover: inTarget,

  purge: {
    find: () => [HOSTS],

    *plan(_rule, context) {
      const { file, records } = readHosts(HOSTS, context.host);
      const declared = new Set(context.catalog.all('Host').map(({ name }) => name));
      const undeclared = records.entries.filter(({ name }) => !declared.has(name));
      yield* purgeRecords(HOSTS, file, undeclared, context);
    },
  },
};
