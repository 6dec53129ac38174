// Subordinate ids, as subuid(5) and subgid(5) list them.
import type { Host } from '../../../src/sdk/index.ts';

export const SUB_IDS = ['subuids', 'subgids'] as const;

type Kind = (typeof SUB_IDS)[number];

export function subIdsOf(kind: Kind, { files }: Host): { owner: string; first: number; last: number }[] {
  const text = files.readText(kind === 'subuids' ? '/etc/subuid' : '/etc/subgid') ?? '';
  return [...text.matchAll(/^([^:\n]+):(\d+):([1-9]\d*)$/gm)].map(([, owner = '', first, count]) => ({
    owner,
    first: Number(first),
    last: Number(first) + Number(count) - 1,
  }));
}

/** As usermod takes them. */
export function subIdRangesOf(name: string, kind: Kind, host: Host): string[] {
  return subIdsOf(kind, host).flatMap(({ owner, first, last }) => (owner === name ? `${first}-${last}` : []));
}
