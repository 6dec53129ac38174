import * as v from 'valibot';
import * as p from '../../src/sdk/parameters.ts';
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
    v.check((text) => VERSION_SPEC.test(text), `${p.UNSUPPORTED}is not a version, pattern or range that apt can use`),
  ),
);

export const parameters = {
  // apt would take a trailing '-' as an order to remove.
  name: p.matching(
    'a package name',
    /^[a-zA-Z0-9][\w+.-]*(?<!-)(:[a-z0-9-]*[a-z0-9])?$/,
  )('By default the title. It may end in `:architecture`.'),
  ensure: p.either(
    p.choice(['present', 'latest', 'held', 'absent', 'purged', 'unmanaged'], { installed: 'present' }),
    version,
  )('A range or pattern installs the newest version that fits, unless the installed one does. Default: `present`.'),
  mark: p.choice(['hold', 'none'])('Whether apt keeps it back. Left out, a hold stays.'),
  source: { ...p.absolutePath('A `.deb` file to install.'), localPath: true },
  provider: p.implementation(['apt', 'dpkg'])('`dpkg` installs only from `source`. Default: `apt`.'),
  install_options: options('Passed on when installing.'),
  uninstall_options: options('Passed on when removing.'),
  allow_virtual: p.boolean(
    'Whether a package that provides this name will do. Default: only if no real package has the name.',
  ),
  configfiles: p.choice(['keep', 'replace'])('What becomes of changed config files on an upgrade. Default: `keep`.'),
  responsefile: { ...p.absolutePath('Answers for debconf, loaded before installing.'), localPath: true },
  reinstall_on_refresh: p.boolean('Install it again when refreshed.'),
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
  ...p.allIgnored(['enable_only', 'install_only', 'package_settings', 'command']),
};

export type Params = p.ParamsOf<typeof parameters>;
