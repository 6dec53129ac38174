// The ids that files may still have though no account does. A new account with such an id would own those files.
import { childOf, type Host, type ReadContext, type Unreported, unique, unlessFailing } from '../../src/sdk/index.ts';
import { useraddDefault } from './homes.ts';

export type IdKind = 'uid' | 'gid';

const keyFor = (kind: IdKind): string => `former ${kind}s`;

function recallIds(kind: IdKind, host: Host): number[] {
  const stored = host.recall(keyFor(kind));
  return Array.isArray(stored) ? stored.map(Number) : [];
}

/** Yield this before the id comes free, so that no kill can leave it free and unknown. */
export function retireId(kind: IdKind, id: number, host: Host): Unreported {
  return { unreported: [{ kind: 'remember', key: keyFor(kind), value: unique([...recallIds(kind, host), id]) }] };
}

/** The ids that the agent has freed, and the owners of the homes, which tell of accounts that others removed. */
export function formerIds(kind: IdKind, { catalog, host }: ReadContext): number[] {
  const { files, mounts } = host;
  const homes = unlessFailing(() => {
    const base = files.resolve(useraddDefault('HOME', '/home', host));
    // To look at each home would mount them all.
    if (mounts.holding(base)?.type === 'autofs') return [];
    // A run may create thousands of accounts, so the homes are listed again only if a mount has brought others.
    return catalog.once(`homes in ${base} on ${mounts.holding(base)?.id}`, () =>
      files.list(base).flatMap((name) => unlessFailing(() => files.entry(files.resolve(childOf(base, name)))) ?? []),
    );
  });
  return [...recallIds(kind, host), ...(homes ?? []).map((entry) => entry[kind])];
}
