import {
  type Change,
  Failure,
  groupBy,
  type Host,
  Missing,
  type PlanContext,
  REDACTED,
  type Resource,
  type SyncPlan,
  unlessFailing,
} from '../../../src/sdk/index.ts';
import type { DeclaredPurge } from '../../shared/accounts/purge-rule.ts';
import { recordChange } from '../record-file.ts';
import { formatJob, type Job, type ListedJob, withJob } from './crontab.ts';
import { holderOf, rememberUser } from './former-user.ts';
import { jobsOf, readCrontab, wantedJob } from './jobs.ts';
import { faultsInCrontab, requireReadable } from './rules.ts';
import { type Params, userOf } from './schema.ts';
import { crontabLabel, daemonOf, spoolOf, usualSpool } from './spool.ts';

/** A job of the same name in another user's crontab. */
interface Namesake {
  user: string;
  job: ListedJob;
}

/** A crontab that cannot be read is for its own jobs to report. */
function namedJobsIn(spool: string, host: Host): Map<string | undefined, Namesake[]> {
  return host.cached(`jobs in ${spool}`, () => {
    const all = host.files
      .list(host.files.resolve(spool))
      .flatMap(
        (user) => unlessFailing(() => readCrontab(`${spool}/${user}`, host))?.jobs.map((job) => ({ user, job })) ?? [],
      );
    return groupBy(all, ({ job }) => job.name);
  });
}

/** Puts `wanted` in the place of `found`. */
function jobChange(
  spool: string,
  user: string,
  found: ListedJob[],
  wanted: Job | undefined,
  context: PlanContext,
): Change {
  const { host } = context;
  const path = `${spool}/${user}`;
  const [current] = found;
  const account = wanted && host.accounts.requireUser(user);
  // The owner and mode that crontab(1) gives. The rename changes the directory's time, which is how cron notices.
  const attributes = account
    ? {
        uid: account.uid,
        gid: host.accounts.localGroup('crontab')?.gid,
        mode: 0o600,
        label: crontabLabel(path, account, host),
      }
    : {};
  const shown = (job: Job | undefined): string | undefined => job && `${job.schedule.join(' ')} ${job.command}`;
  const detail =
    current && wanted && current.environment.join() !== wanted.environment.join() ? 'new environment' : undefined;
  const edit = {
    // The change is named after the parameter that may be secret, so that it is hidden if so.
    what: 'command',
    from: shown(current),
    to: shown(wanted),
    keepsValues: wanted?.command === current?.command,
    text: withJob(readCrontab(path, host), found, wanted),
    attributes,
  };
  return { ...recordChange(path, edit, context), detail };
}

/** One bad line makes Debian's cron ignore the whole crontab, where cronie passes over it. */
function reportSpoiling(path: string, user: string, context: PlanContext): void {
  const { host, catalog } = context;
  const isToCome = (other: Resource): boolean => context.outcomeOf(other) === 'pending' && context.willApply(other);
  const purge = catalog.find<DeclaredPurge>('Resources', 'cron');
  const isSeenTo = ({ name }: Job): boolean => {
    const declared = name === undefined ? undefined : catalog.find<Params>('Cron', name);
    if (!declared || userOf(declared.params) !== user) return purge?.params.purge === true && isToCome(purge);
    return isToCome(declared) || context.outcomeOf(declared) === 'failed';
  };
  const faults = host.cached(`faults in ${path}`, () => faultsInCrontab(readCrontab(path, host)));
  const found = faults.find(({ job }) => !job || !isSeenTo(job));
  if (found)
    context.notDone(
      `cron ignores all of ${path}, because of line ${found.lineNumber + 1}: ${found.fault}`,
      'correct or remove that line',
    );
}

export function* planJob({ name, params }: Resource<Params>, context: PlanContext): SyncPlan {
  const { host } = context;
  if (params.target !== undefined && params.target !== userOf(params)) throw new Failure("'user' and 'target' differ");
  const absent = params.ensure === 'absent';
  const spool = spoolOf(host);
  if (!spool && absent) return;
  if (!spool) throw new Missing(`cron is not installed: there is no ${usualSpool(host)}`);
  const user = absent
    ? (host.accounts.localUserById(Number(userOf(params)))?.name ?? userOf(params))
    : host.accounts.requireUser(userOf(params)).name;
  const path = `${spool}/${user}`;
  const found = jobsOf(name, params, readCrontab(path, host));
  const [current] = found;
  const namesakes = (namedJobsIn(spool, host).get(name) ?? []).filter((each) => each.user !== user);
  const moved = namesakes.find((each) => holderOf(name, each.user, context) === 'this');
  const wanted = absent ? undefined : wantedJob(name, params, current ?? moved?.job);
  if (wanted?.command === '') throw new Failure(`it needs a 'command', since ${path} has no job of this name`);
  if (wanted) requireReadable(wanted, daemonOf(spool));

  // cron runs no file of the spool that is not an account's, such as a copy that someone left there.
  const twin = namesakes.find(
    (each) =>
      each.job.command === wanted?.command && !holderOf(name, each.user, context) && host.accounts.user(each.user),
  );
  if (twin) {
    const message = `the crontab of ${twin.user} has a job of this name and command too, which no catalog is known to declare`;
    const hint = `if it is left from a former user, remove it with 'crontab -e -u ${twin.user}'; otherwise give this job another name`;
    if (!current) throw new Failure(message, { hint });
    context.warn('undeclared', message, hint);
  }

  if (wanted ? found.length !== 1 || (current && formatJob({ ...current, name }) !== formatJob(wanted)) : current) {
    // What the job keeps of the former one is as secret as that.
    const source = moved && host.files.resolve(`${spool}/${moved.user}`);
    const isSecret = wanted && source !== undefined && context.isSecret(source);
    if (isSecret) context.noteCopy(source, host.files.resolve(path), false);
    const change = jobChange(spool, user, found, wanted, context);
    yield isSecret ? { ...change, to: REDACTED, showDiff: false } : change;
  }
  if (moved) {
    const from = `${spool}/${moved.user}`;
    const jobs = readCrontab(from, host).jobs.filter((job) => job.name === name);
    yield { ...jobChange(spool, moved.user, jobs, undefined, context), path: from };
  }
  yield* rememberUser(name, wanted && user, context);
  if (wanted && daemonOf(spool) === 'debian') reportSpoiling(path, user, context);
}
