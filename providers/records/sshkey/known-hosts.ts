// known_hosts, as sshd(8) describes it: `[@marker] hosts type key [comment]`.
import { createHmac } from 'node:crypto';
import { splitLines } from '../../../src/sdk/index.ts';

export interface KnownHost {
  lineNumber: number;
  /** `@cert-authority` or `@revoked`. */
  marker: string | undefined;
  /** The first of its hosts. */
  name: string;
  aliases: string[];
  type: string;
  key: string;
  comment: string;
}

export interface KnownHosts {
  lines: string[];
  entries: KnownHost[];
}

export function parseKnownHosts(text: string): KnownHosts {
  const lines = splitLines(text);
  const entries = lines.flatMap((line, lineNumber): KnownHost[] => {
    const fields = line.trim().split(/[ \t]+/);
    const marker = fields[0]?.startsWith('@') ? fields.shift() : undefined;
    const [hosts = '', type = '', key, ...comment] = fields;
    if (hosts.startsWith('#') || key === undefined) return [];
    const [name = '', ...aliases] = hosts.split(',');
    return [{ lineNumber, marker, name, aliases, type, key, comment: comment.join(' ') }];
  });
  return { lines, entries };
}

export function formatKnownHost({
  name,
  aliases,
  type,
  key,
  comment,
}: Omit<KnownHost, 'lineNumber' | 'marker'>): string {
  return [[name, ...aliases].join(','), type, key, comment].filter(Boolean).join(' ');
}

export function isHashed({ name }: KnownHost): boolean {
  return name.startsWith('|');
}

export function isHashOf({ name }: KnownHost, host: string): boolean {
  const [, version, salt = '', hash] = name.split('|');
  return version === '1' && createHmac('sha1', Buffer.from(salt, 'base64')).update(host).digest('base64') === hash;
}
