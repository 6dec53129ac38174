import * as v from 'valibot';
import { credentialsInUrls } from '../../src/sdk/index.ts';
import * as p from '../../src/sdk/parameters.ts';

// dnf would take a further line that starts with a bracket for another repository.
const text = p.matching(
  'text',
  /^(?![\s\S]*\n\s*\[)[^\0]*$/,
  "must hold no NUL character, and no further line that starts with '['",
);
const lines = p.kind(
  'text, or a list that becomes its lines',
  v.pipe(
    v.unknown(),
    v.transform((value) =>
      Array.isArray(value) && value.every((each) => typeof each === 'string') ? value.join('\n') : value,
    ),
    text('').schema,
  ),
);
const urls = (doc: string): p.Parameter<string> => ({ ...lines(doc), secretsIn: credentialsInUrls });
const secret = (doc: string): p.Parameter<string> => ({ ...p.line(doc), secret: true });
const number = p.matching('a whole number', /^(-?\d+|absent)$/);
const amount = p.matching('a number, which may have a unit', /^(-?[\d.]+[a-z%]?|never|absent)$/i);

/** Written with a capital, as Puppet writes it. */
const flag = p.kind(
  'true, false, yes, no, 1 or 0',
  v.pipe(
    p.matching('true, false, yes, no, 1 or 0', /^([Tt]rue|TRUE|[Ff]alse|FALSE|[Yy]es|YES|[Nn]o|NO|[01]|absent)$/)('')
      .schema,
    v.transform((word) => (word === 'absent' ? word : word.charAt(0).toUpperCase() + word.slice(1).toLowerCase())),
  ),
);

/** Each is the setting of that name in dnf.conf(5), but for `descr`. They are written in this order. */
export const settings = {
  descr: p.line('A description, which is written as `name`.'),
  mirrorlist: urls('The URL of a list of mirrors.'),
  baseurl: urls("The repository's URL. There may be several."),
  enabled: flag('Whether dnf uses it.'),
  gpgcheck: flag("Check packages' signatures."),
  payload_gpgcheck: flag("Check the signatures of packages' contents."),
  repo_gpgcheck: flag("Check the metadata's signature."),
  gpgkey: urls('The URLs of the signing keys.'),
  mirrorlist_expire: amount('How long the list of mirrors is kept.'),
  include: urls('The URL of further settings, for yum.'),
  exclude: lines('Patterns of packages to hide.'),
  gpgcakey: urls('The URL of a key that signs the others.'),
  includepkgs: lines('Patterns of the only packages to show.'),
  enablegroups: flag('Use its groups.'),
  module_hotfixes: flag('Show its packages even if a module has the name.'),
  failovermethod: p.choice(['roundrobin', 'priority', 'absent'])('How yum chooses a mirror.'),
  keepalive: flag('Reuse connections.'),
  retries: number('How often a download is tried.'),
  http_caching: p.choice(['packages', 'all', 'none', 'absent'])('What proxies may cache.'),
  timeout: number('How many seconds to wait for a server.'),
  metadata_expire: amount('How long the metadata is kept.'),
  protect: flag("For yum's protectbase plug-in."),
  priority: number('The lowest wins.'),
  minrate: amount('The slowest download to put up with.'),
  throttle: amount('The fastest download to allow.'),
  bandwidth: amount('What a percentage in `throttle` is of.'),
  cost: number('Of two copies of a package, the cheaper is fetched.'),
  proxy: urls("A proxy's URL. `_none_` is written as an empty value, which turns off dnf's own proxy."),
  proxy_username: p.line('The name for the proxy.'),
  proxy_password: secret('The password for the proxy.'),
  s3_enabled: flag('For the S3 plug-in.'),
  sslcacert: p.line('The file of trusted certificates.'),
  sslverify: flag("Check the server's certificate."),
  sslclientcert: p.line("The file of this host's certificate."),
  sslclientkey: p.line('The file of its key.'),
  metalink: urls('The URL of a metalink.'),
  skip_if_unavailable: flag('Go on if it cannot be reached.'),
  assumeyes: flag('Ask no questions.'),
  deltarpm_percentage: number('The largest delta to use, against the package.'),
  deltarpm_metadata_percentage: number('The same for its metadata.'),
  username: p.line('The name for the server.'),
  password: secret('The password for the server.'),
  countme: flag('Let the server count this host.'),
};

export const parameters = {
  name: p.matching(
    'a repository id',
    /^(?!main$)[\w$:][\w.:${}-]*$/,
    "must be a repository id other than 'main': letters, digits and '_', '-', '.' or ':'",
  )("The repository's id; by default the title."),
  ensure: p.choice(['present', 'absent'])('Default: `present`; in a compiled catalog, only if a setting is given.'),
  ...settings,
  provider: p.implementation(['inifile'])('The only implementation.'),
  target: p.matching(
    'a file name or a path',
    /^[^\0\r\n]*[^\0\r\n/]$/,
  )("The file for a new repository, in one of dnf's directories. One that exists is not moved."),
};

export type Params = p.ParamsOf<typeof parameters>;
export type SettingName = keyof typeof settings;
export const SETTING_NAMES = Object.keys(settings) as SettingName[];
export const keyOf = (name: SettingName): string => (name === 'descr' ? 'name' : name);

const TRUTH = [/^(1|true|yes)$/i, /^(0|false|no)$/i];

export function meansTheSame(name: SettingName, a: string | undefined, b: string | undefined): boolean {
  const isFlag = settings[name].takes === flag('').takes;
  return a === b || (isFlag && TRUTH.some((words) => words.test(a ?? '') && words.test(b ?? '')));
}
