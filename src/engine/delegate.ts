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
  noop: boolean;
  skipUnsupported: boolean;
  stop: AbortSignal;
  addSecret(secret: unknown): void;
  warn(message: string): void;
}

/** Its part in one catalog. */
export interface DelegateSession {
  /** Puts the functions' results in the declarations, which must then be validated anew. */
  callFunctions(): Promise<void>;
  /** Gives a provider to each resource that it will apply. */
  delegate(resources: Resource[], problems: Problem[]): Promise<void>;
  close(): Promise<void>;
}
