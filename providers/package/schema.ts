import * as v from 'valibot';
import type { Resource, ValidationIssue } from '../../src/sdk/index.ts';
import { credentialsInUrls } from '../../src/sdk/index.ts';
import * as p from '../../src/sdk/parameters.ts';
import { isUrl } from './source.ts';
import { VERSION_SPEC } from './version.ts';

const word = p.text('').schema;
const options = p.list(
  p.kind(
    'an option, or a mapping that becomes `name=value`',
    v.union(
      [
        word,
        v.pipe(
          v.record(v.string(), word),
          v.transform((pairs) =>
            Object.keys(pairs)
              .sort()
              .map((name) => `${name}=${pairs[name]}`),
          ),
        ),
      ],
      'must be text or a mapping',
    ),
  ),
);
const version = p.kind(
  'a version, a pattern such as `1.2*` or a range such as `>=1.2 <2`',
  v.pipe(
    p.text('').schema,
    v.check(
      (text) => /^([<>=~^]|[a-zA-Z._]*\d)/.test(text),
      'must be present, latest, absent, purged, held or a version',
    ),
    v.check((text) => VERSION_SPEC.test(text), `${p.UNSUPPORTED}is not a version, pattern or range that can be used`),
  ),
);

// apt would take a trailing '-' as an order to remove.
const DEB_NAME = /^[a-zA-Z0-9][\w+.-]*(?<!-)(:[a-z0-9-]*[a-z0-9])?$/;
/** With or without a version; a capability such as `perl(File::Copy)`; or a file. */
const RPM_NAME = /^\w[\w+.~^:-]*(?<![-:])(\([\w+.:/-]*\))*$|^(\/[\w+.@-]+)+(?<!\.rpm)$/;
/** What only dnf can make sense of: a group or a module, a pattern, or a comparison. */
const DNF_SPEC = /^@[\w^][\w .:/-]*$|^[\w+.][\w+.-]*[*?][\w+.*?-]*$|^\w[\w+.:()-]* ([<>]=?|=) [\w+.:~^-]+$/;
const NAME = new RegExp([DEB_NAME, RPM_NAME, DNF_SPEC].map(({ source }) => source).join('|'));
export const RPM_PROVIDERS = ['dnf', 'yum', 'rpm'];

const source = p.kind(
  'an absolute path or a `file:` URL, or for rpm an `http:`, `https:` or `ftp:` URL',
  v.pipe(
    p.matching('an absolute path or a URL', /^(file:(\/\/)?)?\/[^\0]*(?<!\n)$|^(https?|ftp):\/\/[^\s\0]+$/)('').schema,
    v.transform((text) => text.replace(/^file:(\/\/)?/, '')),
  ),
);

export const parameters = {
  name: p.matching(
    'a package name',
    NAME,
  )(
    'By default the title. It may end in `:architecture` for apt, or `.architecture` for dnf. For dnf it may also be something that a package provides, such as `perl(File::Copy)` or a file.',
  ),
  ensure: p.either(
    p.choice(['present', 'latest', 'held', 'absent', 'purged', 'unmanaged'], { installed: 'present' }),
    version,
  )('A range or pattern installs the newest version that fits, unless the installed one does. Default: `present`.'),
  mark: p.choice(['hold', 'none'])('Whether apt keeps it back. Left out, a hold stays. dnf cannot hold a package.'),
  allow_autoremove: p.boolean(
    'If it came in as a dependency, leave it marked so. By default it is marked as manual, which keeps it from autoremove.',
  ),
  source: { ...source('A `.deb` or `.rpm` file to install.'), localPath: true, secretsIn: credentialsInUrls },
  provider: p.implementation(['apt', 'dpkg', 'dnf', 'yum', 'rpm'])(
    '`dpkg` and `rpm` install only from `source`, and `yum` means `dnf`. Default: `apt` or `dnf`, by the distribution.',
  ),
  install_options: options('Passed on when installing.'),
  uninstall_options: options('Passed on when removing.'),
  environment: p.list(p.matching('NAME=value', /^\w+=[^\0]*$/))(
    'Variables for the commands that install, upgrade or remove it, and so for its scripts.',
  ),
  allow_virtual: p.boolean(
    'Whether a package that provides this name will do. By default it will for apt if no real package has the name, and for dnf unless the package is to be removed.',
  ),
  configfiles: p.choice(['keep', 'replace'])('What becomes of changed config files on an upgrade. Default: `keep`.'),
  responsefile: { ...p.absolutePath('Answers for debconf, loaded before installing.'), localPath: true },
  reinstall_on_refresh: p.boolean('Install it again when refreshed.'),
  install_only: p.boolean(
    'For rpm: it has several versions side by side, as a kernel does. A version is then added to the others, and `absent` removes them all.',
  ),
  ...p.allIgnored([
    'adminfile',
    'allowcdrom',
    'category',
    'description',
    'instance',
    'platform',
    'root',
    'status',
    'vendor',
    'flavor',
  ]),
  ...p.allIgnored(['enable_only', 'package_settings', 'command']),
};

export type Params = p.ParamsOf<typeof parameters>;

export type Named = Pick<Resource<Params>, 'name' | 'params' | 'unsupported'>;

/** As in Puppet, a gem or a lone rpm may have the name of one of the distribution's packages. */
export function identityOfPackage({ name, params: { provider }, unsupported }: Named): string {
  if (unsupported) return `${name} ${unsupported}`;
  return provider === 'rpm' ? `${name} ${provider}` : name;
}

export function objectionToDeb({ name, params }: Named): ValidationIssue | undefined {
  if (!DEB_NAME.test(name)) return { message: `'${name}' is not a name that a Debian package can have` };
  if (/^[a-z._]+\d/i.test(params.ensure ?? ''))
    return { message: "a Debian package's version must start with a digit", parameter: 'ensure' };
  return isUrl(params.source ?? '/')
    ? { message: "for apt and dpkg, 'source' must be an absolute path", parameter: 'source' }
    : undefined;
}

export const isDnfSpec = (name: string): boolean => DNF_SPEC.test(name);
