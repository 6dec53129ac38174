// Hands to Ruby what the agent lacks: first the Deferred calls, then the resources.
import { type Declaration, UnsupportedValue } from '../../catalog/declaration.ts';
import { assignParameter } from '../../catalog/parameters.ts';
import { markSensitive, secretsIn, secretsOf } from '../../catalog/rich-data.ts';
import { Failure, Interrupted, type Problem } from '../../common/problem.ts';
import type { DelegateSession, DelegationTerms } from '../../engine/delegate.ts';
import type { Resource } from '../../sdk/contract.ts';
import { type Answer, type Applied, Bridge, type Loaded, Unavailable } from './bridge.ts';
import { copyOf, deferredParameters, functionsCalledBy, lookUpFunctions, resolveDeferred } from './deferred.ts';
import { describeForRuby } from './description.ts';
import { isNeededEarly, LateCalls } from './late-calls.ts';
import type { RubyOptions } from './options.ts';
import { failingProvider, rubyProvider } from './provider.ts';
import { Scrubber } from './secrets.ts';

/** On top of a resource's own timeout, for Ruby to report that it has passed. */
const TIMEOUT_MARGIN_SECONDS = 60;

type HandoverOptions = RubyOptions & DelegationTerms;

export class Handover implements DelegateSession {
  readonly bridge: Bridge;
  /** By resource index: what Ruby lacks too, and so cannot be applied at all. */
  private readonly lacking = new Map<number, string>();
  /** By resource index: what has gone wrong, and fails the resource when its turn comes. */
  private readonly failures = new Map<number, Failure>();
  private readonly callers: number[];
  private readonly late: LateCalls;

  constructor(
    private readonly declarations: Declaration[],
    private readonly resources: readonly Resource[],
    private readonly options: HandoverOptions,
  ) {
    this.bridge = new Bridge(options, options.stop, {
      onLog: ({ level, message }) => {
        if (level !== 'notice') options.warn(new Scrubber(this.secrets()).text(message));
      },
      onFault: (error) => {
        throw new Scrubber(this.secrets()).error(error);
      },
    });
    this.late = new LateCalls(this.bridge, options);
    this.callers = resources.flatMap(({ container, leftOut, index }) =>
      !container && !leftOut && functionsCalledBy(this.declarationOf(index)).length > 0 ? index : [],
    );
  }

  get isNeeded(): boolean {
    return this.callers.length > 0 || this.resources.some(({ viaRuby }) => viaRuby);
  }

  get functions(): LateCalls | undefined {
    return this.late.callers.size > 0 ? this.late : undefined;
  }

  close(): Promise<void> {
    return this.bridge.close();
  }

  /** Starts Ruby, and calls the functions that do not wait for their resource's turn. */
  async callFunctions(): Promise<void> {
    const { bridge, callers, options } = this;
    for (const { encoded } of this.declarations) if (encoded) options.addSecret(secretsIn(encoded));
    let found: Answer<'functions'> = { unknown: [], preprocess: true, early: {} };
    await this.attempt(
      [...callers, ...this.resources.flatMap(({ viaRuby, index }) => (viaRuby ? index : []))],
      async () => {
        await bridge.start();
        if (callers.length === 0) return;
        const types = callers.flatMap((index) => {
          const { type, viaRuby } = this.resources[index] as Resource;
          return viaRuby === 'type' || viaRuby === 'provider' ? type : [];
        });
        found = await lookUpFunctions(
          callers.map((index) => this.declarationOf(index)),
          types,
          bridge,
        );
      },
    );
    for (const index of callers.filter((each) => this.isSound(each))) {
      const name = functionsCalledBy(this.declarationOf(index)).find((each) => found.unknown.includes(each));
      if (name !== undefined) this.lacking.set(index, `no module has the function '${name}'`);
      else if (options.readsHost) await this.attempt([index], () => this.callEarly(index, found));
    }
  }

  private async callEarly(index: number, { preprocess, early: ofType }: Answer<'functions'>): Promise<void> {
    const { bridge, options } = this;
    const [declaration, resource] = [this.declarationOf(index), this.resources[index] as Resource];
    const names = deferredParameters(declaration);
    if (preprocess || !options.hasTurns) return resolveDeferred(declaration, names, bridge, options.noop);
    const early = names.filter((name) => isNeededEarly(resource, name) || ofType[resource.type]?.includes(name));
    const original = copyOf(declaration);
    try {
      await resolveDeferred(declaration, early, bridge, options.noop);
    } catch (error) {
      if (error instanceof Failure)
        error.details.hint ??= 'that parameter is needed before the run, so its function cannot wait';
      throw error;
    }
    this.late.callers.set(index, { declaration, original, early });
  }

