// Which Puppet or OpenVox, and which Facter, this host has. Their source is read, since Ruby is slow to start.
import { listingOrNone, textOf } from './system-files.ts';

export interface PuppetRelease {
  version: string;
  major: number;
  /** OpenVox's name for itself. Puppet has none. */
  implementation?: string;
}

/** What the agent follows on a host that has neither: Debian 13's releases. */
const ASSUMED = { puppet: '8.10.0', facter: '4.10.0' };
const PACKAGED = '/opt/puppetlabs/puppet';
const PUPPET_GEM = /^(puppet|openvox)-\d/;
/** Where libraries are installed, with Puppet's and OpenVox's own packages first. `*` is a version of Ruby. */
const LIBRARIES = [
  `${PACKAGED}/lib/ruby/vendor_ruby`,
  `${PACKAGED}/lib/ruby/gems/*/gems`,
  '/usr/lib/ruby/vendor_ruby',
  '/usr/share/ruby/vendor_ruby',
  '/usr/lib64/ruby/vendor_ruby/*',
  '/var/lib/gems/*/gems',
  '/usr/local/share/gems/gems',
  '/usr/local/lib/ruby/gems/*/gems',
  '/usr/share/rubygems-integration/all/gems',
  '/usr/share/gems/gems',
  '/usr/lib64/ruby/gems/*/gems',
  '/usr/lib/ruby/gems/*/gems',
];

let release: PuppetRelease | undefined;

/** Read once, so that a run which upgrades Puppet is of one version throughout. */
export function puppetRelease(): PuppetRelease {
  release ??= readRelease();
  return release;
}

/** The version of Puppet's or OpenVox's own package, if that is installed. */
export function packagedVersion(): string | undefined {
  return textOf(`${PACKAGED}/VERSION`);
}

/** Root's default `codedir`, which distributions patch. */
export function builtInCodeDirectory(): string | undefined {
  return /def code_dir\s+which_dir\(["']([^"']+)/.exec(sourceOf('puppet/util/run_mode.rb', PUPPET_GEM) ?? '')?.[1];
}

export function facterVersion(): string {
  return constantIn(sourceOf('facter/version.rb', /^(facter|openfact)-\d/), 'VERSION') ?? ASSUMED.facter;
}

/** Whether that version of Facter is 4.`release` or later. */
export function isFacterSince(version: string, release: number): boolean {
  const [major = 0, minor = 0] = version.split('.').map(Number);
  return major > 4 || (major === 4 && minor >= release);
}

function readRelease(): PuppetRelease {
  const source = sourceOf('puppet/version.rb', PUPPET_GEM);
  const version = packagedVersion() ?? constantIn(source, 'PUPPETVERSION') ?? ASSUMED.puppet;
  return { version, major: Number.parseInt(version, 10), implementation: constantIn(source, 'IMPLEMENTATION') };
}

function constantIn(source: string | undefined, name: string): string | undefined {
  return new RegExp(`^\\s*${name} = ['"]([^'"]+)['"]`, 'm').exec(source ?? '')?.[1];
}

/** The text of one of a library's files. */
function sourceOf(file: string, gem: RegExp): string | undefined {
  for (const pattern of LIBRARIES) {
    const [start = '', rest] = pattern.split('*');
    const places = rest === undefined ? [start] : newestFirst(start, /^\d/).map((ruby) => `${start}${ruby}${rest}`);
    const directories = places.flatMap((place) =>
      place.endsWith('/gems') ? newestFirst(place, gem).map((name) => `${place}/${name}/lib`) : place,
    );
    for (const directory of directories) {
      const source = textOf(`${directory}/${file}`);
      if (source !== undefined) return source;
    }
  }
  return undefined;
}

function newestFirst(directory: string, pattern: RegExp): string[] {
  const sortable = (name: string): string => name.replace(/^\D+/, '').replace(/\d+/g, (part) => part.padStart(6, '0'));
  return listingOrNone(directory)
    .filter((name) => pattern.test(name))
    .sort((a, b) => (sortable(a) < sortable(b) ? 1 : -1));
}
