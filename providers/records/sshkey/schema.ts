import type { Resource } from '../../../src/sdk/index.ts';
import * as p from '../../../src/sdk/parameters.ts';
import { SHORT_TYPES } from '../../shared/ssh/declared-key.ts';

export const KNOWN_HOSTS = '/etc/ssh/ssh_known_hosts';
export const TYPES = [...Object.values(SHORT_TYPES), ...[256, 384, 521].map((bits) => `ecdsa-sha2-nistp${bits}`)];
const hostName = p.matching(
  'a host name or pattern',
  /^[^\s\0,#@][^\s\0,]*$/,
  "must be one host, without spaces or commas, and not starting with '#' or '@'",
);

export const parameters = {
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

export type Params = p.ParamsOf<typeof parameters>;

export function hostAndTypeOf({ name: written, params }: Pick<Resource<Params>, 'name' | 'params'>): {
  name: string;
  type?: string;
} {
  const [, name = written, suffix = ''] = (params.name === undefined && /^(.*?)@(.*)$/.exec(written)) || [];
  const inTitle = Object.hasOwn(SHORT_TYPES, suffix) ? SHORT_TYPES[suffix] : suffix || undefined;
  const inKey = (): string | undefined => TYPES.find((type) => type === params.key?.trim().split(/\s/, 1)[0]);
  return { name, type: params.type ?? inTitle ?? inKey() };
}

export function hostKeyTitle({ name, type = '' }: { name: string; type?: string }): string {
  return `${name}@${type}`;
}
