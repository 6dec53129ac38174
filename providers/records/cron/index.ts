import {
  afterUsing,
  Failure,
  type Host,
  independently,
  type Mapping,
  Missing,
  nameOf,
  type PlanContext,
  type Provider,
  type SyncPlan,
} from '../../../src/sdk/index.ts';
import * as p from '../../../src/sdk/parameters.ts';
import { afterAccount } from '../../shared/accounts/relations.ts';
import { afterPackage } from '../../shared/packages.ts';
import { describeRecords, purgeRecords, recordChange, recordReader } from '../record-file.ts';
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

const readCrontab = recordReader('crontab', parseCrontab);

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
  yield* purgeRecords(path, crontab.lines, undeclared, context, withHeader);
}

function timingOf({ schedule }: Job): Mapping {
  return schedule.length === 1
    ? { special: schedule[0]?.slice(1) }
    : Object.fromEntries(FIELD_NAMES.map((field, index) => [field, schedule[index]]));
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

  *plan({ name, params }, context) {
    const { host, warn } = context;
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
        'unsorted',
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
    const shown = (job: Job | undefined): string | undefined => job && `${job.schedule.join(' ')} ${job.command}`;
    const detail =
      current && wanted && current.environment.join() !== wanted.environment.join() ? 'new environment' : undefined;
    const edit = {
      // The change is named after the parameter that may be secret, so that it is hidden if so.
      what: 'command',
      from: shown(current),
      to: shown(wanted),
      keepsValues: wanted?.command === current?.command,
      text: withJob(crontab, found, wanted),
      attributes,
    };
    yield { ...recordChange(path, edit, context), detail };
  },

  describe(name, context) {
    const found = crontabsOn(context.host).flatMap((path) =>
      readCrontab(path, context.host).jobs.flatMap((job) => {
        const { name: title, command, environment } = job;
        if (!title || title !== (name ?? title)) return [];
        return { path, title, open: { user: nameOf(path), ...timingOf(job) }, values: { command, environment } };
      }),
    );
    return describeRecords(name, found, context);
  },

  purge: {
    find: () => [...SPOOLS],

    *plan(_rule, context) {
      for (const path of crontabsOn(context.host)) yield* independently(purgeCrontab(path, context), context);
    },
  },
};
