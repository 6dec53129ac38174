import type { Revision } from '../common/checkouts.ts';
import type { Mapping } from '../common/collections.ts';
import type { Place } from '../common/problem.ts';

/** One resource, as any kind of catalog boils down to it. */
export interface Declaration {
  /** Capitalised as in references: `File`, `Apache::Vhost`. */
  type: string;
  title: string;
  parameters: Mapping;
  /** The parameters that hold secrets. */
  sensitive: readonly string[];
  /** The parameters that held rich data, as they were encoded. */
  encoded?: Mapping;
  /** A compiler's tags, which already include those of its containers. */
  tags?: string[];
  /** Where the catalog says which it is. */
  role?: 'container' | 'native';
  /** The resource is exported, and nothing says that this node collects it. */
  uncollected?: boolean;
  place: Place;
}

export interface Reference {
  type: string;
  title: string;
}

/**
 * `shares` is containment of a resource that several containers declare, and `ahead-of` is order.
 * Both give way rather than close a cycle.
 */
export type EdgeKind = 'contains' | 'shares' | 'before' | 'ahead-of' | 'notifies';

export interface DeclaredEdge {
  source: Reference;
  target: Reference;
  kind: EdgeKind;
}

/** Whether a value must be hidden. `isMarked` says that the catalog, or the way it was given, makes it a secret. */
export type SecretTest = (text: string, isMarked: boolean) => boolean;

export interface DeclaredCatalog {
  file: string;
  version?: string;
  environment?: string;
  /** Only with `--repo`. */
  revision?: Revision;
  resources: Declaration[];
  edges: DeclaredEdge[];
  /** Puppet compiled it, as opposed to `agent expand` or a person. */
  fromPuppet?: boolean;
  /** Equal for two loads only if they declare the same. Absent if that cannot be told cheaply. */
  stamp?: string;
  /** For a written catalog: the lines that say where a variable's value came from. */
  explain?(name: string, isSecret: SecretTest): string[];
  /** For a written catalog: the variables that it declares or uses. */
  variableNames?(): string[];
  /** The encrypted files that stand-ins took the place of, each with a digest. */
  undecrypted?: Map<string, string>;
}

/** A value that only Puppet can work out, such as a Deferred function call. */
export class UnsupportedValue {
  constructor(
    readonly description: string,
    /** A `call` has a value that Ruby can work out. What is `lost` has none for anyone. */
    readonly kind?: 'call' | 'lost',
  ) {}
}

/** A parameter as the catalog has it, with the rich data that the agent cannot work out still encoded. */
export function declaredValue({ parameters, encoded }: Declaration, name: string): unknown {
  return parameters[name] instanceof UnsupportedValue ? encoded?.[name] : parameters[name];
}

export const NO_SECRETS: readonly string[] = [];
