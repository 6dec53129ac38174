import {
  type Change,
  editLines,
  Failure,
  groupBy,
  type Host,
  Missing,
  type PlanContext,
  REDACTED,
  type Resource,
  rewrite,
  type SyncPlan,
  unlessFailing,
} from '../../../src/sdk/index.ts';
import type { DeclaredPurge } from '../../shared/accounts/purge-rule.ts';
import { recordChange } from '../record-file.ts';
import { isAdoptedTitle, requireNoFormerSelf } from './adopted.ts';
import { formatJob, type Job, type ListedJob, withJob, withName } from './crontab.ts';
import { formerUser, isClaimed, lastUser, otherClaims, rememberUser } from './former-user.ts';
import { jobsOf, readCrontab, wantedJob } from './jobs.ts';
import { faultsInCrontab, requireReadable } from './rules.ts';
import { type Params, userOf } from './schema.ts';
import { crontabLabel, type Daemon, daemonOf, spoolOf, usualSpool } from './spool.ts';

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
        (user) =>
          unlessFailing(() => readCrontab(`${spool}/${user}`, host))?.records.entries.map((job) => ({ user, job })) ??
          [],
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
  const { file } = readCrontab(path, host);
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
    lines: withJob(file, found, wanted),
    attributes,
  };
  // Only the names, since the line goes into reports and the values are often tokens.
  const environment = wanted?.environment.map((line) => line.replace(/\s*=.*/s, '')).join(',');
  return {
    ...recordChange(file, edit, context),
    detail,
    properties: { user, environment: current && !detail ? undefined : environment },
  };
}

const isToCome = (other: Resource, context: PlanContext): boolean =>
  context.outcomeOf(other) === 'pending' && context.willApply(other);

/** Whether this run is still to remove the undeclared jobs. */
function isPurging(context: PlanContext): boolean {
  const purge = context.catalog.find<DeclaredPurge>('Resources', 'cron');
  return purge?.params.purge === true && isToCome(purge, context);
}

/** Another user's job of this name and command may be left from a former user, or be another catalog's. */
function reportTwin(
  { name = '', command }: Job,
  spool: string,
  user: string,
  isNew: boolean,
  context: PlanContext,
): void {
  const { host } = context;
  // cron runs no file of the spool that is not an account's, such as a copy that someone left there.
  const twin = namedJobsIn(spool, host)
    .get(name)
    ?.find(
      (each) =>
        each.user !== user &&
        each.job.command === command &&
        !isClaimed(name, each.user, context) &&
        host.accounts.user(each.user),
    );
  if (!twin || isPurging(context)) return;
  const message = `the crontab of ${twin.user} has a job of this name and command too, which no catalog is known to declare`;
  const hint = `if it is left from a former user, remove it with 'crontab -e -u ${twin.user}'; otherwise give this job another name`;
  if (isNew) throw new Failure(message, { hint });
  context.warn('undeclared', message, hint);
}

/** A job that seems to be moving stays with its old user too, if another catalog has given it to that user. */
function reportUnmoved({ name = '', command }: Job, spool: string, user: string, context: PlanContext): void {
  const claims = otherClaims(name, user, context);
  if (claims.size === 0 || isPurging(context)) return;
  for (const { user: other, job } of namedJobsIn(spool, context.host).get(name) ?? [])
    if (claims.has(other) && (job.command === command || other === lastUser(name, context)))
      context.warn(
        'undeclared',
        `the job of this name stays in the crontab of ${other} too, because ${claims.get(other)} has put it there`,
        `if that catalog is no longer used, remove the job with 'crontab -e -u ${other}'`,
      );
}

/** cron ignores a last line that has no newline, and on Debian the whole crontab with it. */
function* endLastLine(path: string, host: Host): SyncPlan {
  const { lines } = readCrontab(path, host);
  if (/^\s*(#|$)|\n$/.test(lines.at(-1) ?? '')) return;
  yield { what: 'last line', path, detail: 'add a newline', actions: [rewrite(path, `${lines.join('')}\n`, host)] };
}

/** One bad line makes Debian's cron ignore the whole crontab, where cronie passes over it. */
function reportSpoiling(path: string, user: string, daemon: Daemon, context: PlanContext): void {
  const { host, catalog } = context;
  const isSeenTo = ({ name }: Job): boolean => {
    const declared = name === undefined ? undefined : catalog.find<Params>('Cron', name);
    if (!declared || userOf(declared.params) !== user) return isPurging(context);
    return isToCome(declared, context) || context.outcomeOf(declared) === 'failed';
  };
  const faults = host.cached(`faults in ${path}`, () => faultsInCrontab(readCrontab(path, host), daemon));
  const found = faults.find(({ job }) => !job || !isSeenTo(job));
  if (found)
    context.notDone(
      `cron ignores all of ${path}, because of line ${found.lineNumber + 1}: ${found.fault}`,
      'correct or remove that line',
    );
}

export function* planJob({ name, params }: Resource<Params>, context: PlanContext): SyncPlan {
  const { host } = context;
  const absent = params.ensure === 'absent';
  const spool = spoolOf(host);
  if (!spool && absent) return;
  if (!spool) throw new Missing(`cron is not installed: there is no ${usualSpool(host)}`);
  const user = absent
    ? (host.accounts.localUserById(Number(userOf(params)))?.name ?? userOf(params))
    : host.accounts.requireUser(userOf(params)).name;
  const path = `${spool}/${user}`;
  const crontab = readCrontab(path, host);
  const found = jobsOf(name, params, crontab);
  const [current] = found;
  const former = formerUser(name, user, context);
  const formerPath = `${spool}/${former}`;
  const moved = former === undefined ? [] : jobsOf(name, params, readCrontab(formerPath, host));
  const wanted = absent ? undefined : wantedJob(name, params, current ?? moved[0]);
  if (wanted?.command === '') throw new Failure(`it needs a 'command', since ${path} has no job of this name`);
  const daemon = daemonOf(spool, host);
  if (wanted) requireReadable(wanted, daemon);

  if (wanted) reportTwin(wanted, spool, user, !current, context);
  if (wanted && !current) reportUnmoved(wanted, spool, user, context);

  const { fromPuppet } = context.catalog;
  if (wanted && !current && moved.length === 0 && !fromPuppet && isAdoptedTitle(name) && !isPurging(context))
    requireNoFormerSelf(spool, user, context);

  const isSame = wanted && current && found.length === 1 && formatJob({ ...current, name }) === formatJob(wanted);
  // Only by its name can a job be found once it is edited. Puppet does not write one for its own sake.
  const lacksName = isSame && current.name === undefined && !fromPuppet && !isAdoptedTitle(name);
  if (lacksName) {
    const actions = [editLines(crontab.file, withName(crontab.file, current, name), host)];
    yield { what: 'name', detail: 'write it above the job', actions, showDiff: true };
  } else if (wanted ? !isSame : current) {
    // What the job keeps of the former one is as secret as that.
    const isSecret = wanted && moved.length > 0 && context.isSecret(host.files.resolve(formerPath));
    if (isSecret) context.noteCopy(host.files.resolve(formerPath), host.files.resolve(path), false);
    const change = jobChange(spool, user, found, wanted, context);
    yield isSecret ? { ...change, to: REDACTED, showDiff: false } : change;
  }
  if (former !== undefined && moved.length > 0)
    yield { ...jobChange(spool, former, moved, undefined, context), path: formerPath };
  yield* rememberUser(name, wanted && user, context);
  if (wanted) yield* endLastLine(path, host);
  if (wanted && daemon.kind === 'debian') reportSpoiling(path, user, daemon, context);
}
