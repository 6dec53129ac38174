import type { RubyChild } from '../../host/ruby/child.ts';

export const DEFAULT_RUBY_SECONDS = 600;

export interface RubyOptions {
  modulepath: string[];
  timeoutSeconds: number;
  /** Under `agent pull`: who the node is, the flags with which Ruby reaches its server, and the facts sent, as JSON. */
  server?: { node: string; environment: string; settings: string[]; facts?: string };
  /** Hands over a process that has compiled the catalog or was started ahead of it, so that no second one is started. */
  takeStarted?(): RubyChild | undefined;
}
