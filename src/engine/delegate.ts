import type { Declaration } from '../catalog/declaration.ts';
import type { Problem } from '../common/problem.ts';
import type { Resource } from '../sdk/contract.ts';

/** Another program that supplies the types, providers and functions that the agent lacks. */
export interface Delegate {
  /** Undefined if the catalog needs nothing of it. */
  takeOn(
    declarations: Declaration[],
    resources: readonly Resource[],
    terms: DelegationTerms,
  ): DelegateSession | undefined;
}

export interface DelegationTerms {
  /** Whether its code may look at the host. Without that, types and functions are only looked up. */
  readsHost: boolean;
  /** Whether the resources will have turns, which a function can wait for. */
  hasTurns: boolean;
  noop: boolean;
  skipUnsupported: boolean;
  stop: AbortSignal;
  addSecret(secret: unknown): void;
  warn(message: string): void;
  /** Reads one declaration anew, and throws unless the agent's own provider can apply it. */
  validate(declaration: Declaration): Resource;
}

/** Its part in one catalog. */
export interface DelegateSession {
  /** Puts the results of the functions that do not wait in the declarations, which must then be validated anew. */
  callFunctions(): Promise<void>;
  /** Gives a provider to each resource that it will apply. */
  delegate(resources: Resource[], problems: Problem[]): Promise<void>;
  /** Undefined if no function is left for a turn. */
  readonly functions: DueFunctions | undefined;
  close(): Promise<void>;
}

export interface DueFunctions {
  /** False once the resource's functions have been called. */
  has(resource: Resource): boolean;
  /** Puts the results in the resource. Throws if a function fails, or gives what its parameter cannot take. */
  call(resource: Resource, circumstances: { noop: boolean; hasHostChanged: boolean }): Promise<void>;
}
