// The kernel, this process, the clock and the host's keys.
import { createHash } from 'node:crypto';
import { loadavg, release, uptime } from 'node:os';
import type { Mapping } from '../common/collections.ts';
import { unlessFailing } from '../common/problem.ts';
import { querySync } from '../host/commands/query.ts';
import { isRoot, ownIdentity, searchPath } from '../host/own-process.ts';
import { type FactGroup, textOf } from './system-files.ts';

/** The kinds of host key, with their numbers in SSHFP records. */
const HOST_KEYS = { rsa: 1, dsa: 2, ecdsa: 3, ed25519: 4 };

export function kernelFacts(): FactGroup {
  const kernelversion = /^\d+(\.\d+)*/.exec(release())?.[0] ?? release();
  const kernelmajversion = kernelversion.split('.').slice(0, 2).join('.');
  return { core: { kernel: 'Linux', kernelrelease: release(), kernelversion, kernelmajversion } };
}

export function kernelStateFacts(): FactGroup {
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
      system_uptime: { days, hours, seconds, uptime: readable },
      load_averages: { '1m': one, '5m': five, '15m': fifteen },
      filesystems: filesystems.sort().join(),
      fips_enabled: textOf('/proc/sys/crypto/fips_enabled') === '1',
    },
    legacy: { uptime: readable, uptime_days: days, uptime_hours: hours, uptime_seconds: seconds },
  };
}

export function processFacts(): FactGroup {
  const { uid, gid } = ownIdentity();
  const nameIn = (file: string, id: number): string | undefined =>
    new RegExp(`^([^:\\n]+):[^:\\n]*:${id}:`, 'm').exec(textOf(file) ?? '')?.[1];
  const [user, group] = [nameIn('/etc/passwd', uid), nameIn('/etc/group', gid)];
  return {
    core: { identity: { uid, gid, user, group, privileged: isRoot() }, path: searchPath().join(':') },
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

/** Node knows no abbreviations such as CET. */
export function timezoneFacts(): FactGroup {
  return { core: { timezone: unlessFailing(() => querySync(['date', '+%Z']).stdout.trim()) || undefined } };
}
