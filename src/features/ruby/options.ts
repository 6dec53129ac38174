import { directoriesIn } from '../../common/paths.ts';

export const DEFAULT_RUBY_SECONDS = 600;

export interface RubyOptions {
  modulepath: string[];
  timeoutSeconds: number;
  /** Under `agent pull`: who the node is, the flags with which Ruby reaches its server, and the facts sent, as JSON. */
  server?: { node: string; environment: string; settings: string[]; facts?: string };
}

/** From the flags, or the API's options, of these names. */
export function rubyOptionsFrom(given: {
  ruby?: boolean;
  rubyTimeout?: number;
  modulepath?: string[];
}): RubyOptions | undefined {
  if (!given.ruby) return undefined;
  return { modulepath: directoriesIn(given.modulepath), timeoutSeconds: given.rubyTimeout ?? DEFAULT_RUBY_SECONDS };
}
