import { isIP } from 'node:net';
import {
  afterUsing,
  endedLike,
  Failure,
  type Host,
  joinLines,
  normalizePath,
  type Provider,
  rewrite,
  splitLines,
  withoutEnding,
} from '../../src/sdk/index.ts';
import * as p from '../../src/sdk/parameters.ts';
import { purgeEntries } from './line-purge.ts';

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

interface HostLine {
  text: string;
  ip?: string;
  name?: string;
  aliases: string[];
  comment: string;
}

function readHosts(path: string, host: Host): HostLine[] {
  const parse = (text: string): HostLine => {
    const [fields = '', ...remark] = withoutEnding(text).split('#');
    const [ip, name, ...aliases] = fields.trim().split(/\s+/);
    return { text, ip, name, aliases, comment: remark.join('#').trim() };
  };
  return host.cached(`hosts ${path}`, () => splitLines(host.files.readText(path) ?? '').map(parse));
}

function format({ ip, name, aliases, comment }: Omit<HostLine, 'text'>): string {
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
    check: ({ params: { ip } }) =>
      ip === undefined || isIP(withoutPadding(ip))
        ? []
        : [{ message: `'${ip}' is not an IP address`, parameter: 'ip' }],
  },

  footprint: ({ params }) => [{ path: normalizePath(params.target ?? HOSTS), kind: 'edits' }],
  relations: ({ params }, { catalog }) => afterUsing(params.target ?? HOSTS, catalog),

  *plan({ name, params }, context) {
    const { target = HOSTS, ip } = params;
    const lines = readHosts(target, context.host);
    const named = lines.filter((line) => line.name === name);
    // A name such as localhost has a line for each address family.
    const current =
      named.find((line) => line.ip === ip) ?? named.find((line) => isIP(line.ip ?? '') === isIP(ip ?? '')) ?? named[0];
    let wanted: string | undefined;
    if (params.ensure !== 'absent') {
      if (!(ip ?? current)) throw new Failure(`it needs an 'ip', since ${target} has no line for ${name}`);
      if (ip !== undefined && !isIP(ip))
        throw new Failure(`the resolver does not read an address with leading zeros, such as ${ip}`);
      wanted = format({
        ip: ip ?? current?.ip,
        name,
        aliases: params.host_aliases ?? current?.aliases ?? [],
        comment: params.comment?.trim() ?? current?.comment ?? '',
      });
    }
    const from = current && format(current);
    if (from === wanted) return;
    const texts = lines.flatMap((line) => {
      if (wanted === undefined) return named.includes(line) ? [] : line.text;
      return line === current ? endedLike(line.text, wanted) : line.text;
    });
    const text = joinLines(current ? texts : [...texts, `${wanted}\n`]);
    const shown = (line = 'absent'): string => line.replaceAll('\t', ' ');
    yield {
      what: 'entry',
      from: shown(from),
      to: shown(wanted),
      actions: [rewrite(target, text, context.host)],
      showDiff: true,
    };
  },

  describe(name, context) {
    const lines = readHosts(HOSTS, context.host).filter(
      (line) => line.name && isIP(line.ip ?? '') && (name ?? line.name) === line.name,
    );
    const firsts = lines.filter((line, index) => lines.findIndex((other) => other.name === line.name) === index);
    if (name !== undefined && firsts.length === 0) return [{ title: name, parameters: { ensure: 'absent' } }];
    return firsts.map(({ name: title = '', ip, aliases, comment }) => ({
      title,
      parameters: { ensure: 'present', ip, host_aliases: aliases, comment },
    }));
  },

  purge: {
    find: () => [HOSTS],

    *plan(_rule, context) {
      const lines = readHosts(HOSTS, context.host);
      const declared = new Set(context.catalog.all('Host').map(({ name }) => name));
      const undeclared = lines.flatMap(({ name }, index) =>
        name === undefined || declared.has(name) ? [] : { name, lineNumbers: [index] },
      );
      yield* purgeEntries(
        HOSTS,
        lines.map(({ text }) => text),
        undeclared,
        context,
      );
    },
  },
};
