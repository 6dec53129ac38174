import { createHash } from 'node:crypto';
import { Failure, problemFrom } from '../../common/problem.ts';
import { trace } from '../../common/trace.ts';
import { pull as pullAndApply, refuse } from '../../features/pull/index.ts';
import { pause } from '../../host/commands/waiting.ts';
import { Reporter } from '../../report/reporter.ts';
import { isTerminal, STDOUT } from '../../report/stdio.ts';
import type { PuppetFlags } from '../puppet-flags.ts';
import { askingFrom, outputFor, type RunFlags, runOptionsFrom, stopOnSignals } from '../run-flags.ts';
import { type ServerFlags, settingsFrom } from '../server-flags.ts';
import { printFingerprint, runInBackground, setPuppetDisabled } from './pull-modes.ts';

export interface PullFlags extends RunFlags, ServerFlags, PuppetFlags {
  waitforcert?: number;
  trustFirstCa?: boolean;
  splay?: number | boolean;
  useCachedCatalog?: boolean;
  usecacheonfailure?: boolean;
  test?: boolean;
}

export async function pullCommand(given: PullFlags): Promise<number> {
  const asTest = { detailedExitcodes: true, showDiff: true, usecacheonfailure: false };
  const flags = given.test ? { ...asTest, ...given } : given;
  if (flags.enable || flags.disable !== undefined) return setPuppetDisabled(flags, new Reporter([outputFor(flags)]));
  if (flags.fingerprint) return printFingerprint(settingsFrom(flags, { certname: flags.fqdn }).identity, flags.digest);
  if (flags.ask && flags.daemonize) throw new Failure('give --ask or --daemonize, but not both');
  const asking = askingFrom(flags);
  const read = (): ReturnType<typeof settingsFrom> => {
    try {
      return settingsFrom(flags, {
        noop: flags.noop,
        certname: flags.fqdn,
        // As in Puppet, --test does not wait.
        splay: flags.test ? false : typeof flags.splay === 'boolean' ? flags.splay : undefined,
        use_cached_catalog: flags.useCachedCatalog,
        usecacheonfailure: flags.usecacheonfailure,
      });
    } catch (error) {
      refuse(problemFrom(error), runOptionsFrom(flags));
      throw error;
    }
  };
  let settings = read();
  if (flags.daemonize && !flags.test) return runInBackground(flags);
  const splaySeconds = typeof flags.splay === 'number' ? flags.splay : settings.run.splaySeconds;
  if (splaySeconds) {
    const wait = splayFor(settings.identity.certname, splaySeconds);
    trace(`waiting ${Math.round(wait / 1000)} s for splay`);
    await pause(wait);
    settings = read();
  }
  const { noop, tags, skipTags, ignoreSchedules: ignoreschedules, showDiff } = settings.run;
  const output = outputFor(flags);
  // The shipped timer spreads its runs, and nobody at a terminal wants to wait.
  if (settings.run.splay && splaySeconds === undefined && !process.env.INVOCATION_ID && !isTerminal(STDOUT))
    new Reporter([output]).warn(
      "the setting 'splay' delays nothing; use --splay, or the timer, to spread a fleet's runs",
    );
  const controller = new AbortController();
  stopOnSignals(controller);
  return pullAndApply(
    {
      ...runOptionsFrom({ tags, skipTags, ignoreschedules, showDiff, ...flags, noop, ruby: flags.ruby !== false }),
      isNoopHost: noop && !flags.noop,
      reportsDiffs: flags.showDiff ?? showDiff ?? false,
      asking,
      jobId: flags.jobId,
      facter: flags.facter,
      ruby: flags.ruby,
      allowMissingFacts: flags.allowMissingFacts,
      settings,
      waitForCertificateSeconds: flags.waitforcert ?? 0,
      trustFirstCa: flags.trustFirstCa,
      stop: controller.signal,
    },
    output,
  );
}

/** The wait in milliseconds. It is the same on every run of a node, so that its runs stay evenly apart. */
export function splayFor(certname: string, limitSeconds: number): number {
  return (createHash('sha256').update(certname).digest().readUInt32BE() / 2 ** 32) * limitSeconds * 1000;
}
