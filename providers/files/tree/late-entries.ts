// What other resources make in a tree, or in its source, after the tree has had its turn.
import {
  type Entry,
  isBeneath,
  type NewEntry,
  type PlanContext,
  rebased,
  selfAndAncestors,
  unlessFailing,
} from '../../../src/sdk/index.ts';
import { namesOf } from './purge.ts';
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
  added: ReadonlyMap<string, NewEntry>;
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
      sources.flatMap(({ path, added }) =>
        [...added].flatMap(([each, { maker }]) =>
          this.sharesSourceWith(maker.params) ? [] : rebased(each, path, tree.path),
        ),
      ),
    );
    const added = [...tree.added.keys()].filter((path) => !this.isDeclared(path));
    if (offered.size + added.length === 0 || ![tree, ...sources].every((each) => this.isInPlace(each)))
      return undefined;
    const visited = new Set([...offered, ...added].flatMap(selfAndAncestors));
    return {
      visits: (path) => visited.has(path) && !this.isDisputed(path),
      takes: (path, entry) => (entry ? this.isTakenIn(path, entry) : offered.has(path)),
    };
  }

  /** Among copies of one source, the catalog's order stands. */
  private sharesSourceWith({ source }: Partial<Params>): boolean {
    return this.params.source?.some((each) => [source].flat().includes(each)) ?? false;
  }

  /** One whose owner or mode has been changed since was meant to have those, and so was a key file. */
  private isTakenIn(path: string, entry: Entry): boolean {
    const made = this.tree.added.get(path);
    return (
      agreeOn(['kind', 'uid', 'gid', 'mode'], entry, made?.entry) && !made?.maker.provider?.dependencies?.editedPaths
    );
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

  /** The later resource keeps the last word, or a private file would be left with the tree's mode. */
  private isDisputed(path: string): boolean {
    const { context, params, tree } = this;
    const claims = namesOf(path, context).flatMap((name) => context.catalog.paths.at(name));
    // Claims know nothing of a link that a command or a copy has made.
    const others = [tree.added.get(path)?.maker, ...claims.map(({ resource }) => resource)];
    return others.some((other) => other && ATTRIBUTES.some((each) => sets(params, each) && sets(other.params, each)));
  }
}
