// known_hosts, as sshd(8) describes it: `[@marker] hosts type key [comment]`.

import { createHmac } from 'node:crypto';
import type { LineFormat } from '../../../src/sdk/index.ts';

export interface KnownHost {
  /** `@cert-authority` or `@revoked`. */
  marker: string | undefined;
  /** The first of its hosts. */
  name: string;
  aliases: string[];
  type: string;
  key: string;
  comment: string;
}

/** The key of all hashed entries, since any of them may be a host's. */
export const HASHED = '|';

export const knownHostsFormat: LineFormat<KnownHost> = {
  parse([line = '']) {
    const fields = line.trim().split(/[ \t]+/);
    const marker = fields[0]?.startsWith('@') ? fields.shift() : undefined;
    const [hosts = '', type = '', key, ...comment] = fields;
    if (hosts.startsWith('#') || key === undefined) return [];
    const [name = '', ...aliases] = hosts.split(',');
    return [{ lineNumbers: [0], marker, name, aliases, type, key, comment: comment.join(' ') }];
  },
  keysOf: (entry) => [entry.name, ...entry.aliases, ...(isHashed(entry) ? [HASHED] : [])],
};

export function formatKnownHost({ name, aliases, type, key, comment }: Omit<KnownHost, 'marker'>): string {
  return [[name, ...aliases].join(','), type, key, comment].filter(Boolean).join(' ');
}

/** The line without one of its later hosts. */
export function withoutAlias(line: string, alias: string): string {
  return line.replace(/\S+/, (hosts) =>
    hosts
      .split(',')
      .filter((each) => each !== alias)
      .join(','),
  );
}

export function isHashed({ name }: KnownHost): boolean {
  return name.startsWith('|');
}

/** ssh hashes a name in lower case. */
export function isHashOf({ name }: KnownHost, host: string): boolean {
  if (!name.startsWith('|1|')) return false;
  const [, , salt = '', hash] = name.split('|');
  return createHmac('sha1', Buffer.from(salt, 'base64')).update(host.toLowerCase()).digest('base64') === hash;
}
