// What the agent can ask of src/host/ruby/bridge.rb, and the shape of each answer.
import { hostname } from 'node:os';
import * as v from 'valibot';
import type { Mapping } from '../../common/collections.ts';
import { Failure } from '../../common/problem.ts';
import { findRuby, RubyChild } from '../../host/ruby/child.ts';
import type { RubyOptions } from './options.ts';

function shapes() {
  const text = v.string();
  const optionalText = v.nullish(text);
  const link = v.object({ kind: v.picklist(['require', 'subscribe', 'before', 'notify']), id: v.number() });
  const member = v.object({
    id: v.number(),
    ref: text,
    links: v.array(link),
    refreshable: v.boolean(),
    path: optionalText,
  });
  const event = v.object({
    what: optionalText,
    from: optionalText,
    to: optionalText,
    detail: optionalText,
    error: optionalText,
  });
  const loaded = v.object({
    id: v.number(),
    unknown: v.optional(v.boolean()),
    /** Why the declaration is refused. */
    error: optionalText,
    /** Why it could not generate its resources. */
    failure: optionalText,
    name: optionalText,
    secrets: v.optional(v.array(text), []),
    members: v.optional(v.array(member), []),
  });
  const assignments = v.array(v.object({ id: v.number(), name: text, value: v.unknown() }));
  const applied = v.object({
    events: v.array(event),
    /** Whether the resource has just started what a refresh would restart. */
    fresh: v.boolean(),
    /** The resources that it generated while it was applied. */
    more: v.array(member),
    assignments,
  });
  const logs = v.array(v.object({ level: text, message: text }));
  return {
    logged: v.object({ logs, error: optionalText, stopping: v.nullish(v.boolean()) }),
    changing: v.strictObject({ changing: v.literal(true) }),
    answers: {
      start: v.object({}),
      functions: v.object({
        unknown: v.array(text),
        /** Puppet's setting `preprocess_deferred`. */
        preprocess: v.boolean(),
        /** By type: the parameters that Ruby needs before the run. */
        early: v.record(text, v.array(text)),
      }),
      supply: v.object({ secrets: v.array(text) }),
      resolve: v.object({ value: v.unknown() }),
      load: v.object({ resources: v.array(loaded), assignments }),
      apply: v.union([applied, v.object({ unsuitable: text })]),
      proceed: applied,
      refresh: v.object({}),
      finish: v.object({}),
    },
  };
}

type Shapes = ReturnType<typeof shapes>;
type Name = keyof Shapes['answers'];
export type Answer<N extends Name> = v.InferOutput<Shapes['answers'][N]>;
export type Loaded = Answer<'load'>['resources'][number];
/** A resource on Ruby's side: a declared one, or one that it generated. */
export type Member = Loaded['members'][number];
export type Applied = Answer<'proceed'>;
export type Log = v.InferOutput<Shapes['logged']>['logs'][number];

export interface Question {
  activity: string;
  fields?: Mapping;
  /** The resource's own timeout, if it is longer than Ruby's. */
  seconds?: number;
  onLog?(log: Log): void;
}

/** Takes the output and faults that come from Ruby as a whole, and from no one resource. */
interface Listener {
  onLog(log: Log): void;
  /** Throws the error again, without the secrets that Ruby may have printed. */
  onFault(error: unknown): never;
}

/** Ruby raised an error, and is fit for the next request. */
export class RubyError extends Failure {}

/** There is no Ruby, or it has no Puppet. */
export class Unavailable extends Failure {}

export class Bridge {
  /** Whether a type has asked Puppet to stop the run, as `reboot` does. */
  isStopping = false;
  private readonly shapes = shapes();
  private child: RubyChild | undefined;

  constructor(
    private readonly options: RubyOptions,
    private readonly stop: AbortSignal,
    private readonly listener: Listener,
  ) {}

  async start(): Promise<void> {
    const ruby = findRuby();
    if (ruby === undefined) throw new Unavailable('this host has no Ruby');
    this.child = this.options.takeStarted?.() ?? new RubyChild(ruby, this.stop);
    const fields = { modulepath: this.options.modulepath, node: hostname(), ...this.options.server };
    try {
      await this.ask('start', { activity: 'starting', fields });
    } catch (error) {
      throw error instanceof RubyError
        ? new Unavailable(`${ruby} cannot load Puppet's library: ${error.message}`)
        : error;
    }
  }

  get hasEnded(): boolean {
    return this.child?.hasEnded ?? true;
  }

  /** 'changing' means that Ruby waits for `proceed` before it makes the resource's first change. */
  ask(name: 'apply', question: Question): Promise<Answer<'apply'> | 'changing'>;
  ask<N extends Name>(name: N, question: Question): Promise<Answer<N>>;
  async ask(name: Name, { activity, fields, seconds = 0, onLog = this.listener.onLog }: Question): Promise<unknown> {
    const { logged, changing, answers } = this.shapes;
    const read = (reply: unknown): { answer?: unknown; error?: string | null } | undefined => {
      if (name === 'apply' && v.is(changing, reply)) return { answer: 'changing' };
      if (!v.is(logged, reply)) return undefined;
      this.isStopping ||= reply.stopping === true;
      for (const log of reply.logs) onLog(log);
      const answer = v.safeParse(answers[name], reply);
      return typeof reply.error === 'string' ? reply : answer.success ? { answer: answer.output } : undefined;
    };
    const request = { call: name, ...fields };
    const reply = await this.child
      ?.call({
        request,
        read,
        activity,
        seconds: Math.max(seconds, this.options.timeoutSeconds),
      })
      .catch(this.listener.onFault);
    if (reply?.answer === undefined) throw new RubyError(reply?.error ?? 'Ruby has not been started');
    return reply.answer;
  }

  async close(): Promise<void> {
    await this.child?.close();
  }
}
