import type { RubyChild } from '../../host/ruby/child.ts';

export const DEFAULT_RUBY_SECONDS = 600;

export interface RubyOptions {
  modulepath: string[];
  timeoutSeconds: number;
  /** Under `agent pull`: who the node is, the flags with which Ruby reaches its server, and the facts sent, as JSON. */
  server?: { node: string; environment: string; settings: string[]; facts?: string };
  /** Hands over the process that has compiled the catalog, so that no second one is started. */
  takeCompiler?(): RubyChild | undefined;
}
