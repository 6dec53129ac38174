// The catalog, as providers see it.

import type { Place, Problem } from '../common/problem.ts';
import type { Provider } from './contract.ts';
import type { Metaparameters } from './metaparameters.ts';
import type { Providers } from './providers.ts';

export type RubyNeed = 'type' | 'provider' | 'purge' | 'function';

/** A validated resource. */
export interface Resource<Params = object> {
  /** Its position in the catalog. */
  index: number;
  type: string;
  title: string;
  /** `Type[title]` */
  ref: string;
  /** Its name or path, normalised; by default the title. */
  name: string;
  params: Params;
  meta: Metaparameters;
  sensitive: readonly string[];
  tags: string[] | undefined;
  place: Place;
  /** Undefined for containers and unknown types. */
  provider: Provider | undefined;
  container: boolean;
  /** Why its type's own provider cannot apply it. It stays in the catalog, so that purges spare what it declares. */
  unsupported?: string;
  /** The parameters that are unsupported, and so missing from `params`. */
  unread?: string[];
  /** What Ruby supplies for it. If it is `unsupported` too, `provider` is then one that works through Ruby. */
  viaRuby?: RubyNeed;
  /** Why it cannot be applied as declared. It has failed by the time that the first plan runs. */
  doomed?: Problem[];
  /** Why it is never applied. It is in the catalog only so that purges spare what it names. */
  leftOut?: string;
}

/** An automatic edge. It is dropped if it would close a cycle: `weak` ones first, `firm` ones last. */
export interface Relation {
  direction: 'after' | 'before';
  other: Resource;
  why: string;
  strength?: 'firm' | 'weak';
  /** A failure does not skip what comes after. */
  orderOnly?: boolean;
  /** A change in the earlier one refreshes the later. */
  refresh?: boolean;
  /** Removes any edge that the catalog declares between the two. */
  replacesDeclared?: boolean;
}

/** What a resource does to a path. Other providers order themselves by it, and purges spare it. */
export interface PathClaim {
  path: string;
  /**
   * `entry`: owns the file, link or directory. `part`: edits part of a file. `home`: makes the
   * directory as a side effect. `filesystem`: mounts one there.
   */
  kind: 'entry' | 'part' | 'home' | 'filesystem';
  /** It takes the thing away. */
  absent?: boolean;
  linkTo?: string;
  /** It puts a directory in the place of a link that is there. */
  replacesLink?: boolean;
  /** It sets the whole content. */
  setsContent?: boolean;
  /** Text that it puts there, if that is known, or the sources that the text is copied from, or that a filesystem is made from. */
  text?: string;
  sources?: string[];
  /** No diff may show the content. That goes without saying if the resource has a sensitive parameter. */
  secret?: boolean;
  /** It reaches everything beneath too. */
  recursive?: boolean;
  /** For a filesystem: whether it will be mounted. Unless absent, nothing is written beneath it while it is not. */
  mounts?: boolean;
}

export interface Claim extends PathClaim {
  resource: Resource;
}

export interface PathIndex {
  /** With links resolved as the catalog will leave them; the last component only if `follow`. */
  resolve(path: string, follow?: boolean): string;
  /** The claims on a resolved path. */
  at(path: string): readonly Claim[];
  readonly all: readonly Claim[];
}

export interface Catalog {
  /** Whether Puppet compiled it. */
  readonly fromPuppet: boolean;
  readonly paths: PathIndex;
  readonly providers: Providers;
  /** By title, name or alias. */
  find<Params = object>(type: string, name: string): Resource<Params> | undefined;
  all<Params = object>(type: string): readonly Resource<Params>[];
  /** Works something out once for this catalog. */
  once<T>(key: string | object, compute: () => T): T;
}
