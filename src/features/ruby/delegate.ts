import type { Declaration } from '../../catalog/declaration.ts';
import { directoriesIn } from '../../common/paths.ts';
import type { Delegate, DelegationTerms } from '../../engine/delegate.ts';
import type { Resource } from '../../sdk/contract.ts';
import type { EarlyRuby } from './early.ts';
import { Handover } from './handover.ts';
import { DEFAULT_RUBY_SECONDS, type RubyOptions } from './options.ts';

export class RubyDelegate implements Delegate {
  constructor(private readonly options: RubyOptions) {}

  /** From the flags, or the API's options, of these names. */
  static from(given: { ruby?: boolean; rubyTimeout?: number; modulepath?: string[] }): RubyDelegate | undefined {
    const { ruby, rubyTimeout: timeoutSeconds = DEFAULT_RUBY_SECONDS, modulepath } = given;
    return ruby ? new RubyDelegate({ modulepath: directoriesIn(modulepath), timeoutSeconds }) : undefined;
  }

  forServer(server: RubyOptions['server'], early?: EarlyRuby): RubyDelegate {
    return new RubyDelegate({ ...this.options, server, takeStarted: () => early?.take() });
  }

  takeOn(declarations: Declaration[], resources: readonly Resource[], terms: DelegationTerms): Handover | undefined {
    const handover = new Handover(declarations, resources, { ...this.options, ...terms });
    return handover.isNeeded ? handover : undefined;
  }
}
