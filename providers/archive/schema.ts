import * as v from 'valibot';
import { passwordsIn } from '../../src/sdk/index.ts';
import * as p from '../../src/sdk/parameters.ts';

const location = p.matching(
  'a path or a URL',
  /^(\/|file:|puppet:|https?:\/\/)[^\0\n]*$/i,
  `${p.UNSUPPORTED}is not supported unless it is a path, or a file:, puppet:, http: or https: URL`,
);
const source = (doc: string): p.Parameter<string> => ({ ...location(doc), localPath: true, secretsIn: passwordsIn });
const checksum = p.matching('hexadecimal digits', /^([0-9a-f]{32,128}|true|false|undef|)$/i);
const checksumType = p.choice(['none', 'md5', 'sha1', 'sha256', 'sha384', 'sha512'], { sha2: 'sha256' });
const flags = p.kind(
  'text, or a map from `tar` or `zip` to text',
  v.union([v.string(), v.record(v.string(), v.string())], 'must be text, or a map of texts'),
);

export const parameters = {
  path: p.absolutePath('Where the archive is kept; by default the title. Its ending tells the format.'),
  ensure: p.choice(['present', 'absent'])('`absent` removes the archive, and not what was unpacked.'),
  source: source('Where it comes from.'),
  username: { ...p.line('For the web server.'), secret: true },
  password: { ...p.line('For the web server.'), secret: true },
  checksum: checksum('What the archive must have.'),
  checksum_url: source('A file that holds the checksum.'),
  checksum_type: checksumType("By default the checksum's length tells; in a compiled catalog, `none`."),
  checksum_verify: p.boolean('`false` accepts a download that has another checksum.'),
  extract: p.boolean('Unpack it.'),
  extract_path: p.absolutePath('The directory to unpack into.'),
  extract_command: p.line('A [plain call](archive.md#flags) of tar or unzip, with `%s` for the archive.'),
  extract_flags: flags('In place of the default [flags](archive.md#flags).'),
  creates: p.absolutePath('Something that it unpacks. While that exists, nothing is fetched.'),
  cleanup: p.boolean('With `extract` and `creates`, do not keep the archive. Default: `true`.'),
  user: p.accountName('Who unpacks it.'),
  group: p.accountName('With which group.'),
  url: source('An older name for `source`.'),
  target: p.absolutePath('An older name for `extract_path`.'),
  digest_string: checksum('An older name for `checksum`.'),
  digest_url: source('An older name for `checksum_url`.'),
  digest_type: checksumType('An older name for `checksum_type`.'),
  allow_insecure: p.boolean('Only `false` is supported.'),
  provider: p.implementation(['curl', 'wget', 'ruby'])("The agent's own web client serves for each."),
  ...p.allIgnored(['filename', 'temp_dir']),
};

export type Params = p.ParamsOf<typeof parameters>;

/** With the older names, and the words that `checksum` may hold, read as what they mean. */
export function settled(params: Params): Params {
  const sum = (params.digest_string ?? params.checksum)?.toLowerCase();
  const type = params.digest_type ?? params.checksum_type;
  return {
    ...params,
    source: params.source ?? params.url,
    extract_path: params.target ?? params.extract_path,
    checksum: type !== 'none' && sum && sum.length >= 32 ? sum : undefined,
    checksum_url: type === 'none' ? undefined : (params.checksum_url ?? params.digest_url),
    checksum_type: type,
    checksum_verify: sum !== 'false' && params.checksum_verify !== false,
  };
}
