// With `preprocess_deferred = false`, a function is called in its resource's turn.
import { isDeepStrictEqual } from 'node:util';
import type { Declaration } from '../../catalog/declaration.ts';
import { encodedParameter, secretsOf } from '../../catalog/rich-data.ts';
import { nameParameterOf } from '../../catalog/validate.ts';
import { unique } from '../../common/collections.ts';
import { Failure } from '../../common/problem.ts';
import type { DelegationTerms, DueFunctions } from '../../engine/delegate.ts';
import type { Resource } from '../../sdk/contract.ts';
import { METAPARAMETERS } from '../../sdk/metaparameters.ts';
import type { Bridge } from './bridge.ts';
import { copyOf, deferredParameters, resolveDeferred } from './deferred.ts';
import type { Scrubber } from './secrets.ts';

interface Caller {
  declaration: Declaration;
  /** As it was before any function was called. */
  original: Declaration;
  /** The parameters that could not wait. */
  early: string[];
  /** For a resource that Ruby applies. */
  scrubber?: Scrubber;
}

/** The order, the purges and the guards of a run rest on what a resource is and where it works. */
export function isNeededEarly({ provider }: Resource, name: string): boolean {
  if (['name', 'provider'].includes(name) || Object.hasOwn(METAPARAMETERS, name)) return true;
  if (provider && name === nameParameterOf(provider)) return true;
  return provider?.isNeededEarly?.(name) ?? ['path', 'target'].includes(name);
}

export class LateCalls implements DueFunctions {
  /** By resource index. */
  readonly callers = new Map<number, Caller>();

  constructor(
    private readonly bridge: Bridge,
    private readonly terms: DelegationTerms,
  ) {}

  has({ index }: Resource): boolean {
    return this.callers.has(index);
  }

  async call(resource: Resource, { noop, hasHostChanged }: Parameters<DueFunctions['call']>[1]): Promise<void> {
    const caller = this.callers.get(resource.index);
    if (!caller) return;
    const { declaration, scrubber } = caller;
    if (hasHostChanged) await this.requireUnchanged(caller, noop);
    const names = deferredParameters(declaration);
    if (names.length > 0) {
      const resolved = copyOf(declaration);
      await resolveDeferred(resolved, names, this.bridge, noop);
      if (scrubber) await this.supplyToRuby(resource, resolved, names, scrubber);
      else this.supplyToOwn(resource, resolved);
      resource.isAwaiting = false;
      // Only now, since a watcher goes on using the declaration, and a bad value would refuse its whole catalog.
      Object.assign(declaration.parameters, resolved.parameters);
      Object.assign(declaration, { encoded: resolved.encoded, sensitive: resolved.sensitive });
    }
    this.callers.delete(resource.index);
  }

  /** What was worked out before the run must not be applied once the run has outdated it. */
  private async requireUnchanged({ declaration, original, early }: Caller, noop: boolean): Promise<void> {
    const now = copyOf(original);
    await resolveDeferred(now, early, this.bridge, noop);
    const name = early.find((each) => !isDeepStrictEqual(now.parameters[each], declaration.parameters[each]));
    if (name === undefined) return;
    throw new Failure(`its '${name}' is needed before the run, and its function now gives another value`, {
      hint: 'the next run will use that one',
    });
  }

  private supplyToOwn(resource: Resource, resolved: Declaration): void {
    const { params, sensitive } = this.terms.validate(resolved);
    Object.assign(resource.params, params);
    resource.sensitive = unique([...resource.sensitive, ...sensitive]);
    resource.unsupported = resource.unread = undefined;
  }

  private async supplyToRuby(
    resource: Resource,
    resolved: Declaration,
    names: string[],
    scrubber: Scrubber,
  ): Promise<void> {
    const secrets = secretsOf(resolved);
    this.terms.addSecret(secrets);
    scrubber.add(secrets);
    resource.sensitive = unique([...resource.sensitive, ...resolved.sensitive]);
    const parameters = Object.fromEntries(names.map((name) => [name, encodedParameter(resolved, name)]));
    const fields = {
      id: resource.index,
      parameters,
      sensitive: names.filter((name) => resource.sensitive.includes(name)),
    };
    try {
      const { secrets: marked } = await this.bridge.ask('supply', { activity: `applying ${resource.ref}`, fields });
      this.terms.addSecret(marked);
      scrubber.add(marked);
    } catch (error) {
      throw scrubber.error(error);
    }
  }
}
