// One Ruby process with src/host/ruby/manifest.rb, and the shape of its answers. It compiles once.
import * as v from 'valibot';
import type { Mapping } from '../../common/collections.ts';
import { Failure } from '../../common/problem.ts';
import { findRuby, RubyChild } from '../../host/ruby/child.ts';

/** The build puts this script beside the agent. */
const SCRIPT = './manifest.rb';

function shapes() {
  const [text, number, flag] = [v.string(), v.number(), v.boolean()];
  const placed = { message: text, file: v.nullish(text), line: v.nullish(number) };
  const stat = v.object({ dev: number, ino: number, size: number, seconds: number, nanoseconds: number });
  const settings = v.object({
    config: text,
    noop: flag,
    show_diff: flag,
    ignoreschedules: flag,
    summarize: flag,
    evaltrace: flag,
    version: text,
    tags: text,
    skip_tags: text,
    prerun_command: text,
    postrun_command: text,
  });
  return {
    extend: v.object({}),
    settings: v.union([v.object({ flags: v.array(text), settings }), v.object({ lacking: text })]),
    compile: v.object({
      compiled: v.optional(v.object({ text, node: text, environment: text })),
      failure: v.optional(v.object(placed)),
      messages: v.array(v.object({ level: text, ...placed })),
      files: v.array(v.object({ path: text, stat: v.nullable(stat) })),
      secrets: v.array(text),
      modulepath: v.array(text),
    }),
  };
}

type Name = keyof ReturnType<typeof shapes>;
type Answer<N extends Name> = v.InferOutput<ReturnType<typeof shapes>[N]>;
/** What puppet.conf and the flags come to. `flags` give another Ruby the same. */
export type Configuration = Exclude<Answer<'settings'>, { lacking: string }>;
export type Compilation = Answer<'compile'>;

export interface CompilerOptions {
  /** Puppet's settings, by name. They beat puppet.conf. */
  settings: Record<string, string>;
  timeoutSeconds: number;
  stop: AbortSignal;
}

function needsPuppet(reason: string): Failure {
  return new Failure(`a manifest needs Puppet's library to compile it, and ${reason}`, {
    hint: 'install Puppet or OpenVox, or compile it elsewhere and apply the catalog',
  });
}

export class Compiler {
  private readonly shapes = shapes();
  private child: RubyChild | undefined;
  private configuration: Promise<Configuration> | undefined;
  private compilation: Promise<Compilation> | undefined;

  constructor(private readonly options: CompilerOptions) {}

  configure(): Promise<Configuration> {
    this.configuration ??= this.start();
    return this.configuration;
  }

  /** The first call decides. */
  compile(fields: Mapping): Promise<Compilation> {
    this.compilation ??= this.configure().then(() => this.ask('compile', fields));
    return this.compilation;
  }

  /** Whoever takes the process must close it. */
  take(): RubyChild | undefined {
    const { child } = this;
    this.child = undefined;
    return child;
  }

  async close(): Promise<void> {
    await this.take()?.close();
  }

  private async start(): Promise<Configuration> {
    const ruby = findRuby();
    if (ruby === undefined) throw needsPuppet('this host has no Ruby');
    this.child = new RubyChild(ruby, this.options.stop);
    await this.ask('extend', { script: require.resolve(SCRIPT) });
    const answer = await this.ask('settings', { settings: this.options.settings });
    if ('lacking' in answer) throw needsPuppet(`${ruby} has none: ${answer.lacking}`);
    return answer;
  }

  private async ask<N extends Name>(name: N, fields: Mapping): Promise<Answer<N>> {
    const schema = v.union([v.object({ error: v.string() }), this.shapes[name]]);
    const reply = await this.child?.call({
      request: { call: name, ...fields },
      read: (answer) => (v.is(schema, answer) ? answer : undefined),
      seconds: this.options.timeoutSeconds,
      activity: 'compiling',
    });
    if (!reply || 'error' in reply) throw new Failure(reply?.error ?? 'Ruby has not been started');
    return reply;
  }
}
