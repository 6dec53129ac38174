// The `os` fact. Facter takes it from different files on each family of distributions.
import { machine } from 'node:os';
import type { Mapping } from '../common/collections.ts';
import { type Distribution, readDistribution } from '../host/distribution.ts';
import { facterVersion, isFacterSince } from './puppet-release.ts';
import { type FactGroup, textOf } from './system-files.ts';

interface Release {
  full: string;
  major?: string;
  minor?: string;
}

/** The distribution as lsb_release would describe it. */
interface Distro {
  id?: string;
  codename?: string;
  description?: string;
  release?: Release;
}

/** By ID in os-release, where Facter's name is not the first word of NAME. */
const NAMES: Record<string, string | undefined> = {
  rhel: 'RedHat',
  ol: 'OracleLinux',
  arch: 'Archlinux',
  manjaro: 'Manjarolinux',
  linuxmint: 'Linuxmint',
};

export function operatingSystemFacts(): FactGroup {
  const distribution = readDistribution();
  const { id, release: osRelease } = distribution;
  const name = NAMES[id] ?? osRelease.get('NAME')?.split(' ')[0] ?? 'Linux';
  const family = distribution.family ?? NAMES[osRelease.get('ID_LIKE') ?? id] ?? name;
  const distro = distroOf(distribution);
  // Oracle Linux has Red Hat's release file beside its own.
  const release = (id === 'ol' ? releaseIn(textOf('/etc/oracle-release')) : undefined) ?? distro.release;
  const architecture = family === 'Debian' && machine() === 'x86_64' ? 'amd64' : machine().replace(/^i\d86$/, 'i386');
  const selinux = selinuxFacts();
  const { enabled, ...modes } = selinux;
  return {
    core: { os: { name, family, architecture, hardware: machine(), release, distro, selinux } },
    legacy: {
      operatingsystem: name,
      osfamily: family,
      operatingsystemrelease: release?.full,
      operatingsystemmajrelease: release?.major,
      architecture,
      hardwaremodel: machine(),
      lsbdistcodename: distro.codename,
      lsbdistdescription: distro.description,
      lsbdistid: distro.id,
      lsbdistrelease: distro.release?.full,
      lsbmajdistrelease: distro.release?.major,
      lsbminordistrelease: distro.release?.minor,
      selinux: enabled,
      ...Object.fromEntries(
        Object.entries(modes).map(([key, value]) => [`selinux_${key.replace('y_v', 'yv')}`, value]),
      ),
    },
  };
}

function distroOf({ id, family, release: osRelease }: Distribution): Distro {
  const version = osRelease.get('VERSION_ID')?.replace(/^[^.]+$/, '$&.0');
  const usual = {
    id: id.charAt(0).toUpperCase() + id.slice(1),
    codename: osRelease.get('VERSION_CODENAME') || undefined,
    description: osRelease.get('PRETTY_NAME'),
    release: releaseOf(version),
  };
  if (family === 'Suse')
    return { ...usual, id: version?.startsWith('12') ? 'SUSE LINUX' : 'SUSE', codename: usual.codename ?? 'n/a' };
  if (family === 'RedHat') {
    // Such as "Rocky Linux release 9.4 (Blue Onyx)".
    const line = textOf(id === 'amzn' ? '/etc/system-release' : '/etc/redhat-release');
    return {
      id: line?.replace(/release.*|\blinux\b|\s/gis, ''),
      codename: /release.*\((.+)\)/.exec(line ?? '')?.[1] ?? (id === 'amzn' ? 'n/a' : undefined),
      description: line,
      release: releaseIn(line) ?? usual.release,
      // Facter 4.3 still takes Oracle Linux for Red Hat's.
      ...(id === 'ol' && isFacterSince(facterVersion(), 4) && { id: usual.id, description: usual.description }),
    };
  }
  if (family !== 'Debian' || id === 'linuxmint') return usual;
  // Ubuntu's major release is the whole of "24.04", and its debian_version is not its own.
  if (/\bubuntu\b/.test(`${id} ${osRelease.get('ID_LIKE')}`))
    return { ...usual, release: version === undefined ? undefined : { full: version, major: version } };
  return { ...usual, release: releaseOf(textOf(id === 'devuan' ? '/etc/devuan_version' : '/etc/debian_version')) };
}

function releaseOf(full: string | undefined): Release | undefined {
  if (full === undefined) return undefined;
  const [major, minor] = full.split('.');
  return { full, major, minor };
}

function releaseIn(line: string | undefined): Release | undefined {
  return releaseOf(/release (\d[\d.]*)/.exec(line ?? '')?.[1]);
}

function selinuxFacts(): Mapping {
  const enforce = textOf('/sys/fs/selinux/enforce');
  const config = enforce && textOf('/etc/selinux/config');
  if (!config) return { enabled: false };
  return {
    enabled: true,
    enforced: enforce === '1',
    current_mode: enforce === '1' ? 'enforcing' : 'permissive',
    config_mode: /^SELINUX=(\S+)/m.exec(config)?.[1],
    config_policy: /^SELINUXTYPE=(\S+)/m.exec(config)?.[1],
    policy_version: textOf('/sys/fs/selinux/policyvers'),
  };
}
