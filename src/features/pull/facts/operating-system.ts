import { createHash } from 'node:crypto';
import { loadavg, machine, release, uptime } from 'node:os';
import type { Mapping } from '../../../common/collections.ts';
import { type FactGroup, textOf } from '../../../facts/system-files.ts';
import { readDistribution } from '../../../host/distribution.ts';
import { isRoot, ownIdentity, searchPath } from '../../../host/own-process.ts';

/** Where Facter's name is not the first word of NAME in os-release. */
const NAMES: Record<string, string | undefined> = {
  rhel: 'RedHat',
  ol: 'OracleLinux',
  arch: 'Archlinux',
  linuxmint: 'Linuxmint',
};
/** With their numbers in SSHFP records. */
const HOST_KEYS = { rsa: 1, dsa: 2, ecdsa: 3, ed25519: 4 };

export function operatingSystemFacts(): FactGroup {
  const { release: system, id, family: known } = readDistribution();
  const name = NAMES[id] ?? system.get('NAME')?.split(' ')[0] ?? 'Linux';
  const family = known ?? name;
  const full =
    (id === 'debian' ? textOf('/etc/debian_version') : undefined) ??
    /release (\d[\d.]*)/.exec(textOf('/etc/redhat-release') ?? '')?.[1] ??
    system.get('VERSION_ID');
  const [major, minor] = id === 'ubuntu' ? [full] : (full?.split('.') ?? []);
  const version = full === undefined ? undefined : { full, major, minor };
  const distro = {
    codename: system.get('VERSION_CODENAME'),
    description: system.get('PRETTY_NAME'),
    id: name,
    release: version,
  };
  const architecture = family === 'Debian' && machine() === 'x86_64' ? 'amd64' : machine().replace(/^i\d86$/, 'i386');
  const selinux = selinuxFacts();
  const { enabled, ...modes } = selinux;
  return {
    core: { os: { name, family, architecture, hardware: machine(), release: version, distro, selinux } },
    legacy: {
      operatingsystem: name,
      osfamily: family,
      operatingsystemrelease: full,
      operatingsystemmajrelease: major,
      architecture,
      hardwaremodel: machine(),
      lsbdistcodename: distro.codename,
      lsbdistdescription: distro.description,
      lsbdistid: name,
      lsbdistrelease: full,
      lsbmajdistrelease: major,
      lsbminordistrelease: minor,
      selinux: enabled,
      ...Object.fromEntries(
        Object.entries(modes).map(([key, value]) => [`selinux_${key.replace('y_v', 'yv')}`, value]),
      ),
    },
  };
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

export function kernelFacts(): FactGroup {
  const kernelversion = /^\d+(\.\d+)*/.exec(release())?.[0] ?? release();
  const seconds = Math.floor(uptime());
  const [days, hours, minutes] = [86_400, 3600, 60].map((unit) => Math.floor(seconds / unit)) as [
    number,
    number,
    number,
  ];
  const readable =
    days > 0 ? `${days} day${days === 1 ? '' : 's'}` : `${hours}:${String(minutes % 60).padStart(2, '0')} hours`;
  const [one, five, fifteen] = loadavg();
  const filesystems = [...(textOf('/proc/filesystems') ?? '').matchAll(/^\t?(?!fuseblk$)(\w+)$/gm)].map(
    ([, name]) => name,
  );
  return {
    core: {
      kernel: 'Linux',
      kernelrelease: release(),
      kernelversion,
      kernelmajversion: kernelversion.split('.').slice(0, 2).join('.'),
      system_uptime: { days, hours, seconds, uptime: readable },
      load_averages: { '1m': one, '5m': five, '15m': fifteen },
      filesystems: filesystems.sort().join(),
      fips_enabled: textOf('/proc/sys/crypto/fips_enabled') === '1',
    },
    legacy: { uptime: readable, uptime_days: days, uptime_hours: hours, uptime_seconds: seconds },
  };
}

export function processFacts(timezone: string | undefined): FactGroup {
  const { uid, gid } = ownIdentity();
  const nameIn = (file: string, id: number): string | undefined =>
    new RegExp(`^([^:\\n]+):[^:\\n]*:${id}:`, 'm').exec(textOf(file) ?? '')?.[1];
  const [user, group] = [nameIn('/etc/passwd', uid), nameIn('/etc/group', gid)];
  return {
    core: { identity: { uid, gid, user, group, privileged: isRoot() }, path: searchPath().join(':'), timezone },
    legacy: { id: user, gid: group },
  };
}

export function sshFacts(): FactGroup {
  const ssh: Mapping = {};
  const legacy: Mapping = {};
  for (const [name, number] of Object.entries(HOST_KEYS)) {
    const [type, key] = textOf(`/etc/ssh/ssh_host_${name}_key.pub`)?.split(' ') ?? [];
    if (key === undefined) continue;
    const [sha1, sha256] = ['sha1', 'sha256'].map(
      (algorithm, index) => `SSHFP ${number} ${index + 1} ${createHash(algorithm).update(key, 'base64').digest('hex')}`,
    );
    ssh[name] = { type, key, fingerprints: { sha1, sha256 } };
    Object.assign(legacy, { [`ssh${name}key`]: key, [`sshfp_${name}`]: `${sha1}\n${sha256}` });
  }
  return { core: Object.keys(ssh).length > 0 ? { ssh } : {}, legacy };
}
