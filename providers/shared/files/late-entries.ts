// What other resources make in a tree, or in its source, after the tree has had its turn.
import {
  type Claim,
  claimsWithin,
  declaredFilesystems,
  isBeneath,
  type PlanContext,
  rebased,
  selfAndAncestors,
  unlessFailing,
} from '../../../src/sdk/index.ts';
import { editedPaths, namesOf } from './purge.ts';
import type { Params } from './schema.ts';
import type { Source } from './source.ts';

const ATTRIBUTES = ['owner', 'group', 'mode', 'seluser', 'selrole', 'seltype', 'selrange'];

/** The claims beneath a directory, each with the path that it has there, whatever bind the catalog names it through. */
function claimsBeneath(directory: string, context: PlanContext): { claim: Claim; path: string }[] {
  const { catalog, host } = context;
  const declared = declaredFilesystems(catalog).flatMap(({ path: point, absent, sources = [] }) =>
    (absent ? [] : sources).map((source) => ({ point, origin: catalog.paths.resolve(source, true) })),
  );
  const views = [
    ...namesOf(directory, context).map((point) => ({ point, origin: directory })),
    ...host.mounts.bindsFrom(directory),
    ...declared.filter(({ origin }) => isBeneath(origin, directory)),
  ];
  return views
    .flatMap(({ point, origin }) =>
      claimsWithin(point, catalog).map((claim) => ({ claim, path: rebased(claim.path, point, origin) })),
    )
    .filter(({ path }) => path !== directory);
}

export class LateEntries {
  /** Each is missing now. `counterpart` is its place in the tree. */
  private readonly expected: { path: string; counterpart: string }[];
  private readonly claims: { claim: Claim; path: string }[];

  constructor(
    root: string,
    sources: Source[],
    private readonly params: Params,
    private readonly context: PlanContext,
  ) {
    // The tree leaves alone what is declared under its own name for it.
    this.claims = claimsBeneath(root, context).filter(
      ({ claim, path }) => claim.kind !== 'entry' || claim.path !== path,
    );
    const inSources = sources.flatMap(({ path: source, served }) =>
      (served ? [] : claimsBeneath(source, context)).map((each) => ({ ...each, directory: source })),
    );
    this.expected = [...this.claims.map((each) => ({ ...each, directory: root })), ...inSources]
      .filter(({ claim, path, directory }) => this.mayMake(claim) && this.isMissing(path, directory))
      .map(({ path, directory }) => ({ path, counterpart: rebased(path, directory, root) }));
  }

  get areExpected(): boolean {
    return this.expected.length > 0;
  }

  /** Accepts those that have been made by now, what is in them, and the directories that lead to them. */
  filter(): (path: string) => boolean {
    const { context } = this;
    const made = new Set(this.expected.flatMap(({ path, counterpart }) => (this.exists(path) ? counterpart : [])));
    const leading = new Set([...made].flatMap(selfAndAncestors));
    // The later resource must keep the last word, or a private file or a key file would be left with the tree's mode.
    const disputed = new Set(this.claims.flatMap(({ claim, path }) => (this.disputes(claim) ? path : [])));
    const isSpared = (path: string): boolean =>
      disputed.has(path) || namesOf(path, context).some((name) => editedPaths(context).has(name));
    return (path) => (leading.has(path) || selfAndAncestors(path).some((each) => made.has(each))) && !isSpared(path);
  }

  /** A home is made by a command, of which a dry run could not tell. */
  private mayMake({ absent, kind, resource }: Claim): boolean {
    return !absent && kind !== 'home' && this.context.outcomeOf(resource) === 'pending';
  }

  private isMissing(path: string, directory: string): boolean {
    const { mounts } = this.context.host;
    return mounts.holding(path) === mounts.holding(directory) && !this.exists(path);
  }

  private exists(path: string): boolean {
    return unlessFailing(() => this.context.host.files.entry(path)) !== undefined;
  }

  private disputes({ kind, resource }: Claim): boolean {
    const isSetByBoth = (name: string): boolean =>
      [this.params, resource.params].every((params) => Reflect.get(params, name) !== undefined);
    return kind === 'entry' && ATTRIBUTES.some(isSetByBoth);
  }
}
