import { availableParallelism, hostname, machine, release } from 'node:os';
import type { Mapping } from '../common/collections.ts';
import { readDistribution } from './distribution.ts';

const DEBIAN_ARCHITECTURES: Record<string, string> = { x86_64: 'amd64', aarch64: 'arm64' };

/** Named as Facter names them. The host name is the kernel's: DNS is never asked, because it can hang. */
export function readFacts(): Mapping {
  const { release: system, id, family: known } = readDistribution();
  const name = id.charAt(0).toUpperCase() + id.slice(1);
  const family = known ?? name;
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