  /** Gives each resource that is Ruby's a provider that applies it there. */
  async delegate(resources: Resource[], problems: Problem[]): Promise<void> {
    for (const { index, viaRuby } of resources) {
      const unusable = Object.values(this.declarationOf(index).parameters).find(
        (value) => value instanceof UnsupportedValue && value.kind === 'lost',
      );
      if (viaRuby && unusable instanceof UnsupportedValue) this.lacking.set(index, `it has ${unusable.description}`);
    }
    const isRubys = ({ index, viaRuby }: Resource): boolean =>
      viaRuby !== undefined &&
      viaRuby !== 'function' &&
      (this.late.callers.has(index) || deferredParameters(this.declarationOf(index)).length === 0);
    const delegated = resources.filter((each) => isRubys(each) && this.isSound(each.index));
    await this.attempt(
      delegated.map(({ index }) => index),
      async () => {
        if (delegated.length === 0) return;
        const answer = await this.load(resources, new Set(delegated));
        for (const loaded of answer.resources) this.adopt(loaded, resources, problems);
        this.assign(answer.assignments, resources);
      },
    );
    for (const resource of resources) {
      const { index } = resource;
      const lacking = this.lacking.get(index);
      if (this.callers.includes(index) && !resource.unsupported) resource.viaRuby = 'function';
      const failure = this.failures.get(index);
      if (!this.isSound(index) || !resource.viaRuby) this.late.callers.delete(index);
      else if (this.late.has(resource)) resource.isAwaiting = deferredParameters(this.declarationOf(index)).length > 0;
      if (failure) {
        resource.provider = failingProvider(resource, failure);
        // With no run to come, this is the only chance to say so.
        if (!this.options.readsHost) problems.push(refusal(resource, failure.message));
      }
      if (lacking === undefined) continue;
      resource.viaRuby = undefined;
      resource.unsupported = `${resource.unsupported}: ${lacking}`;
      if (this.options.skipUnsupported) continue;
      const hint = '--modulepath says where the modules are; --skip-unsupported skips it and what depends on it';
      problems.push({ ...refusal(resource, resource.unsupported), hint });
    }
  }

  private load(resources: Resource[], delegated: Set<Resource>): Promise<Answer<'load'>> {
    const described = resources
      .filter(({ container }) => !container)
      .map((resource) => describeForRuby(resource, this.declarationOf(resource.index), delegated.has(resource)));
    const { readsHost: generate, noop } = this.options;
    const fields = { resources: described, count: resources.length, generate, noop };
    return this.bridge.ask('load', { activity: 'loading the catalog', fields });
  }

  /** Such a value may be made of any secret that Ruby has. */
  private assign(assignments: Applied['assignments'], resources: Resource[]): void {
    for (const { id, name, value } of assignments) {
      const target = resources[id];
      if (target) assignParameter(target, name, this.secrets().length > 0 ? markSensitive(value) : value);
    }
  }

  /** Those that Ruby has been told. */
  private secrets(): string[] {
    return this.resources.flatMap(({ viaRuby, index }) => (viaRuby ? secretsOf(this.declarationOf(index)) : []));
  }

  private adopt(
    { id, unknown, error, failure, name, secrets, members }: Loaded,
    resources: Resource[],
    problems: Problem[],
  ): void {
    const resource = resources[id];
    if (!resource) return;
    const declaration = this.declarationOf(id);
    const scrubber = new Scrubber([...secretsOf(declaration), ...secrets]);
    this.options.addSecret(secrets);
    if (unknown) this.lacking.set(id, 'no module has it');
    else if (error) problems.push(refusal(resource, scrubber.text(error)));
    else if (failure)
      this.failures.set(id, new Failure(`it could not generate its resources: ${scrubber.text(failure)}`));
    else {
      const seconds = Number(declaration.parameters.timeout) + TIMEOUT_MARGIN_SECONDS || undefined;
      const assign = (assignments: Applied['assignments']): void => this.assign(assignments, resources);
      const delegation = { resource, members, resources, bridge: this.bridge, assign, scrubber, seconds };
      if (!resource.provider && name) resource.name = name;
      resource.provider = rubyProvider(delegation, declaration);
      const caller = this.late.callers.get(id);
      if (caller) caller.scrubber = scrubber;
    }
  }

  private async attempt(affected: number[], work: () => Promise<void>): Promise<void> {
    try {
      await work();
    } catch (error) {
      if (!(error instanceof Failure) || error instanceof Interrupted) throw error;
      for (const index of affected) {
        if (error instanceof Unavailable) this.lacking.set(index, error.message);
        else this.failures.set(index, error);
      }
    }
  }

  private isSound(index: number): boolean {
    return !this.lacking.has(index) && !this.failures.has(index);
  }

  private declarationOf(index: number): Declaration {
    return this.declarations[index] as Declaration;
  }
}

/** Without the catalog's line, which may hold a secret. */
function refusal({ ref, place }: Resource, message: string): Problem {
  return { severity: 'error', resource: ref, location: { ...place.locate(), text: undefined }, message };
}
