// What other resources make in a tree, or in its source, after the tree has had its turn.
import {
  type Claim,
  type Entry,
  isBeneath,
  type PlanContext,
  rebased,
  selfAndAncestors,
  unlessFailing,
} from '../../../src/sdk/index.ts';
import { editedPaths, namesOf } from './purge.ts';
import type { Params } from './schema.ts';
import type { Source } from './source.ts';

export interface Selection {
  /** The new entries, and the directories that lead to them. */
  visits(path: string): boolean;
  /** Whether to set its attributes or, if there is no `entry`, to copy it. */
  takes(path: string, entry: Entry | undefined): boolean;
}

interface Directory {
  path: string;
  entry: Entry | undefined;
  added: ReadonlyMap<string, Entry>;
}

const ATTRIBUTES = ['owner', 'group', 'mode'] as const;

function sets(params: Partial<Params>, attribute: (typeof ATTRIBUTES)[number]): boolean {
  return params[attribute] !== undefined || (params.source_permissions ?? 'ignore') !== 'ignore';
}

function agreeOn(fields: readonly (keyof Entry)[], a: Entry | undefined, b: Entry | undefined): boolean {
  return a !== undefined && fields.every((field) => a[field] === b?.[field]);
}

export class LateEntries {
  private readonly tree: Directory;
  private readonly sources: Directory[];

  constructor(
    root: string,
    sources: Source[],
    private readonly params: Params,
    private readonly context: PlanContext,
  ) {
    this.tree = { path: root, entry: context.host.files.entry(root), added: context.newEntriesIn(root) };
    this.sources = sources.flatMap(({ path, entry, served }) =>
      served ? [] : { path, entry, added: context.newEntriesIn(path) },
    );
  }

  /** Undefined if there is nothing to take in. */
  select(): Selection | undefined {
    const { tree, sources } = this;
    const offered = new Set(
      sources.flatMap(({ path, added }) => [...added.keys()].map((each) => rebased(each, path, tree.path))),
    );
    const added = [...tree.added.keys()].filter((path) => !this.isDeclared(path));
    if (offered.size + added.length === 0 || ![tree, ...sources].every((each) => this.isInPlace(each)))
      return undefined;
    const visited = new Set([...offered, ...added].flatMap(selfAndAncestors));
    return {
      visits: (path) => visited.has(path) && !this.claimsOn(path).some((claim) => this.disputes(claim)),
      // One whose owner or mode has been changed since it was made was meant to have those.
      takes: (path, entry) =>
        (entry ? agreeOn(['kind', 'uid', 'gid', 'mode'], entry, tree.added.get(path)) : offered.has(path)) &&
        !namesOf(path, this.context).some((name) => editedPaths(this.context).has(name)),
    };
  }

  /** It may have been removed, replaced or mounted over since. */
  private isInPlace({ path, entry }: Directory): boolean {
    const present = unlessFailing(() => this.context.host.files.entry(path));
    return agreeOn(['kind', 'device', 'inode'], entry, present);
  }

  /** Under the tree's own name for it, so that the walk would pass it by. */
  private isDeclared(path: string): boolean {
    return selfAndAncestors(path).some(
      (each) =>
        isBeneath(each, this.tree.path) && this.context.catalog.paths.at(each).some(({ kind }) => kind === 'entry'),
    );
  }

  private claimsOn(path: string): Claim[] {
    return namesOf(path, this.context).flatMap((name) => this.context.catalog.paths.at(name));
  }

  /** The later resource keeps the last word, or a private file would be left with the tree's mode. */
  private disputes({ kind, resource }: Claim): boolean {
    return kind === 'entry' && ATTRIBUTES.some((each) => sets(this.params, each) && sets(resource.params, each));
  }
}
