import { availableParallelism, hostname, machine, release } from 'node:os';
import type { Mapping } from '../common/collections.ts';
import { readDistribution } from '../host/distribution.ts';
import { machineFacts, memoryFacts, mountPoints } from './hardware.ts';
import { networkingFacts } from './networking.ts';

const DEBIAN_ARCHITECTURES: Record<string, string> = { x86_64: 'amd64', aarch64: 'arm64' };

const OF_NETWORKING = [
  'ip',
  'ip6',
  'mac',
  'mtu',
  'netmask',
  'netmask6',
  'network',
  'network6',
  'primary',
  'interfaces',
];

/** A failure is kept too, so that a slow program is not waited for again. */
function once<T>(read: () => T): () => T {
  let outcome: (() => T) | undefined;
  return () => {
    try {
      const value = outcome ? outcome() : read();
      outcome = () => value;
      return value;
    } catch (error) {
      outcome = () => {
        throw error;
      };
      throw error;
    }
  };
}

/** Each is read when it is first asked for by name. They are not enumerable, so copying the whole reads none. */
function withLater(facts: Mapping, readers: Record<string, () => unknown>): Mapping {
  for (const [name, read] of Object.entries(readers)) Object.defineProperty(facts, name, { get: once(read) });
  return facts;
}

/** What a host does not have is left out, so that using it is an error. */
const defined = (facts: unknown): Mapping => JSON.parse(JSON.stringify(facts));

/** Named as Facter names them. The host name is the kernel's: DNS is never asked, because it can hang. */
export function readFacts(readSiteFacts: () => Mapping): Mapping {
  const { release: system, id, family: known } = readDistribution();
  const name = id.charAt(0).toUpperCase() + id.slice(1);
  const family = known ?? name;
  const version = system.get('VERSION_ID') ?? '';
  const architecture = (family === 'Debian' ? DEBIAN_ARCHITECTURES[machine()] : undefined) ?? machine();
  const [shortName, ...domain] = hostname().split('.');
  const names = { hostname: shortName, domain: domain.join('.'), fqdn: hostname() };
  const network = once(() => defined(networkingFacts().core.networking));
  const facts = {
    ...names,
    networking: withLater({ ...names }, Object.fromEntries(OF_NETWORKING.map((each) => [each, () => network()[each]]))),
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
  return withLater(facts, {
    memory: () => memoryFacts().core.memory,
    mountpoints: mountPoints,
    virtual: () => machineFacts().core.virtual,
    is_virtual: () => machineFacts().core.is_virtual,
    site: readSiteFacts,
  });
}
