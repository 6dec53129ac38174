import {
  afterUsing,
  type Described,
  Failure,
  type Host,
  independently,
  Missing,
  nameOf,
  type PlanContext,
  type Provider,
  REDACTED,
  rewrite,
  type SyncPlan,
} from '../../../src/sdk/index.ts';
import * as p from '../../../src/sdk/parameters.ts';
import { afterAccount } from '../../shared/accounts/relations.ts';
import { afterPackage } from '../../shared/packages.ts';
import { purgeEntries } from '../line-purge.ts';
import { type Crontab, formatJob, type Job, type ListedJob, parseCrontab, withHeader, withJob } from './crontab.ts';
import { faultIn, requireReadable } from './rules.ts';
import { FIELD_NAMES, normalField, restricts, timeField } from './schedule.ts';
import { crontabLabel, daemonOf, SPOOLS, spoolOf, usualSpool } from './spool.ts';

const oneLine = p.matching('one line of text', /^[^\0\r\n]*[^\s\0][^\0\r\n]*$/, 'must not be empty or hold a newline');

const parameters = {
  name: oneLine('Written in a comment above the job, as Puppet writes it; by default the title.'),
  ensure: p.choice(['present', 'absent'])('Default: `present`.'),
  command: p.matching(
    'text',
    /^\s*[^\s\0][^\0]*$/,
    'must not be empty or hold a NUL character',
  )('What to run. As in any crontab, an unescaped `%` starts its input.'),
  user: p.accountName('Whose crontab. Default: root.'),
  target: p.accountName('The same as `user`.'),
  minute: timeField('minute'),
  hour: timeField('hour'),
  monthday: timeField('monthday'),
  month: timeField('month'),
  weekday: timeField('weekday'),
  special: p.choice(['reboot', 'yearly', 'annually', 'monthly', 'weekly', 'daily', 'midnight', 'hourly', 'absent'])(
    'Instead of the five fields.',
  ),
  environment: p.list(p.matching('NAME=value, or `absent`', /^(absent||([^\0]*\n)?\s*\w+\s*=[^\0]*)$/))(
    'Written above the job; cron applies them to later jobs too.',
  ),
  provider: p.implementation(['crontab'])('The only implementation.'),
};

type Params = p.ParamsOf<typeof parameters>;

function userOf({ user, target }: Params): string {
  return user ?? target ?? 'root';
}

function readCrontab(path: string, host: Host): Crontab {
  return host.cached(`crontab ${path}`, () => parseCrontab(host.files.readText(path) ?? ''));
}

