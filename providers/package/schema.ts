import * as v from 'valibot';
import type { Resource, ValidationIssue } from '../../src/sdk/index.ts';
import * as p from '../../src/sdk/parameters.ts';
import { passwordsIn } from '../shared/files/source-paths.ts';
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
    v.check((text) => /^[\d<>=~^]/.test(text), 'must be present, latest, absent, purged, held or a version'),
    v.check((text) => VERSION_SPEC.test(text), `${p.UNSUPPORTED}is not a version, pattern or range that can be used`),
  ),
);

// apt would take a trailing '-' as an order to remove.
const DEB_NAME = /^[a-zA-Z0-9][\w+.-]*(?<!-)(:[a-z0-9-]*[a-z0-9])?$/;
/** Those, and what else rpm knows: a capability such as `perl(File::Copy)`, a file, or one of dnf's groups. */
const NAME = new RegExp(
  `${DEB_NAME.source}|^\\w[\\w+.-]*(\\([\\w+.:/-]*\\))+$|^(/[\\w+.@-]+)+(?<!\\.rpm)$|^@[\\w^][\\w .:/-]*$`,
);
export const RPM_PROVIDERS = ['dnf', 'yum', 'rpm'];

const source = p.kind(
  'an absolute path, or for rpm an `http:`, `https:` or `ftp:` URL',
  v.pipe(
    p.matching('an absolute path or a URL', /^(file:(\/\/)?)?\/[^\0]*$|^(https?|ftp):\/\/[^\s\0]+$/)('').schema,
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
  mark: p.choice(['hold', 'none'])('Whether apt keeps it back. Left out, a hold stays. With dnf, `hold` only warns.'),
  source: { ...source('A `.deb` or `.rpm` file to install.'), localPath: true, secretsIn: passwordsIn },
  provider: p.implementation(['apt', 'dpkg', 'dnf', 'yum', 'rpm'])(
    '`dpkg` and `rpm` install only from `source`, and `yum` means `dnf`. Default: `apt` or `dnf`, by the distribution.',
  ),
  install_options: options('Passed on when installing.'),
  uninstall_options: options('Passed on when removing.'),
  allow_virtual: p.boolean(
    'Whether a package that provides this name will do. By default it will for apt if no real package has the name, and for dnf unless the package is to be removed.',
  ),
  configfiles: p.choice(['keep', 'replace'])('What becomes of changed config files on an upgrade. Default: `keep`.'),
  responsefile: { ...p.absolutePath('Answers for debconf, loaded before installing.'), localPath: true },
  reinstall_on_refresh: p.boolean('Install it again when refreshed.'),
  install_only: p.boolean(
    'For rpm: it has several versions side by side, as a kernel does. `absent` removes them all.',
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

type Named = Pick<Resource<Params>, 'name' | 'params' | 'unsupported'>;

/** A gem or an rpm may have the name of a Debian package. */
export function identityOf({ name, params: { provider = 'apt' }, unsupported }: Named): string {
  if (unsupported) return `${name} ${unsupported}`;
  return RPM_PROVIDERS.includes(provider) ? `${name} ${provider}` : name;
}

export function objectionToDeb({ name, params }: Named): ValidationIssue | undefined {
  if (!DEB_NAME.test(name)) return { message: `'${name}' is not a name that a Debian package can have` };
  return isUrl(params.source ?? '/')
    ? { message: "for apt and dpkg, 'source' must be an absolute path", parameter: 'source' }
    : undefined;
}
