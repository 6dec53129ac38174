import {
  afterUsing,
  type Host,
  independently,
  nameOf,
  type PlanContext,
  type Provider,
  type SyncPlan,
} from '../../../src/sdk/index.ts';
import { afterAccount } from '../../shared/accounts/relations.ts';
import { afterPackage } from '../../shared/packages.ts';
import { purgeRecords } from '../record-file.ts';
import { leftover } from './adopted.ts';
import { checkJob, foreseeJob } from './check.ts';
import { withHeader } from './crontab.ts';
import { describeJobs } from './describe.ts';
import { jobsOf, readCrontab } from './jobs.ts';
import { planJob } from './plan.ts';
import { type Params, parameters, userOf } from './schema.ts';
import { SPOOLS, spoolOf, usualSpool } from './spool.ts';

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
    return hasMoved ? [] : crontab.records.find(resource.name);
  });
  const kept = new Set(declared);
  const undeclared = crontab.records.entries
    .filter((job) => !kept.has(job))
    .map(({ name, lineNumbers }) => ({ name: name ?? `the job on line ${(lineNumbers[0] ?? 0) + 1}`, lineNumbers }));
  yield* purgeRecords(path, crontab.file, undeclared, context, withHeader);
}

export const cron: Provider<Params> = {
  type: 'Cron',
  summary: "One job in a user's crontab.",
  parameters,
  outline: ['ensure', 'user', 'special', 'minute', 'hour', 'monthday', 'month', 'weekday', 'command'],
  isNeededEarly: (name) => ['user', 'target'].includes(name),
  needsRoot: true,

  naming: { normalize: (name) => name.trim() },

  validation: { check: (resource, _settings, fromPuppet) => checkJob(resource, fromPuppet), foresee: foreseeJob },

  footprint: ({ params }) => SPOOLS.map((spool) => ({ path: `${spool}/${userOf(params)}`, kind: 'edits' })),

  relations({ params }, { catalog, host }) {
    return [
      ...afterAccount('User', userOf(params), catalog),
      ...afterUsing(`${usualSpool(host)}/${userOf(params)}`, catalog),
      ...afterPackage(['cron', 'cronie'], 'makes the spool directory', catalog),
    ];
  },

  // Not its path, since a plan keeps what it has found wrong with a crontab, which another type's edit could outdate.
  sharedFile: ({ params }) => `crontab of ${userOf(params)}`,

  plan: planJob,

  leftover,

  describe: (name, context) => describeJobs(name, crontabsOn(context.host), context),

  purge: {
    find: () => [...SPOOLS],

    *plan(_rule, context) {
      for (const path of crontabsOn(context.host)) yield* independently(purgeCrontab(path, context), context);
    },
  },
};