/** What the catalog leaves out stays as it is. */
function wantedJob(name: string, params: Params, current: Job | undefined): Job {
  const { special, environment } = params;
  const timed = FIELD_NAMES.some((field) => params[field]?.some((value) => value !== 'absent'));
  const existing = current?.schedule.length === FIELD_NAMES.length ? current.schedule : [];
  const fields = FIELD_NAMES.map((field, index) => {
    const declared = params[field] && (normalField(field, params[field].join(',') || '*') ?? params[field].join(','));
    const there = existing[index] ?? '*';
    return declared === undefined || declared === normalField(field, there) ? there : declared;
  });
  const keptSpecial = special === undefined && !timed && current?.schedule.length === 1 ? current.schedule : undefined;
  const settings = environment
    ?.flatMap((each) => each.split(/\r?\n/))
    .filter((line) => !/^(absent$|\s*(#|$))/.test(line));
  const kept = current?.environment ?? [];
  return {
    name,
    // As in Puppet, their order alone is no difference.
    environment: !settings || settings.toSorted().join('\n') === kept.toSorted().join('\n') ? kept : settings,
    schedule: special && special !== 'absent' ? [`@${special}`] : (keptSpecial ?? fields),
    command: params.command?.trim() ?? current?.command ?? '',
  };
}

/** The jobs of this name or, failing those, the unnamed ones that it adopts. */
function jobsOf(name: string, params: Params, { jobs }: Crontab): ListedJob[] {
  const named = jobs.filter((job) => job.name === name);
  if (named.length > 0 || params.command === undefined) return named;
  const isSame = (job: Job): boolean =>
    formatJob(wantedJob(name, { ...params, environment: undefined }, job)) === formatJob({ ...job, name });
  return jobs
    .filter((job) => job.name === undefined && isSame(job))
    .slice(0, params.ensure === 'absent' ? undefined : 1);
}

/** The paths of the accounts' crontabs. */
function crontabsOn(host: Host): string[] {
  const spool = spoolOf(host);
  const users = spool ? host.files.list(host.files.resolve(spool)).filter((user) => host.accounts.user(user)) : [];
  return users.map((user) => `${spool}/${user}`);
}

function* purgeCrontab(path: string, context: PlanContext): SyncPlan {
  const { host, catalog } = context;
  const crontab = readCrontab(path, host);
  const declared = catalog.all<Params>('Cron').flatMap((resource) => {
    const isHere = (host.accounts.user(userOf(resource.params))?.name ?? userOf(resource.params)) === nameOf(path);
    if (isHere) return jobsOf(resource.name, resource.params, crontab);
    // A job that has moved to another user goes only once it is in its new place.
    const hasMoved = context.outcomeOf(resource) === 'applied';
    return hasMoved ? [] : crontab.jobs.filter(({ name }) => name === resource.name);
  });
  const undeclared = crontab.jobs
    .filter((job) => !declared.includes(job))
    .map(({ name, lineNumbers }) => ({ name: name ?? `the job on line ${(lineNumbers[0] ?? 0) + 1}`, lineNumbers }));
  yield* purgeEntries(path, crontab.lines, undeclared, context, withHeader);
}

function describeJob({ name = '', schedule, command, environment }: Job, user: string, isSecret: boolean): Described {
  const timing =
    schedule.length === 1
      ? { special: schedule[0]?.slice(1) }
      : Object.fromEntries(FIELD_NAMES.map((field, index) => [field, schedule[index]]));
  return {
    title: name,
    parameters: { ensure: 'present', user, ...(!isSecret && { command, environment }), ...timing },
  };
}

export const cron: Provider<Params> = {
  type: 'Cron',
  summary:
    "One job in a user's crontab. It adopts the job that Puppet wrote under its name, or an unnamed one that is the same. The other lines stay byte for byte.",
  parameters,
  needsRoot: true,

  naming: { normalize: (name) => name.trim() },

  validation: {
    check({ params }) {
      const timed = FIELD_NAMES.find((field) => restricts(params[field]));
      return timed && params.special && params.special !== 'absent'
        ? [{ message: `'special' and '${timed}' cannot both be given`, parameter: 'special' }]
        : [];
    },
  },

  footprint: ({ params }) => SPOOLS.map((spool) => ({ path: `${spool}/${userOf(params)}`, kind: 'edits' })),

  relations({ params }, { catalog, host }) {
    return [
      ...afterAccount('User', userOf(params), catalog),
      ...afterUsing(`${usualSpool(host)}/${userOf(params)}`, catalog),
      ...afterPackage(['cron', 'cronie'], 'makes the spool directory', catalog),
    ];
  },

  *plan({ name, params }, { host, isSecret, warn }) {
    if (params.target !== undefined && params.target !== userOf(params))
      throw new Failure("'user' and 'target' differ");
    const absent = params.ensure === 'absent';
    const spool = spoolOf(host);
    if (!spool && absent) return;
    if (!spool) throw new Missing(`cron is not installed: there is no ${usualSpool(host)}`);
    const account = absent ? undefined : host.accounts.requireUser(userOf(params));
    const path = `${spool}/${account?.name ?? userOf(params)}`;
    const crontab = readCrontab(path, host);
    const found = jobsOf(name, params, crontab);
    const [current] = found;
    const wanted = absent ? undefined : wantedJob(name, params, current);
    if (wanted?.command === '') throw new Failure(`it needs a 'command', since ${path} has no job of this name`);
    if (wanted) requireReadable(wanted, daemonOf(spool));
    if (wanted ? found.length === 1 && current && formatJob({ ...current, name }) === formatJob(wanted) : !current)
      return;

    const invalid = crontab.jobs.find((job) => !found.includes(job) && faultIn(job));
    // cronie passes over such a line.
    if (invalid && daemonOf(spool) === 'debian')
      warn(
        `cron may ignore all of ${path}, because of line ${(invalid.lineNumbers.at(-1) ?? 0) + 1}: ${faultIn(invalid)}`,
      );

    // The owner and mode that crontab(1) gives. The rename changes the directory's time, which is how cron notices.
    const attributes = account
      ? {
          uid: account.uid,
          gid: host.accounts.localGroup('crontab')?.gid,
          mode: 0o600,
          label: crontabLabel(path, account, host),
        }
      : {};
    const shown = (job: Job | undefined): string => (job ? `${job.schedule.join(' ')} ${job.command}` : 'absent');
    const detail =
      current && wanted && current.environment.join() !== wanted.environment.join() ? 'new environment' : undefined;
    const hidesCurrent = current !== undefined && isSecret(host.files.resolve(path));
    // The change is named after the parameter that may be secret, so that it is hidden if so.
    yield {
      what: 'command',
      from: hidesCurrent ? REDACTED : shown(current),
      to: hidesCurrent && wanted?.command === current.command ? REDACTED : shown(wanted),
      detail,
      actions: [rewrite(path, withJob(crontab, found, wanted), host, attributes)],
      showDiff: true,
    };
  },

  describe(name, { host, isSecret }) {
    const jobs = crontabsOn(host).flatMap((path) =>
      readCrontab(path, host).jobs.flatMap((job) =>
        job.name && job.name === (name ?? job.name)
          ? describeJob(job, nameOf(path), isSecret(host.files.resolve(path)))
          : [],
      ),
    );
    if (name !== undefined && jobs.length === 0) return [{ title: name, parameters: { ensure: 'absent' } }];
    return [...new Map(jobs.map((job) => [job.title, job])).values()];
  },

  purge: {
    find: () => [...SPOOLS],

    *plan(_rule, context) {
      for (const path of crontabsOn(context.host)) yield* independently(purgeCrontab(path, context), context);
    },
  },
};
