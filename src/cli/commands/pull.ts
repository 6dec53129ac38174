import { createHash } from 'node:crypto';
import { problemFrom } from '../../common/problem.ts';
import { pull as pullAndApply, refuse } from '../../features/pull/index.ts';
import { pause } from '../../host/commands/waiting.ts';
import { Reporter } from '../../report/reporter.ts';
import { isTerminal, STDOUT } from '../../report/stdio.ts';
import { outputFor, type RunFlags, runOptionsFrom, stopOnSignals } from '../run-flags.ts';
import { type ServerFlags, settingsFrom } from '../server-flags.ts';

export interface PullFlags extends RunFlags, ServerFlags {
  waitforcert?: number;
  trustFirstCa?: boolean;
  splay?: number | false;
  useCachedCatalog?: boolean;
  usecacheonfailure?: boolean;
  test?: boolean;
}

export async function pullCommand(given: PullFlags): Promise<number> {
  const asTest = { detailedExitcodes: true, showDiff: true, usecacheonfailure: false };
  const flags = given.test ? { ...asTest, ...given } : given;
  const read = (): ReturnType<typeof settingsFrom> => {
    try {
      return settingsFrom(flags, {
        noop: flags.noop,
        use_cached_catalog: flags.useCachedCatalog,
        usecacheonfailure: flags.usecacheonfailure,
      });
    } catch (error) {
      refuse(problemFrom(error), runOptionsFrom(flags));
      throw error;
    }
  };
  if (flags.splay) await pause(splayFor(read().identity.certname, flags.splay));
  const settings = read();
  const { noop, tags, skipTags, ignoreSchedules: ignoreschedules, showDiff } = settings.run;
  const output = outputFor(flags);
  // The shipped timer spreads its runs, and nobody at a terminal wants to wait.
  if (
    settings.run.splay &&
    flags.splay === undefined &&
    !flags.test &&
    !process.env.INVOCATION_ID &&
    !isTerminal(STDOUT)
  )
    new Reporter([output]).warn(
      "the setting 'splay' delays nothing; use --splay, or the timer, to spread a fleet's runs",
    );
  const controller = new AbortController();
  stopOnSignals(controller);
  return pullAndApply(
    {
      ...runOptionsFrom({ tags, skipTags, ignoreschedules, showDiff, ...flags, noop, ruby: flags.ruby !== false }),
      isNoopHost: noop && !flags.noop,
      facter: flags.facter,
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
