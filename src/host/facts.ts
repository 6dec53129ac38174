import { readFileSync } from 'node:fs';
import { availableParallelism, hostname, machine, release } from 'node:os';
import type { Mapping } from '../common/collections.ts';

const DEBIAN_ARCHITECTURES: Record<string, string> = { x86_64: 'amd64', aarch64: 'arm64' };
const FAMILIES: [RegExp, string][] = [
  [/\b(debian|ubuntu)\b/, 'Debian'],
  [/\b(rhel|fedora|centos)\b/, 'RedHat'],
  [/suse/, 'Suse'],
];

/** Named as Facter names them. The host name is the kernel's: DNS is never asked, because it can hang. */
export function readFacts(): Mapping {
  const system = readOsRelease();
  const id = system.get('ID') ?? 'linux';
  const name = id.charAt(0).toUpperCase() + id.slice(1);
  const family = familyOf(system) ?? name;
  const version = system.get('VERSION_ID') ?? '';
  const architecture = (family === 'Debian' ? DEBIAN_ARCHITECTURES[machine()] : undefined) ?? machine();
  const [shortName, ...domain] = hostname().split('.');
  const names = { hostname: shortName, domain: domain.join('.'), fqdn: hostname() };
  return {
    ...names,
    networking: names,
    architecture,
    kernelrelease: release(),
    processors: { count: availableParallelism() },
    os: {
      name,
      id,
      family,
      architecture,
      hardware: machine(),
      codename: system.get('VERSION_CODENAME') ?? '',
      release: { full: version, major: version.split('.')[0] },
    },
  };
}

export function familyOf(system: Map<string, string>): string | undefined {
  return FAMILIES.find(([pattern]) => pattern.test(`${system.get('ID')} ${system.get('ID_LIKE')}`))?.[1];
}

export function readOsRelease(): Map<string, string> {
  for (const path of ['/etc/os-release', '/usr/lib/os-release']) {
    try {
      const assignments = readFileSync(path, 'utf8').matchAll(/^(\w+)=["']?(.*?)["']?$/gm);
      return new Map([...assignments].map(([, name = '', value = '']) => [name, value]));
    } catch {
      // os-release(5) allows either place.
    }
  }
  return new Map();
}
