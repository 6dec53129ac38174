import * as v from 'valibot';
import type { RunEvent } from '../report/events.ts';
import type { AnyDefinition } from '../sdk/simple/definition.ts';
import { requireShape } from '../sdk/simple/shape.ts';

export interface ApplyOptions {
  /** Report what would change, and change nothing. */
  noop?: boolean;
  tags?: string[];
  skipTags?: string[];
  /** Apply resources whether or not their schedule says so. */
  ignoreSchedules?: boolean;
  /** For a written catalog. */
  variables?: Record<string, unknown>;
  /** The files of keys that decrypt `.age` data, in place of /etc/catalog-agent/identity. */
  identities?: string[];
  skipUnsupported?: boolean;
  /** Put diffs in the events. */
  showDiff?: boolean;
  /** Types of your own, from `defineProvider`. */
  providers?: readonly AnyDefinition[];
  /** Use the host's Puppet library for the types, providers and functions that the agent lacks. */
  ruby?: boolean;
  /** Seconds that Ruby may take over one resource, or to compile. */
  rubyTimeout?: number;
  /** The directories in which modules' files and Ruby code are found. */
  modulepath?: string[];
  /** For manifests: settings of puppet.conf to override, such as `environment` or `hiera_config`. */
  puppetSettings?: Record<string, string>;
  /** The configs of this host's sshd, instead of /etc/ssh/sshd_config. */
  sshdConfig?: string[];
  stateDir?: string;
  /** Seconds to wait for a run that is in progress. */
  waitForLock?: number;
  /** Seconds that a network filesystem may take to answer. */
  probeTimeout?: number;
  /** Commands that must succeed at the end of the run. */
  checks?: string[];
  /** Take the run back if a resource or a check fails. */
  rollback?: boolean;
  /** Take the run back unless it is confirmed within this many seconds after it ends. */
  confirm?: number;
  /** `false` keeps no copies, and makes changes even if they cannot be recorded. */
  backup?: boolean;
  /** The limits of the backup store, as the flags of these names set them. */
  backupVersions?: number;
  backupFileMib?: number;
  backupTotalMib?: number;
  /** Ends the run after the current step. */
  signal?: AbortSignal;
  onEvent?(event: RunEvent): void;
}

/** Strict, so that a misspelt `noop` does not make a real run. */
export function checkOptions(options: unknown): void {
  const flag = v.optional(v.boolean());
  const text = v.pipe(v.string(), v.nonEmpty('must not be empty'));
  const list = v.optional(v.array(text));
  const tags = v.array(v.pipe(v.string(), v.regex(/^[^\s,]+$/, 'must be one tag')));
  const count = v.optional(
    v.pipe(
      v.number(),
      v.check((value) => Number.isInteger(value) && value > 0, 'must be a whole number from 1 up'),
    ),
  );
  const seconds = v.optional(v.pipe(v.number(), v.minValue(0, 'must not be negative')));
  const schema = v.strictObject({
    noop: flag,
    tags: v.optional(v.pipe(tags, v.nonEmpty('must not be empty; leave it out to apply everything'))),
    skipTags: v.optional(tags),
    variables: v.optional(v.record(v.string(), v.unknown())),
    identities: v.optional(v.array(v.string())),
    skipUnsupported: flag,
    ignoreSchedules: flag,
    showDiff: flag,
    providers: v.optional(v.array(v.unknown())),
    ruby: flag,
    rubyTimeout: v.optional(v.pipe(v.number(), v.gtValue(0, 'must be more than 0'))),
    modulepath: list,
    puppetSettings: v.optional(v.record(v.string(), v.string())),
    sshdConfig: v.optional(v.pipe(v.array(text), v.nonEmpty('must not be empty'))),
    stateDir: v.optional(text),
    waitForLock: seconds,
    probeTimeout: seconds,
    checks: list,
    rollback: flag,
    confirm: v.optional(v.pipe(v.number(), v.finite('must be finite'), v.gtValue(0, 'must be more than 0'))),
    backup: flag,
    backupVersions: count,
    backupFileMib: count,
    backupTotalMib: count,
    signal: v.optional(v.instance(AbortSignal)),
    onEvent: v.optional(v.function()),
  });
  requireShape(schema, options, 'the options of apply()');
}
